"""Mistakes that any order book can make, those reported in public engines among them."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from matchproof.faults.catalogue.time_pro_rata import computed
from matchproof.faults.fault import Change, Fault, around, ignoring, on_reply, on_request, setting
from matchproof.faults.scopes import and_each_contract, and_each_side, on_side
from matchproof.protocol.engine import Message
from matchproof.reference_engine import matching
from matchproof.reference_engine.wire import Refusal


def with_field(field: str, change: Callable[[Any], Any]) -> Change:
    """Misread one field of each order or revision. None drops it."""

    def rewrite(request: Message) -> Message:
        if field not in request or request["op"] not in ("submit", "revise"):
            return request
        changed = {**request, field: change(request[field])}
        return {name: value for name, value in changed.items() if value is not None}

    return on_request(rewrite)


def lasting(asked: str, taken: str) -> Change:
    return with_field("time_in_force", lambda value: taken if value == asked else value)


def refusing(applies: Callable[[Message], bool]) -> Change:
    def read_order(read: Any, market: Any, request: Message) -> Any:
        if applies(request):
            raise Refusal("not allowed")
        return read(market, request)

    return around("orders:read_order", read_order)


def sweeping(levels_of: Callable[[list[Any]], list[Any]]) -> Change:
    """Take the acceptable levels in another order, or only some of them."""

    def sweep(market: Any, book: Any, order: Any) -> None:
        for level in levels_of([each for each in book.facing(order) if order.accepts(each.price)]):
            while order.remaining and level.queue:
                matching.trade_at(market, book, level, order)

    return setting("matching:sweep", sweep)


def oldest_level_first(_: Any, market: Any, book: Any, order: Any) -> None:
    for resting in list(market.resting.values()):
        if resting.symbol == order.symbol and resting.side != order.side and order.accepts(resting.price):
            while order.remaining and resting.id in market.resting:
                matching.trade_at(market, book, book.level_of(resting), order)


def at_own_limit(report: Any, market: Any, order: Any, resting: Any, price: Decimal, *rest: Any) -> None:
    report(market, order, resting, price if order.price is None or order.may_split else order.price, *rest)


def past_limit(sweep: Any, market: Any, book: Any, order: Any) -> None:
    """The limit is checked against the best price only."""
    best = book.facing(order).best()
    while best and order.accepts(best.price) and order.remaining and (level := book.facing(order).best()):
        matching.trade_at(market, book, level, order)


def in_queue_order(key: Callable[[Any], Any]) -> Change:
    def fills(earliest_first: Any, level: Any, lots: int) -> Any:
        return earliest_first(
            replace(level, queue=dict(sorted(level.queue.items(), key=lambda each: key(each[1])))), lots
        )

    return around("matching:earliest_first", fills)


def part_fill_goes_back(deplete: Any, market: Any, book: Any, level: Any, resting: Any, lots: int) -> None:
    deplete(market, book, level, resting, lots)
    if resting.remaining:
        level.send_back(resting)


def cancel_then(also: Callable[[Any, Any, list[Any], int], None]) -> Change:
    """After a cancel, call `also(market, level, the queue before, the cancelled order's place)`."""

    def cancel(original: Any, market: Any, request: Message) -> None:
        order = market.resting_order(request["id"])
        level = market.books[order.symbol].level_of(order)
        queue = list(level.queue.values())
        original(market, request)
        also(market, level, queue, queue.index(order))

    return around("orders:cancel", cancel)


def losing(neighbours: Callable[[list[Any], int], list[Any]]) -> Change:
    def drop(market: Any, level: Any, queue: list[Any], place: int) -> None:
        for order in neighbours(queue, place):
            market.remove(order)

    return cancel_then(drop)


class Leftovers(dict[Any, Any]):
    """What a faulty engine remembers from one request to the next."""


def note_freed_place(market: Any, level: Any, queue: list[Any], place: int) -> None:
    market.state(Leftovers)[level] = queue[place + 1 :]


def take_freed_place(add: Any, market: Any, order: Any, price: Decimal) -> Any:
    level = add(market, order, price)
    for behind in market.state(Leftovers).pop(level, ()):
        if behind.id in level.queue:
            level.send_back(behind)
    return level


def note_empty_level(market: Any, level: Any, queue: list[Any], place: int) -> None:
    if not level.queue:
        market.state(Leftovers)[queue[place].side] = {"price": str(level.price), "quantity": "0"}


def show_empty_level(public_book: Any, market: Any, request: Message) -> Any:
    book = public_book(market, request)
    for side, entry in market.state(Leftovers).items():
        book["bids" if side == "buy" else "offers"].append(entry)
    return book


def answering_for_gone(op: str, event: Message) -> Change:
    def rewrite(request: Message, reply: Message) -> Message:
        gone = request["op"] == op and "not resting" in str(reply)
        return {"events": [{**event, "id": request["id"]}]} if gone else reply

    return on_reply(rewrite)


def note_filled(deplete: Any, market: Any, book: Any, level: Any, resting: Any, lots: int) -> None:
    filled = market.state(Leftovers)
    filled[resting.id] = filled.get(resting.id, 0) + lots
    deplete(market, book, level, resting, lots)


def less_what_filled(revise: Any, market: Any, request: Message) -> None:
    if "quantity" in request:
        less = Decimal(request["quantity"]) - market.state(Leftovers).get(request["id"], 0)
        request = {**request, "quantity": str(less)}
    revise(market, request)


def in_revisions(engine: Any, request: Message) -> bool:
    return bool(request["op"] == "revise")


def moved_to_front(add: Any, market: Any, order: Any, price: Decimal) -> Any:
    level = add(market, order, price)
    level.queue.move_to_end(order.id, last=False)
    return level


def fill_test(enough: Callable[[Any, list[Any]], bool]) -> Change:
    return setting("matching:can_fill", lambda market, book, order: enough(order, list(book.facing(order))))


def within_limit(order: Any, levels: list[Any], part: str = "remaining") -> int:
    return sum(getattr(each, part) for level in levels if order.accepts(level.price) for each in level.queue.values())


def cut_short(most: int) -> Change:
    def trade_at(original: Any, market: Any, book: Any, level: Any, order: Any) -> None:
        allowed = most - sum(event["event"] == "trade" for event in market.events)
        if allowed <= 0:
            market.report_cancelled(order)
            order.remaining = 0
            return
        first = dict(list(level.queue.items())[:allowed])
        for resting, lots in matching.share_level(market, book, replace(level, queue=first), order.remaining):
            market.report_trade(order, resting, level.price, str(lots))
            order.remaining -= lots
            matching.deplete(market, book, level, resting, lots)

    return around("matching:trade_at", trade_at)


def rounded_to(places: int) -> Change:
    return with_field("price", lambda price: f"{Decimal(price):.{places}f}")


def zero_is_market(request: Message) -> Message:
    if request["op"] == "submit" and Decimal(request.get("price", 1)) == 0:
        return {**{field: value for field, value in request.items() if field != "price"}, "type": "market"}
    return request


def one_book_for_all(request: Message) -> Message:
    return {**request, "symbol": "L"} if request["op"] == "submit" else request


def unless_other_side_is_empty(rests: Any, market: Any, order: Any, *rest: Any) -> Any:
    return rests(market, order, *rest) if market.books[order.symbol].facing(order).best() else None


def stale_status(request: Message, reply: Message) -> Message:
    return {"remaining": "10", "visible": "10"} if reply == {"remaining": "0", "visible": "0"} else reply


def ties_to_later(largest_first: Any, weights: Any, readings: Any) -> Any:
    return largest_first(weights, replace(readings, equal_shares="later"))


def moved_and_shrunk_goes_first(revise: Any, market: Any, request: Message) -> None:
    before = market.resting_order(request["id"]).remaining
    revise(market, request)
    order = market.resting.get(request["id"])
    if order is not None and order.remaining < before:
        market.books[order.symbol].level_of(order).queue.move_to_end(order.id, last=False)


LATER_TIES = around("sharing:largest_first", ties_to_later)
NO_TICK_CHECK = setting("wire:on_tick", lambda price, tick: True)
NO_SHARING = setting("matching:by_time", lambda *_: True)

FAULTS = [
    Fault("fnd-never-trades", "FND-best-price", "never trades", ignoring("matching:match")),
    *and_each_side(
        Fault(
            "fnd-vanishes",
            "FND-rests",
            "drops an order when the other side is empty",
            around("orders:resting_price", unless_other_side_is_empty),
        )
    ),
    Fault(
        "fnd-remainder-dropped",
        "FND-rests",
        "cancels what is left of an order that has traded",
        around(
            "orders:resting_price",
            lambda rests, market, order, traded: None if traded else rests(market, order, traded),
        ),
    ),
    *and_each_side(
        Fault(
            "fnd-oldest-first",
            "FND-best-price",
            "fills the oldest crossing order before the best-priced one",
            around("matching:sweep", oldest_level_first),
        )
    ),
    Fault(
        "fnd-worst-first",
        "FND-best-price",
        "takes the worst acceptable price first",
        sweeping(lambda levels: levels[::-1]),
    ),
    *and_each_side(
        Fault(
            "fnd-last-in-first",
            "FND-time",
            "puts a new order at the front of its queue",
            around("market:Market.add", moved_to_front),
        )
    ),
    Fault(
        "fnd-largest-first",
        "FND-time",
        "fills the largest order at a price first",
        in_queue_order(lambda order: -order.shown),
    ),
    Fault(
        "fnd-by-id",
        "FND-time",
        "fills the orders at a price in the order of their ids",
        in_queue_order(lambda order: order.id),
    ),
    Fault("fnd-no-sharing", "FND-pro-rata", "fills a pro rata contract in order of entry", NO_SHARING),
    Fault(
        "fnd-equal-parts",
        "FND-pro-rata",
        "shares equally, whatever the sizes",
        setting("sharing:queue_weights", lambda volumes, _: [min(each, 1) for each in volumes]),
    ),
    Fault(
        "fnd-pro-rata-doubles",
        "FND-pro-rata",
        "works out pro rata shares in floating point, and misplaces a lot",
        computed(lambda before, after, total, lots, _: (before - after) / total * lots),
    ),
    *and_each_side(
        Fault(
            "fnd-part-fill-goes-back",
            "FND-partial",
            "sends a partly filled order to the back of its queue",
            around("matching:deplete", part_fill_goes_back),
        )
    ),
    *and_each_side(
        Fault(
            "fnd-trades-at-own-limit",
            "FND-trade-price",
            "trades at the incoming order's limit",
            around("market:Market.report_trade", at_own_limit),
        )
    ),
    *and_each_side(
        Fault(
            "fnd-sweeps-past-limit",
            "FND-limit",
            "lets an order sweep past its own limit",
            around("matching:sweep", past_limit),
        )
    ),
    Fault(
        "fnd-limit-exclusive",
        "FND-limit",
        "does not trade at an order's very limit",
        around("book:Order.accepts", lambda accepts, order, price: accepts(order, price) and price != order.price),
    ),
    Fault(
        "fnd-limit-a-tick-loose",
        "FND-limit",
        "trades one tick beyond an order's limit",
        around(
            "book:Order.accepts",
            lambda accepts, order, price: accepts(order, price) or abs(price - order.price) <= Decimal("0.01"),
        ),
    ),
    *and_each_side(
        Fault(
            "fnd-cancel-first-loses-rest",
            "FND-cancel",
            "loses the orders behind a cancelled first order",
            losing(lambda queue, place: [] if place else queue[1:]),
        )
    ),
    Fault(
        "fnd-cancel-middle-loses-rest",
        "FND-cancel",
        "loses the orders behind a cancelled middle order",
        losing(lambda queue, place: queue[place + 1 :] if place else []),
    ),
    Fault(
        "fnd-freed-place",
        "FND-cancel",
        "gives a cancelled order's place to the next order to arrive",
        cancel_then(note_freed_place),
        around("market:Market.add", take_freed_place),
    ),
    Fault(
        "fnd-empty-level-shows",
        "FND-cancel",
        "leaves an empty price on show after a cancel",
        cancel_then(note_empty_level),
        around("views:public_book", show_empty_level),
    ),
    Fault(
        "fnd-cancels-gone",
        "FND-gone",
        "cancels an order that is no longer resting",
        answering_for_gone("cancel", {"event": "cancelled", "quantity": "0"}),
    ),
    Fault(
        "fnd-revises-gone",
        "FND-gone",
        "revises an order that is no longer resting",
        answering_for_gone("revise", {"event": "revised"}),
    ),
    Fault(
        "fnd-crashes-on-gone",
        "FND-gone",
        "crashes when asked about an order that is no longer resting",
        setting("market:Market.resting_order", lambda market, order_id: market.resting[order_id]),
    ),
    Fault(
        "fnd-revise-less-fills",
        "FND-revise",
        "deducts earlier fills from a revised quantity",
        around("matching:deplete", note_filled),
        around("orders:revise", less_what_filled),
    ),
    Fault(
        "fnd-revise-does-not-trade",
        "FND-revise",
        "lets a revision cross the book without trading",
        setting("matching:sweep", lambda *_: None),
        only=in_revisions,
    ),
    Fault(
        "fnd-revise-trades-at-own-limit",
        "FND-revise",
        "trades a crossing revision at its own limit",
        around("market:Market.report_trade", at_own_limit),
        only=in_revisions,
    ),
    *and_each_side(
        Fault(
            "fnd-increase-keeps-place",
            "FND-revise-priority",
            "lets an increased order keep its place",
            setting("orders:loses_place", lambda *_: False),
        )
    ),
    Fault(
        "fnd-repriced-jumps-queue",
        "FND-revise-priority",
        "puts a repriced order ahead of those already there",
        around("market:Market.add", moved_to_front),
        only=in_revisions,
    ),
    Fault(
        "fnd-market-one-price",
        "FND-market",
        "stops a market order at the best price",
        sweeping(lambda levels: levels[:1]),
        only=lambda _, request: request.get("type") == "market",
    ),
    *and_each_side(
        Fault("fnd-ioc-rests", "FND-ioc", "rests the remainder of an immediate-or-cancel order", lasting("ioc", "day"))
    ),
    Fault("fnd-ioc-as-fok", "FND-ioc", "treats immediate-or-cancel as fill-or-kill", lasting("ioc", "fok")),
    *and_each_side(Fault("fnd-fok-in-part", "FND-fok", "fills a fill-or-kill order in part", lasting("fok", "ioc"))),
    Fault(
        "fnd-fok-beyond-limit",
        "FND-fok",
        "counts volume beyond a fill-or-kill order's limit",
        fill_test(lambda order, levels: sum(map(matching.volume_at, levels)) >= order.remaining),
    ),
    Fault(
        "fnd-fok-misses-hidden",
        "FND-fok",
        "leaves hidden volume out of a fill-or-kill order's count",
        fill_test(lambda order, levels: within_limit(order, levels, "shown") >= order.remaining),
    ),
    Fault(
        "fnd-fok-wants-more",
        "FND-fok",
        "kills a fill-or-kill order that has exactly enough to fill",
        fill_test(lambda order, levels: within_limit(order, levels) > order.remaining),
    ),
    Fault(
        "fnd-fok-one-short",
        "FND-fok",
        "trades a fill-or-kill order that is one lot short",
        fill_test(lambda order, levels: within_limit(order, levels) + 1 >= order.remaining),
    ),
    Fault(
        "fnd-fok-best-price-only",
        "FND-fok",
        "counts only the best price for a fill-or-kill order",
        fill_test(lambda order, levels: within_limit(order, levels[:1]) >= order.remaining),
    ),
    Fault("fnd-gtc-as-ioc", "FND-gtc", "does not rest a good-till-cancelled order", lasting("gtc", "ioc")),
    *and_each_contract(Fault("fnd-no-tick", "FND-tick", "accepts prices between ticks", NO_TICK_CHECK), "gold"),
    Fault(
        "fnd-tick-in-doubles",
        "FND-tick",
        "tests the tick in floating point, and refuses good prices",
        setting("wire:on_tick", lambda price, tick: (float(price) / float(tick)).is_integer()),
    ),
    Fault(
        "fnd-zero-lots",
        "FND-quantity",
        "accepts an order for no lots",
        around("wire:read_whole", lambda read, message, field, least=1: read(message, field, 0)),
    ),
    Fault(
        "fnd-one-lot-refused",
        "FND-quantity",
        "refuses an order for one lot",
        refusing(lambda request: request["quantity"] == "1"),
    ),
    Fault(
        "fnd-negative-lots",
        "FND-quantity",
        "drops the sign of a negative quantity",
        with_field("quantity", lambda lots: lots.lstrip("-")),
    ),
    Fault(
        "fnd-fraction-cut",
        "FND-quantity",
        "cuts a fractional quantity to whole lots",
        with_field("quantity", lambda lots: lots.partition(".")[0]),
    ),
    Fault(
        "fnd-id-reused",
        "FND-id",
        "accepts the id of a resting order again",
        setting("orders:read_new_id", lambda market, request: request["id"]),
    ),
    Fault("fnd-one-book", "FND-instruments", "keeps all instruments in one book", on_request(one_book_for_all)),
    Fault("fnd-stale-status", "FND-status", "reports lots left on an order that is gone", on_reply(stale_status)),
    Fault(
        "fnd-prices-in-doubles",
        "FND-exact",
        "passes prices through binary floats",
        with_field("price", lambda price: f"{Decimal(repr(float(price))):f}"),
    ),
    *(
        Fault(
            f"fnd-prices-to-{places}-places",
            "FND-exact",
            f"rounds prices to {places} decimal places",
            rounded_to(places),
        )
        for places in (2, 4, 7)
    ),
    *and_each_side(
        Fault("fnd-zero-is-market", "FND-zero", "treats a limit of zero as a market order", on_request(zero_is_market))
    ),
    *(
        Fault(f"fnd-sweep-cut-at-{most}", "FND-deep", f"cuts a sweep short after {most:,} orders", cut_short(most))
        for most in (1000, 2048)
    ),
    Fault(
        "fnd-shrunk-move-goes-first",
        "FND-revise-priority",
        "treats a move with a reduction as a mere reduction",
        around("orders:revise", moved_and_shrunk_goes_first),
    ),
    Fault(
        "fnd-ties-by-side",
        "FND-consistent",
        "places odd lots differently among bids and offers",
        LATER_TIES,
        only=on_side("buy"),
    ),
    Fault(
        "fnd-ties-by-price",
        "FND-consistent",
        "places odd lots differently from one price to another",
        LATER_TIES,
        only=lambda _, request: request.get("price", "0")[-1] in "13579",
    ),
]
