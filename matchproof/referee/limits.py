"""Extremes. An engine may cleanly refuse what is very large, and that is noted as its limit."""

from matchproof.protocol.engine import Message
from matchproof.protocol.values import read_price, read_quantity
from matchproof.referee.model import Book
from matchproof.referee.orders import OrderLaws
from matchproof.referee.topic import Topic
from matchproof.rulebook.venue import Venue

BITS = (15, 16, 24, 31, 32, 53, 63)  # the widths at which an engine's numbers are apt to end
LARGE = 2**15 - 1  # lots, or ticks
MANY, FAR = 1000, 100  # orders; and ticks from the usual price
SIZE, TOTAL, PRICE, DISTANCE, ORDERS = (
    "lots in an order",
    "lots on a side of the book",
    "ticks in a price",
    "ticks from the usual price",
    "resting orders",
)


def is_extreme(requests: list[Message]) -> bool:
    """Whether some requests, after their reset, hold anything for which an engine could have refused."""
    figures = Venue.of(requests[0]).figures
    sizes = sum(read_quantity(each.get("quantity", "0")) for each in requests) // figures.lot
    prices = (abs(read_price(each["price"]) - figures.contract.price) for each in requests if "price" in each)
    return sizes >= LARGE or len(requests) >= MANY or max(prices, default=0) >= FAR * figures.tick


class Limits(Topic):
    def __init__(self, laws: OrderLaws, reset: Message, limits: dict[str, int]) -> None:
        super().__init__(laws, reset)
        self._limits = limits

    @property
    def concerns_orders(self) -> bool:
        return True

    def is_idle(self) -> bool:
        return True

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        if request["op"] == "cancel":
            return False
        figures, order = book.figures, self.bench.live(request["id"])
        if "funds" in request:
            return False
        lots = int(read_quantity(request.get("quantity", "0")) // figures.lot)
        side = book.sides[order.side if order else request["side"]]
        price = read_price(request["price"]) if "price" in request else figures.contract.price
        measures = (
            (SIZE, lots, LARGE),
            (PRICE, int(price / figures.tick), max(LARGE, int(figures.contract.price / figures.tick) + MANY)),
            (ORDERS, len(self.bench.follower.resting) + 1, MANY),
            (DISTANCE, int(abs(price - figures.contract.price) / figures.tick), FAR),
        )
        reached = next(((name, value) for name, value, least in measures if value >= least), None)
        if reached is None and (total := lots + int(side.volume_within(None) // figures.lot)) >= LARGE:
            reached = TOTAL, total
        if reached is not None:
            name, value = reached
            self._limits[name] = min(value, self._limits.get(name, value))
        return reached is not None

    def note_declined(self, request: Message) -> None:
        if request["op"] == "submit" and request["symbol"] in self.bench.books:
            self.excuses_refusal(request, self.bench.books[request["symbol"]])
        elif request["op"] == "revise" and (order := self.bench.live(request["id"])):
            self.excuses_refusal(request, order.book)
