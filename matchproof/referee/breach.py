"""A law that a reply broke."""

from collections.abc import Mapping
from itertools import islice

from matchproof.errors import Comparison, Mismatch
from matchproof.protocol.comparing import MOST_ROWS, difference, table_of
from matchproof.protocol.engine import Message
from matchproof.protocol.values import Quantity, show
from matchproof.referee.model import Level

LEFT_OPEN = "allocation that the readings leave open"  # counted with the rules reached


class Breach(Mismatch):
    """`clauses` are those that the reply could be breaking, the likeliest first."""

    def __init__(self, clauses: str | tuple[str, ...], message: str, comparison: Comparison | None = None) -> None:
        super().__init__(message, comparison)
        self.clauses = (clauses,) if isinstance(clauses, str) else clauses
        if isinstance(clauses, str):  # it is sure of the clause
            self.only_breaks = clauses

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.clauses, str(self), self.comparison)  # a soak's workers send it to their parent


class Suspicion(Breach):
    """A breach, one request late, whose clause only the answer to `question` at that point can make sure of."""

    def __init__(self, clauses: tuple[str, ...], message: str, question: Message) -> None:
        super().__init__(clauses, message)
        self.question = question

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.clauses, str(self), self.question)


def against_queue(
    level: Level, due: Mapping[str, Quantity], got: Mapping[str, Quantity], exact: bool = True
) -> Comparison:
    """What each order at a price was due, exactly or at least, beside what it got."""
    rows, orders = [], list(islice(level.orders.values(), MOST_ROWS + 1))
    if len(orders) > MOST_ROWS:  # only those that differ are shown
        orders = sorted((level.orders[name] for name in {**due, **got}), key=lambda order: order.earliest)
    for order in orders:
        name = order.id
        wanted, lots = due.get(name, 0), got.get(name, 0)
        mark = difference(wanted, lots) if exact or lots < wanted else ""
        rows.append([name, show(level.price), show(order.shown or order.remaining), show(wanted), show(lots), mark])
    return table_of(
        ["order", "price", "resting", "expected" if exact else "at least", "got", ""], rows, len(level.orders)
    )
