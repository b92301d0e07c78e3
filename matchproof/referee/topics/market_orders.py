"""Market orders that rest, and the price at which an arriving order trades with them."""

from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Fills, Outcome
from matchproof.protocol.values import Quantity, show
from matchproof.referee.breach import Breach
from matchproof.referee.model import OPPOSITE, Book, Order
from matchproof.referee.topic import Topic
from matchproof.referee.topics.ranges import Bounds, bounds_in, lots_within
from matchproof.rulebook.house_rules import UNFILLED_MARKET_ORDERS

_NOT_PLAIN = frozenset({"post_only", "all_or_none", "min_quantity", "funds", "self_trade", "peg", "oco"})


def price_against_market(arriving: Order, last: Decimal) -> Decimal:
    """As near the last price as may be without passing a limit on either side."""
    limits = [level.price for level in list(arriving.book.facing(arriving))[:1]]
    limits += [] if arriving.price is None else [arriving.price]
    return max([last, *limits]) if arriving.side == "sell" else min([last, *limits])


class RestingMarketOrders(Topic):
    @property
    def concerns_orders(self) -> bool:
        return any(map(self.bench.lets_market_orders_rest, self.bench.books.values()))

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        if request["op"] == "cancel" or not self.bench.at_market(book):
            return False
        order = self.bench.live(request["id"])
        return not _NOT_PLAIN.isdisjoint(request) or (order is not None and not order.is_plain)

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        """What other terms do beside a market order that rests is open."""
        bench, outcome = self.bench, Outcome.of(events)
        for book in {each.book for each in bench.held.values() if each.is_at_market}:
            is_taken = request["op"] in ("submit", "revise") and request["id"] not in outcome.rejected
            has_stops = any(each.is_stop and each.book is book for each in bench.held.values())
            book.lost |= (is_taken and self.excuses_refusal(request, book)) or (has_stops and bool(outcome.fills))
        return events

    def _due(self, order: Order, waiting: list[Order], price: Decimal) -> Fills:
        due, left = {}, order.remaining
        for other in waiting:
            if lots := min(left, other.remaining):
                due[(order.id, other.id, price) if order.side == "buy" else (other.id, order.id, price)] = lots
                left -= lots
        return due

    def _is_killed(self, order: Order, waiting: list[Order], bounds: Bounds | None) -> bool:
        there: Quantity = sum(each.remaining for each in waiting) + lots_within(order, bounds)
        return there < order.remaining

    def _check(self, order: Order, due: Fills, got: Fills) -> None:
        if got != due:
            wanted = ", ".join(f"{show(lots)} with {key[key[0] == order.id]}" for key, lots in due.items())
            price = next((f" at {show(key[2])}" for key in due), "")
            message = f"Market orders rest opposite {order.id}, so it should trade {wanted or 'nothing'}{price}."
            raise Breach(order.book.figures.contract.clause_of(UNFILLED_MARKET_ORDERS), message)

    def arrives(self, order: Order, outcome: Outcome, immediate: str | None, repriced: bool) -> bool:
        """Only its trades with them. The usual laws go on from there."""
        bench, book = self.bench, order.book
        if book.in_call or not (waiting := bench.at_market(book, OPPOSITE[order.side])):
            return False
        if len(book.last_prices) != 1:
            book.lost = True
            return False
        price, bounds, names = price_against_market(order, *book.last_prices), bounds_in(book), {e.id for e in waiting}
        got = {key: lots for key, lots in outcome.fills.items() if not names.isdisjoint(key[:2])}
        is_halted = bounds is not None and not bounds.hold(price)
        if immediate == "fok" and (is_halted or self._is_killed(order, waiting, bounds)):
            bench.judge(book, self._check, order, {}, outcome.fills)
            book.lost |= bool(outcome.fills) or order.id not in {*outcome.cancelled, *outcome.rejected}
            return True
        if is_halted:
            bench.halted_at = price
            return False
        bench.judge(book, self._check, order, self._due(order, waiting, price), got)
        for key, lots in got.items():
            del outcome.fills[key]
            order.remaining -= min(lots, order.remaining)
            if other := bench.live(key[1] if key[0] == order.id else key[0]):
                bench.take_off(other, lots)
        bench.reached["resting market order"] += 1
        if order.peak is not None:
            order.peak_is_known = False  # these trades come out of its first slice too
        return not order.remaining and not outcome.fills
