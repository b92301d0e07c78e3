"""Cabinet orders in an outright (MET-8.4): limit orders at $1 a contract."""

from matchproof.protocol.codec import excerpt
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import show
from matchproof.referee.model import Book
from matchproof.referee.orders import OrderLaws, read_order
from matchproof.referee.topic import Topic
from matchproof.referee.topics.contract_tables import CABINET_PRICES

CLAUSE = "MET-8.4-cab"


class CabinetOrders(Topic):
    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        if "cabinet" in self.bench.claims:
            laws.types["cabinet"] = self._enter

    def _enter(self, request: Message, book: Book, outcome: Outcome) -> None:
        name, price = request["id"], CABINET_PRICES.get(book.figures.contract.name)
        as_a_limit = {field: value for field, value in request.items() if field != "type"}
        order = read_order(as_a_limit | {"price": show(price or 0)}, book)
        # Whether a sale may rest is open.
        is_sure = order.side == "buy" or book.facing(order).volume_within(price) >= order.remaining
        if self.bench.instruments[book].legs:
            book.lost |= name not in outcome.rejected
        elif name in outcome.rejected:
            if price and is_sure and self.laws.must_take(as_a_limit | {"price": show(book.figures.tick)}, book):
                self.bench.fault(book, CLAUSE, f"{name} was refused: {excerpt(outcome.rejected[name])}")
            self.laws.no_side_effects(book, outcome, "")
        elif price is None:
            self.bench.fault(book, CLAUSE, f"{name} should be refused, since only an option has a cabinet price.")
            book.lost = True
        else:
            book.lost |= not is_sure
            lasting = request.get("time_in_force")
            self.laws.arrive(order, outcome, lasting if lasting in ("ioc", "fok") else None, repriced=False)
            self.bench.reached["cabinet order"] += 1
