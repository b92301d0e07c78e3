"""Contingent multiple orders (MET-8.3): two legs that both fill at once, or neither."""

from collections.abc import Mapping

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import read_price, read_quantity
from matchproof.referee.model import OPPOSITE
from matchproof.referee.orders import read_order
from matchproof.referee.topic import Handler, Topic
from matchproof.referee.topics.contract_tables import metal_of

CLAUSE = "MET-8.3"


def is_approved(one: str, other: str) -> bool:
    """The notice's ten pairs are any two futures, and an option with a future of its own metal."""
    options = [name for name in (one, other) if name.endswith("-options")]
    return not options or (len(options) == 1 and metal_of(one) == metal_of(other))


class ContingentOrders(Topic):
    @property
    def handlers(self) -> Mapping[str, Handler]:
        return {"submit-contingent": self._submit}

    def _can_fill(self, leg: Message) -> bool:
        facing = self.bench.books[leg["symbol"]].sides[OPPOSITE[leg["side"]]]
        return facing.volume_within(read_price(leg["price"])) >= read_quantity(leg["quantity"])

    def _submit(self, request: Message, reply: Message) -> None:
        bench, laws, name, outcome = self.bench, self.laws, request["id"], Outcome.of(reply["events"])
        shared = {field: value for field, value in request.items() if field != "legs"}
        legs = [shared | {"op": "submit", "time_in_force": "fok"} | leg for leg in request["legs"]]
        books = [bench.books[leg["symbol"]] for leg in legs]
        one, other = (book.figures.contract.name for book in books)
        if one == other or bench.has_strategies or any(each.lost for each in books):
            for book in bench.books.values():
                book.lost |= bool(outcome.fills)
        elif not is_approved(one, other) and name not in outcome.rejected:
            bench.fault(books[0], CLAUSE, f"{name} should be refused, since {one} with {other} is no approved pair.")
        elif outcome.fills:
            self._follow(legs, reply["events"])
        else:
            are_valid = all(laws.must_take(leg, book) for leg, book in zip(legs, books, strict=True))
            if are_valid and is_approved(one, other) and all(map(self._can_fill, legs)):
                bench.fault(books[0], CLAUSE, f"Both legs of {name} could fill, but nothing traded.")
            elif name not in (*outcome.rejected, *outcome.cancelled):
                bench.fault(books[0], CLAUSE, f"{name} did not trade, but was neither refused nor cancelled.")
            laws.no_side_effects(books[0], outcome, name)
        bench.note_id(name)

    def _follow(self, legs: list[Message], events: list[Message]) -> None:
        bench, name = self.bench, legs[0]["id"]
        trades = [(bench.book_of(each), each) for each in events if each["event"] == "trade"]
        for leg in legs:
            book = bench.books[leg["symbol"]]
            outcome = Outcome.of(each for its_book, each in trades if its_book is book)
            if self.laws.wrongly_taken(leg, book):
                continue
            if sum(outcome.fills.values()) != read_quantity(leg["quantity"]):
                bench.fault(book, CLAUSE, f"{name} traded, but its leg in {leg['symbol']} did not fill exactly.")
            self.laws.arrive(read_order(leg, book), outcome, "fok", repriced=False)
        bench.reached["contingent order"] += 1
