"""Keeps the referee's books true where the common order types leave it unable to follow an order.

Such an order is left out of its book, and only its lots are counted down. Once all have ended the book is whole again.
"""

from collections.abc import Callable, Iterable, Mapping

from matchproof.audit import reasons
from matchproof.audit.market import Market
from matchproof.audit.order_types import depends_on_others, lots_left
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import new_prices
from matchproof.protocol.values import Quantity
from matchproof.referee.bench import Bench
from matchproof.referee.model import Book, Order

Before = Mapping[Order, Quantity]  # the known orders that a reply names, with what each had left before it


class Upkeep:
    """`on_leaving` is told of each order that leaves a book: its id, and why it is unseen unless it has ended."""

    def __init__(self, bench: Bench, markets: Mapping[Book, Market], on_leaving: Callable[[str, str], None]) -> None:
        self._bench, self._markets, self._on_leaving = bench, markets, on_leaving

    def held_in(self, market: Market) -> list[Order]:
        return [order for order in self._bench.held.values() if order.book is market.book]

    def drop(self, order: Order, lots: Quantity, reason: str) -> None:
        """Stop following an order, which has so many lots."""
        if self._bench.live(order.id) is order:
            self._bench.end(order)
        self._leave_out(self._markets[order.book], order.id, lots, reason)

    def drop_strays(self) -> None:
        """Only a look at the book would tell where these are, and the log has gone on without one."""
        for order in list(self._bench.strays):
            self.drop(order, order.remaining, reasons.LEFT_OPEN)
            self._drop_dependents(self._markets[order.book])

    def after(self, request: Message, events: list[Message], before: Before, own: Market | None, trouble: str) -> None:
        """`own` is the request's market, if it has one. `trouble` is why the reply was not found to be sound."""
        is_contained = own is not None and not trouble and all(order.book is own.book for order in before)
        markets: Iterable[Market] = [own] if own and is_contained else self._markets.values()
        touched = {order.book for order in before}
        for market in (each for each in markets if each.has_order_types):
            if own is None or market is own or market.book.lost or market.book in touched:
                asked = request if market is own else {"op": "other"}
                self._account(market, asked, events, before, trouble)
                self._tidy(market, trouble or reasons.LEFT_OPEN)

    def _account(self, market: Market, request: Message, events: list[Message], before: Before, trouble: str) -> None:
        """Leave out each order that the referee does not have as the events leave it."""
        named = (event.get(field) for event in events for field in ("id", "buy", "sell"))
        left_out, prices, reason = market.left_out or {}, new_prices(events), trouble or reasons.LEFT_OPEN
        missing = {name: left_out[name] for name in named if isinstance(name, str) and name in left_out}
        known = {order.id: lots for order, lots in before.items() if order.book is market.book}
        for name, lots in lots_left(request, events, missing | known).items():
            if (order := self._bench.live(name)) is None:
                if name in missing and market.left_out is not None:
                    market.note_left(name, lots)
                else:
                    self._leave_out(market, name, lots, reason)
                continue
            is_astray = order.remaining != lots or order.price != prices.get(name, [order.price])[-1]
            is_unsure = bool(trouble) and name == request.get("id") and (order.is_stop or order.peg is not None)
            if is_astray or is_unsure or market.book.lost:
                self.drop(order, lots, reason)
            elif depends_on_others(order):
                market.dependents.add(name)

    def _tidy(self, market: Market, reason: str) -> None:
        bench, book = self._bench, market.book
        for order in self.held_in(market) if book.lost else ():
            self.drop(order, order.remaining, reason)
        if market.unseen or book.lost:
            self._drop_dependents(market)
        elif len(market.dependents) > 2 * (len(bench.follower.resting) + len(bench.held)):
            market.dependents = set(filter(bench.live, market.dependents))
        book.lost = False
        market.close_up()

    def _drop_dependents(self, market: Market) -> None:
        for order in filter(None, map(self._bench.live, sorted(market.dependents))):
            if depends_on_others(order):
                self.drop(order, order.remaining, market.unseen or reasons.LEFT_OPEN)
        market.dependents.clear()

    def _leave_out(self, market: Market, name: str, lots: Quantity, reason: str) -> None:
        self._on_leaving(name, reason if lots else "")
        if lots:
            market.leave_out(name, lots, reason)
