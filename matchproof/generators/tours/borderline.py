"""Requests that are just invalid, or only just valid, by any door. The referee says which they are."""

from collections.abc import Callable
from decimal import Decimal

from matchproof.generators.tours.trader import Trader
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show
from matchproof.referee.model import OPPOSITE
from matchproof.rulebook.contracts import Icebergs
from matchproof.rulebook.entry_fields import CHECKED, ENTRY_FIELDS
from matchproof.rulebook.icebergs import MOST_SLICES, POLICY
from matchproof.rulebook.terms import TERMS

Spoiler = Callable[[Trader, Message], None]
_PARTS = tuple(map(Decimal, ("0.5", "-0.5", "0.1", "0.25", "0.0001", "-0.0001")))


def _off_the_tick(trader: Trader, order: Message) -> None:
    if "price" in order:
        order["price"] = show(EXACT.fma(trader.floor.pick(_PARTS), trader.venue.figures.tick, Decimal(order["price"])))


def _part_of_a_lot(trader: Trader, order: Message) -> None:
    whole = Decimal(order.get("quantity", trader.venue.quantity(2)))
    order["quantity"] = show(EXACT.fma(trader.floor.pick(_PARTS), trader.venue.instrument.lot, whole))


def _no_lots(trader: Trader, order: Message) -> None:
    if order["op"] != "revise":
        order["quantity"] = trader.floor.pick(("0", "0.0", f"-{order['quantity']}"))


def _padded(trader: Trader, order: Message) -> None:
    for field in order.keys() & {"price", "quantity", "visible"}:
        order[field] += "00" if "." in order[field] else ".0"


def _used_id(trader: Trader, order: Message) -> None:
    """A resting order's or a finished one's. Books that are separate objects cannot know each other's."""
    floor = trader.floor
    sees_them_all = floor.claims("strategies") or floor.claims("contingent-orders")
    resting = floor.referee.resting.values() if sees_them_all else trader.book.orders()
    names = [each.id for each in resting] if floor.takes(0.5) else trader.finished[-10:-1]
    if order["op"] != "revise" and names:
        order["id"] = floor.pick(names)


def _of_a_term(field: str) -> Spoiler:
    borderline = next(term.borderline for term in TERMS if term.field == field and term.borderline)

    def spoil(trader: Trader, order: Message) -> None:
        if order["op"] != "revise":
            borderline(order, trader.venue, trader.floor)
            trader.left_alone.add(order["id"])

    return spoil


def spoilers(trader: Trader) -> list[Spoiler]:
    floor, contract = trader.floor, trader.venue.contract
    by_clause = (
        *(("FND-tick", _off_the_tick), ("FND-quantity", _part_of_a_lot), ("FND-quantity", _no_lots)),
        *(("FND-id", _used_id), ("FND-id", _used_id), ("FND-exact", _padded)),
    )
    found: list[Spoiler] = [spoiler for clause, spoiler in by_clause if floor.judges([clause], contract)]
    if floor.claims(CHECKED) and contract.by_name:
        fields = (each for each in ENTRY_FIELDS.values() if each.name in contract.field_patterns)
        found += [_of_a_term(each.name) for each in fields if floor.judges([each.clause], contract)]
    if trader.venue.figures.split_minimum and "split-the-spread" in trader.mix.uses:
        found += [_of_a_term("split_the_spread")] * 2
    return found


def _tests_icebergs(trader: Trader) -> bool:
    return trader.floor.claims("iceberg") and trader.venue.contract.icebergs != Icebergs.OPEN


def _is_judged(trader: Trader, request: Message) -> bool:
    """Whether to send a visible quantity. If nothing says what it does, or its rule is waived, the book is lost."""
    floor, referee, book = trader.floor, trader.floor.referee, trader.book
    order = referee.resting.get(request["id"]) if request["op"] == "revise" else None
    if flaw := referee.laws.flaw_in(request, book, order):
        return floor.judges([flaw.clause], trader.venue.contract)
    return "iceberg" in trader.mix.uses and referee.laws.must_take(request, book, order)


def _iceberg(trader: Trader, order: Message) -> Message | None:
    _of_a_term("visible")(trader, order)
    if trader.floor.takes(0.15) and "market-orders" in trader.mix.uses and trader.floor.claims(POLICY):
        order = {field: value for field, value in order.items() if field != "price"} | {"type": "market"}
    return order if _is_judged(trader, order) else None


