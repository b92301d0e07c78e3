"""Market making batches (MET-8.1ii). Each order of one that is taken is judged like any other."""

from collections import Counter
from collections.abc import Mapping

from matchproof.protocol.codec import excerpt
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.referee.orders import OrderLaws
from matchproof.referee.topic import Handler, Topic
from matchproof.rulebook.term import Flaw

CLAUSE = "MET-8.1ii"
MOST_A_SIDE = 65


def _as_submits(batch: Message) -> list[Message]:
    shared = {field: value for field, value in batch.items() if field != "orders"}
    return [shared | {"op": "submit", "market_maker": True} | entry for entry in batch["orders"]]


class Batches(Topic):
    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        self._asked_for: dict[tuple[str, str], set[str]] = {}  # each market maker's mnemonics, by firm and contract

    @property
    def handlers(self) -> Mapping[str, Handler]:
        return {"enable-batches": self._enable, "batch": self._batch}

    def _enable(self, request: Message, reply: Message) -> None:
        if request["market_maker"]:
            self._asked_for.setdefault((request["firm"], request["contract"]), set()).add(request["trader"])

    def _mnemonics_beside(self, order: Message) -> list[set[str]]:
        contract = self.bench.books[order["symbol"]].figures.contract.name
        return [each for (_, name), each in self._asked_for.items() if name == contract and order["trader"] in each]

    def _flaw_in(self, orders: list[Message]) -> Flaw | None:
        if max(Counter(each["side"] for each in orders).values(), default=0) > MOST_A_SIDE:
            return Flaw(CLAUSE, f"it has more than {MOST_A_SIDE} orders on a side")
        if any(self.bench.books[each["symbol"]].figures.contract.kind != "option" for each in orders):
            return Flaw(CLAUSE, "it has an order in a future")
        if not all(map(self._mnemonics_beside, orders)):
            return Flaw(f"{CLAUSE}-itm", "no designated market maker has enabled its mnemonic in that contract")
        return None

    def _must_take(self, orders: list[Message]) -> bool:
        is_one_a_side = len({(each["symbol"], each["side"]) for each in orders}) == len(orders)
        is_the_only_mnemonic = all({each["trader"]} in self._mnemonics_beside(each) for each in orders)
        are_valid = all(self.laws.must_take(each, self.bench.books[each["symbol"]]) for each in orders)
        return (
            is_one_a_side and is_the_only_mnemonic and are_valid and len({each["id"] for each in orders}) == len(orders)
        )

    def _batch(self, request: Message, reply: Message) -> None:
        bench, name, orders, events = self.bench, request["id"], _as_submits(request), reply["events"]
        if not orders or any(each["symbol"] not in bench.books for each in orders):
            return
        outcome, flaw, book = Outcome.of(events), self._flaw_in(orders), bench.books[orders[0]["symbol"]]
        if name in outcome.rejected:
            if not flaw and self._must_take(orders):
                bench.fault(book, CLAUSE, f"Batch {name} was refused: {excerpt(outcome.rejected[name])}")
            self.laws.no_side_effects(book, outcome, "")
            for order in orders:
                bench.note_id(order["id"])
            return
        if flaw:
            bench.fault(book, flaw.clause, f"Batch {name} should be refused, since {flaw.why}; it was not.")
        is_open = flaw or not self._must_take(orders)
        shares = []
        for order in reversed(orders):  # so that a trade between two of them goes to the later
            own = [each for each in events if order["id"] in (each.get("id"), each.get("buy"), each.get("sell"))]
            if bench.live(order["id"]):  # the id is taken, so only a refusal can be about this order
                own = [each for each in own if each["event"] == "rejected"]
            shares.append((order, own))
            events = [each for each in events if each not in own]
        for order, own in reversed(shares):
            if not (is_open and order["id"] in outcome.rejected):
                self.laws.submit(order, {"events": own})
        self.laws.no_side_effects(book, Outcome.of(events), "")
        bench.reached["batch"] += 1
