"""Call auctions (ORD-auction)."""

from collections.abc import Mapping
from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Fills, Outcome
from matchproof.protocol.values import read_price, show
from matchproof.referee import auction_prices, crossing, ranks
from matchproof.referee.breach import Breach
from matchproof.referee.model import Book, Order
from matchproof.referee.topic import Handler, Topic
from matchproof.referee.topics.meetings import is_plainly_open
from matchproof.rulebook.terms import is_immediate

CLAUSE = "ORD-auction"
OPEN_IN_A_CALL = frozenset(
    {"post_only", "all_or_none", "min_quantity", "peg", "funds", "oco", "stop_price", "trail", "split_the_spread"}
    | {"self_trade", "trail_share"}
)


def _has_an_open_part(order: Order) -> bool:
    return order.post_only or order.all_or_none


class Auctions(Topic):
    woken_by = frozenset({"call"})

    @property
    def concerns_orders(self) -> bool:
        """A corridor starts a call by itself."""
        return any(book.figures.corridor is not None for book in self.bench.books.values())

    @property
    def handlers(self) -> Mapping[str, Handler]:
        return {"call": self._call, "uncross": self._uncross}

    def _joins_at_market(self, is_market: bool, book: Book) -> bool:
        return is_market and self.bench.lets_market_orders_rest(book)

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        if not book.in_call or request["op"] == "cancel":
            return False
        if order := self.bench.live(request["id"]):
            return _has_an_open_part(order)
        is_unpriced = "price" not in request and not self._joins_at_market(request.get("type") == "market", book)
        return is_unpriced or is_immediate(request) or not OPEN_IN_A_CALL.isdisjoint(request)

    def arrives(self, order: Order, outcome: Outcome, immediate: str | None, repriced: bool) -> bool:
        bench, book = self.bench, order.book
        if not book.in_call:
            return False
        if outcome.fills:
            bench.fault(book, CLAUSE, f"{order.id} traded during the call.")
        is_unpriced = order.price is None and not self._joins_at_market(order.is_plain, book)
        is_open = bool(immediate or order.minimum or is_unpriced or order.all_or_none)
        has_ended = order.id in outcome.cancelled or order.id in outcome.rejected
        meets_own = order.trader is not None and any(each.trader == order.trader for each in book.within_reach(order))
        book.lost |= bool(outcome.fills) or (meets_own and bool(has_ended or outcome.cancelled or outcome.reduced))
        if has_ended and not (is_open or order.post_only or order.self_trade or order.oco):
            bench.fault(book, CLAUSE, f"{order.id} should rest until the auction, but was ended.")
        self.laws.no_side_effects(book, outcome, order.id)
        if has_ended or not order.remaining:
            return True
        if is_open or (order.post_only and book.within_reach(order)):
            bench.strand(order)
        elif order.price is None:
            bench.rest_at_market(order)
        else:
            bench.follower.rest(order, order.price, order.remaining, repriced=True)
        return True

    def _let_go(self, book: Book, outcome: Outcome) -> None:
        """A venue may cancel the orders that have no place in its auctions."""
        for order in book.orders():
            if (_has_an_open_part(order) or order.peg) and outcome.cancelled.get(order.id) == order.remaining:
                del outcome.cancelled[order.id]
                self.bench.end(order)

    def _call(self, request: Message, reply: Message) -> None:
        if book := self.bench.books.get(request["symbol"]):
            outcome = Outcome.of(reply["events"])
            book.in_call = True
            book.lost |= not is_plainly_open(self.bench, book)
            self._let_go(book, outcome)
            self.laws.no_side_effects(book, outcome, "")

    def _uncross(self, request: Message, reply: Message) -> None:
        if (book := self.bench.books.get(request["symbol"])) is None:
            return
        outcome = Outcome.of(reply["events"])
        self._let_go(book, outcome)
        at_market = self.bench.at_market(book)
        crossed = at_market + [each for each in book.orders() if at_market or book.within_reach(each)]
        buyers, sellers = ({each.trader for each in crossed if each.side == side} - {None} for side in ("buy", "sell"))
        is_open = any(_has_an_open_part(each) or each.oco for each in crossed) or not buyers.isdisjoint(sellers)
        book.lost |= is_open or not book.in_call
        book.in_call = False
        reference = read_price(request["reference_price"]) if "reference_price" in request else None  # a log has none
        self.bench.judge(book, self._check, book, outcome.fills, reference)
        self._follow(book, outcome.fills)
        self.laws.no_side_effects(book, Outcome(set(), set(), {}, outcome.cancelled, {}), "")

    def _check_price(self, book: Book, orders: list[Order], price: Decimal, reference: Decimal) -> None:
        contract = book.figures.contract
        if contract.rule(auction_prices.TIE) == auction_prices.BY_SURPLUS:
            if price not in (allowed := auction_prices.allowed_prices(orders, reference, book.figures)):
                wanted = " or ".join(map(show, sorted(filter(None, allowed))))
                message = f"The auction should trade at {wanted}, but did at {show(price)}."
                raise Breach(contract.clause_of(auction_prices.TIE), message)
            self.bench.reached["auction price"] += 1

    def _check_market_orders_first(self, book: Book, filled: crossing.Filled) -> None:
        for side in book.sides:
            waiting = self.bench.at_market(book, side)
            short = next((each for each in waiting if filled.get(each, 0) < each.remaining), None)
            behind = (
                each
                for each in filled
                if each.side == side and short and each not in waiting[: waiting.index(short) + 1]
            )
            if short and (order := next(behind, None)):
                raise Breach(CLAUSE, f"{order.id} traded in the auction, though {short.id} was ahead of it.")

    def _check(self, book: Book, fills: Fills, reference: Decimal | None) -> None:
        at_market = self.bench.at_market(book)
        orders = [*at_market, *book.orders()]
        try:
            filled = crossing.filled_by(fills, self.bench, {each.id: each for each in at_market})
            crossing.check_filled(filled, self.bench, CLAUSE)
        except Breach as breach:
            raise Breach((CLAUSE, *breach.clauses), f"In the auction: {breach}") from None
        if len(prices := sorted({key[2] for key in fills})) > 1 or any(each.book is not book for each in filled):
            raise Breach(CLAUSE, f"The auction should have one price, but traded at {' and '.join(map(show, prices))}.")
        if (lots := sum(fills.values())) != (most := auction_prices.most_volume(orders)):
            raise Breach(CLAUSE, f"The auction should trade {show(most)} lots, but traded {show(lots)}.")
        if prices and reference is not None:
            self._check_price(book, orders, prices[0], reference)
        self._check_market_orders_first(book, filled)
        for order in (each for each in filled if not each.is_at_market):
            for other in book.level_of(order).orders.values():
                if ranks.is_earlier(other, order) and filled.get(other, 0) < ranks.lots_ahead(other, order, True):
                    raise Breach(CLAUSE, f"{order.id} traded in the auction, though {other.id} was ahead of it.")
        self.bench.reached["auction"] += bool(fills)

    def _follow(self, book: Book, fills: Fills) -> None:
        """What an iceberg then shows is open, and so is how an auction's fills count for a priority order."""
        resting = self.bench.follower.resting
        for order in filter(None, (resting.get(name) for key in fills for name in key[:2])):
            order.shown = order.shown if order.peak is None else None
            if book.figures.threshold is not None:
                order.book.level_of(order).holders = ()
        self.bench.follower.apply_fills(fills, None)
        for order in self.bench.at_market(book):
            if lots := sum(each for key, each in fills.items() if order.id in key[:2]):
                self.bench.take_off(order, lots)
