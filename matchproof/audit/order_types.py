"""What a log must show before the referee can judge an order of the common types. The laws are the referee's."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import takewhile

from matchproof.audit import reasons
from matchproof.audit.market import Market
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome, is_like_ours, new_prices
from matchproof.protocol.schema import checker
from matchproof.protocol.values import Quantity, read_price, read_quantity
from matchproof.referee.model import Order
from matchproof.referee.validity import flaw_in
from matchproof.rulebook.common_terms import COMMON_TERMS
from matchproof.rulebook.term import Footing
from matchproof.rulebook.terms import is_immediate, may_be_refused_together

# With gtd, `expires` is the field that counts.
FIELDS = frozenset(term.field for term in COMMON_TERMS) - {"time_in_force"}
CAPABILITIES = frozenset(term.capability for term in COMMON_TERMS)
SLACK = timedelta(seconds=1)  # between an engine's clock and the times in its log
_OF_THE_WHOLE_BOOK = frozenset({"peg", "oco", "funds"})  # an order that is not known can change what these do


def as_declared(order: Message) -> Message:
    """An order whose terms are not in the protocol's form gets the type "other"."""
    if FIELDS.isdisjoint(order):
        return order
    with suppress(ValueError):
        is_sound = not checker("submit-request", CAPABILITIES).breach(order)
        if is_sound and ("expires" not in order or datetime.fromisoformat(order["expires"]).tzinfo):
            return order
    return {name: value for name, value in order.items() if name not in FIELDS} | {"type": "other"}


def readable(events: list[Message]) -> Iterator[Message]:
    """An engine without these capabilities may have events of the same names, in forms of its own."""
    for event in events:
        number = {"reduced": "quantity", "expired": "quantity", "repriced": "price"}.get(event["event"])
        if number is None or is_like_ours(event, number):
            yield event
        elif event["event"] == "expired" and isinstance(event.get("id"), str):
            yield event | {"quantity": "0"}


def is_a_refusal(request: Message, outcome: Outcome, market: Market, now: datetime | None) -> bool:
    """An order that an engine may refuse may also be accepted, and wholly cancelled."""
    if request["op"] != "submit" or outcome.fills or outcome.reduced or outcome.cancelled.keys() != {request["id"]}:
        return False
    figures = market.book.figures
    if FIELDS.isdisjoint(request) and request.get("time_in_force") != "gtd" and not (figures.band or figures.ticks):
        return figures.has_own_lot and not figures.is_whole(read_quantity(request.get("quantity", "0")))
    is_flawed = flaw_in(request, Footing(figures, frozenset(), market.day, now)) is not None
    return is_flawed or may_be_refused_together(request)


def may_be_due(request: Message, now: datetime | None) -> bool:
    """Whether an order's time may have passed when it arrived."""
    return "expires" in request and (now is None or datetime.fromisoformat(request["expires"]) - now <= SLACK)


def why_not_followed(request: Message, events: list[Message], market: Market) -> str:
    """Why the referee could not tell what became of a new order."""
    if market.unseen and not _OF_THE_WHOLE_BOOK.isdisjoint(request):
        return market.unseen
    if "self_trade" in request and not request.get("trader") and not market.is_from_a_reset:
        return reasons.NO_TRADER
    if market.is_from_a_reset:
        return ""
    if "funds" in request and all(each["event"] == "accepted" for each in events):
        return reasons.NO_SIZE
    if request.get("type") == "trailing-stop" and not market.book.last_prices:
        return reasons.NO_LAST_TRADE
    if "peg" in request and request["id"] not in new_prices(events):
        return reasons.NO_PRICE
    is_stop = "stop_price" in request or "trail" in request
    return reasons.ORDER_TYPE if is_stop and is_immediate(request) else ""


def _is_behind_another(order: Order) -> bool:
    """If so it crosses nothing, since that one does not."""
    as_keen = takewhile(lambda level: level.price != order.price, order.book.sides[order.side])
    others = (each for level in (*as_keen, order.book.level_of(order)) for each in level.orders.values())
    return any(each is not order and not each.all_or_none for each in others)


def why_slide_is_unknown(request: Message, events: list[Message], market: Market, order: Order) -> str:
    """For a post-only order that has just come to rest."""
    if "price" not in request or order.id in new_prices(events):
        return ""
    if market.unseen and (market.is_from_a_reset or not _is_behind_another(order)):
        return market.unseen  # it may have slid, with no word, off an order that is not known
    return reasons.NO_PRICE if order.price != read_price(request["price"]) and not market.knows_its_tick else ""


def lots_left(request: Message, events: list[Message], before: dict[str, Quantity]) -> dict[str, Quantity]:
    """What the events leave of some orders, and of the one that arrives, whatever the laws make of that."""
    outcome, left, name = Outcome.of(events), dict(before), request.get("id", "")
    is_entered = request["op"] == "submit" and name not in outcome.rejected
    if "quantity" in request and (is_entered or (name in outcome.revised and name in left)):
        left[name] = read_quantity(request["quantity"])
    taken = [*outcome.reduced.items(), *((each, lots) for key, lots in outcome.fills.items() for each in key[:2])]
    for each, lots in taken:
        if each in left:
            left[each] = max(0, left[each] - lots)
    ended = (each["id"] for each in events if each["event"] in ("cancelled", "expired"))
    return left | {each: 0 for each in ended if each in left}


def depends_on_others(order: Order) -> bool:
    """Whether an order that is not known could move it or end it."""
    return order.peg == "following" or order.oco is not None
