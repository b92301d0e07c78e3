"""Ways in which an order book goes wrong."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine import matching
from matchproof.reference_engine.wire import Refusal
from matchproof.selftest.faults.fault import Change, around, on_reply, on_request, setting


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
