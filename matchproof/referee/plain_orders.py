"""A further order type as the common order that it amounts to, so that the usual laws can judge it."""

from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, read_price, show
from matchproof.referee.bench import Bench
from matchproof.referee.model import OPPOSITE, Book
from matchproof.rulebook import house_rules as house
from matchproof.rulebook.common_terms import DECREMENT
from matchproof.rulebook.common_values import TOWARDS
from matchproof.rulebook.further_terms import PROTECTED_MARKET, PROTECTED_STOP, TO_LIMIT

CAPABILITY_OF_TYPE = {TO_LIMIT: house.TO_LIMIT, PROTECTED_MARKET: house.PROTECTED, PROTECTED_STOP: house.PROTECTED}
UNMARKED = "self-trade-unmarked"


def _with_a_limit(request: Message, book: Book, bench: Bench) -> Message:
    """As it is, where it has no limit or that is open."""
    kind, side, protection = request["type"], request["side"], book.figures.protection
    best = book.sides[OPPOSITE[side]].best()
    if kind == PROTECTED_STOP:
        start = read_price(request["stop_price"]) if "stop_price" in request else None
    else:
        is_sure = not (book.in_call or bench.at_market(book, OPPOSITE[side]) or "price" in request)
        start = best.price if best and is_sure and not all(each.is_unusual for each in best.orders.values()) else None
    distance = Decimal(0) if kind == TO_LIMIT else protection
    if start is None or distance is None:
        return request
    limit = EXACT.fma(distance, TOWARDS[side], start)
    is_lawful = book.figures.is_on_tick(limit) and book.figures.is_in_band(limit)
    if not is_lawful and book.figures.is_on_tick(start):
        return request
    return request | {"type": "stop-limit" if kind == PROTECTED_STOP else "limit", "price": show(limit)}


def _may_meet_own(request: Message, book: Book) -> bool:
    """Most orders have a trader of their own, who is called after them."""
    trader = request.get("trader")
    return trader is not None and (trader != request["id"] or trader in book.sides[OPPOSITE[request["side"]]].traders)


def as_plain(request: Message, book: Book, bench: Bench) -> tuple[Message, list[str]]:
    """Of a new order. Also gives the rules, by their names in a contract, that changed it."""
    used = []
    if request.get("type") in CAPABILITY_OF_TYPE:
        used.append(CAPABILITY_OF_TYPE[request["type"]])
        request = _with_a_limit(request, book, bench)
    if request.get("self_trade") == "transfer":
        used.append(house.TRANSFER)
        request = request | {"self_trade": DECREMENT}
    mode = book.figures.contract.rule(UNMARKED)
    if mode not in ("", "trades") and "self_trade" not in request and _may_meet_own(request, book):
        request = request | {"self_trade": mode}
    return request, used