def _iceberg_revision(trader: Trader) -> Message | None:
    floor, venue, orders = trader.floor, trader.venue, trader.book.orders()
    if not orders:
        return None
    order = floor.pick([each for each in orders if each.peak is not None] or orders)
    request = {"op": "revise", "id": order.id, "quantity": venue.quantity(trader.lots(order.remaining))}
    if order.peak is not None and floor.takes(0.4):
        request["quantity"] = venue.quantity(MOST_SLICES * trader.lots(order.peak) + floor.between(0, 1))
    else:
        request |= {"quantity": venue.quantity(trader.size())} if floor.takes(0.4) else {}
        next(term.borderline for term in TERMS if term.field == "visible" and term.borderline)(request, venue, floor)
        if venue.lots(request["quantity"]) == trader.lots(order.remaining):
            del request["quantity"]
    request |= {"price": venue.price(trader.resting_ticks(order.side))} if floor.takes(0.4) else {}
    return request if _is_judged(trader, request) else None


def _order(trader: Trader) -> Message:
    """As often as not, one that would trade if it were taken: wholly, or in part."""
    floor, side = trader.floor, trader.side()
    if floor.takes(0.5) and (aimed := trader.aim(side)):
        return trader.plain(side, aimed[0], aimed[1] + floor.pick((0, trader.size(), 3 * aimed[1])))
    return trader.plain(side, trader.resting_ticks(side), trader.size())


def _revision(trader: Trader) -> Message | None:
    """It changes the price, the size or both, so that half of a refused one may be left behind."""
    floor, icebergs = trader.floor, [each for each in trader.book.orders() if each.peak is not None]
    order = floor.pick(icebergs) if icebergs and floor.takes(0.4) else trader.some_order()
    if order is None or order.id in trader.left_alone:
        return None
    aimed = trader.aim(order.side) if floor.takes(0.3) else None
    price = {"price": trader.venue.price(aimed[0] if aimed else trader.resting_ticks(order.side))}
    sizes = trader.new_sizes(order)
    return {"op": "revise", "id": order.id} | floor.pick((price, sizes, price | sizes, price | sizes))


def borderline(trader: Trader) -> Requests:
    floor, request = trader.floor, None
    revises = "revise" in trader.mix.uses and floor.takes(0.4)
    if _tests_icebergs(trader) and floor.takes(0.35):
        request = _iceberg_revision(trader) if revises else _iceberg(trader, _order(trader))
    elif usable := spoilers(trader):
        if revises:
            request = _revision(trader)
        else:
            request = _order(trader)
            term = floor.pick(trader.mix.immediate) if trader.mix.immediate and floor.takes(0.3) else None
            request = trader.with_terms(request | (term.fixed_fields if term else {}), passive=term is None)
        spoil = floor.pick(usable)
        if request is not None and not (spoil is _no_lots and "visible" in request):
            spoil(trader, request)
        if request is not None and "visible" in request and not _is_judged(trader, request):
            return
    if request is None:
        return
    yield request
    yield from trader.look()
    if request["op"] == "submit" and not floor.referee.bench.live(request["id"]) and floor.takes(0.6):
        yield from _look_for_a_ghost(trader, request)
    elif request["op"] == "revise" and "visible" in request and not floor.is_lost:
        yield from _look_at_the_next_slice(trader, request["id"])


def _look_at_the_next_slice(trader: Trader, name: str) -> Requests:
    """A visible quantity that a refused revision left behind shows only at the refill."""
    order = trader.floor.referee.resting.get(name)
    if order is not None and order.price is not None and order.peak is not None:
        level = order.book.level_of(order)
        ahead = order.book.sides[order.side].volume_within(order.price) - level.volume
        shown = sum(each.shown or each.remaining for each in level.orders.values())
        yield trader.plain(OPPOSITE[order.side], trader.ticks(order.price), trader.lots(ahead + shown))
        yield from trader.look()


def _look_for_a_ghost(trader: Trader, refused: Message) -> Requests:
    """An order that would trade with what a refusal may have left behind."""
    if trader.floor.takes(0.3):
        yield {"op": "cancel", "id": refused["id"]}
    elif "price" in refused:
        yield trader.plain(OPPOSITE[refused["side"]], trader.ticks(Decimal(refused["price"])), trader.size())
