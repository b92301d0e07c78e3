"""Orders, cancels and revisions: from the protocol's requests to FIX fields, and back."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from matchproof.engines.fix.dialect import FIX_42, Dialect
from matchproof.engines.fix.message import Field, FixError, FixMessage, as_text, as_wire
from matchproof.engines.fix.names import Tag, tag_name
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show

SIDES = {"buy": "1", "sell": "2"}
ORDER_TYPES = {"limit": "2", "market": "1", "stop-market": "3", "market-on-open": "1"}
TIMES_IN_FORCE = {"day": "0", "gtc": "1", "ioc": "3", "fok": "4"}
AT_THE_OPENING = "2"
EXECUTING_TRADER = "12"
_ORIGINS = {"1": "customer", "2": "firm"}
_TEXTS = ("user_id", "account", "cti")
_NUMBERS = {"quantity": Tag.OrderQty, "price": Tag.Price, "stop_price": Tag.StopPx}
_NEEDS_A_TAG = {"visible": "visible", "split_the_spread": "discretion", "market_maker": "market_maker"}
_CARRIED = {"op", "id", "symbol", "side", "type", "time_in_force", "trader", "origin", *_TEXTS, *_NUMBERS}


@dataclass
class OrderState:
    """An order as its execution reports leave it."""

    terms: Message  # its submit request, with any later price and visible size
    cl_ord_id: str  # the latest that the engine took
    order_id: str  # the engine's
    ordered: Decimal  # OrderQty, which counts what has traded
    filled: Decimal = Decimal(0)
    leaves: Decimal = Decimal(0)

    @property
    def id(self) -> str:
        return str(self.terms["id"])


def not_carried(request: Message, dialect: Dialect) -> str | None:
    """What a NewOrderSingle cannot say of this submit request, if anything."""
    kind = request.get("type", "limit")
    if kind not in ORDER_TYPES:
        return f"an order of type {kind}"
    if kind == "market-on-open" and request.get("time_in_force", "day") != "day":
        return "a market-on-open order with a time in force"
    for name, value in request.items():
        if name in _NEEDS_A_TAG:
            if value is not False and not dialect.tags[_NEEDS_A_TAG[name]]:
                return f"{name}, since tag.{_NEEDS_A_TAG[name]} is none"
        elif name not in _CARRIED:
            return f"the field {name}"
    return None


def _party(trader: str, tag: int) -> list[Field]:
    if tag != Tag.PartyID:
        return [(tag, trader)]
    return [(Tag.NoPartyIDs, "1"), (tag, trader), (Tag.PartyIDSource, "D"), (Tag.PartyRole, EXECUTING_TRADER)]


def _origin(origin: str, dialect: Dialect) -> str:
    """A code that is wrong in the protocol must stay wrong in FIX."""
    codes = {each: dialect.values[name] for each, name in _ORIGINS.items()}
    return codes.get(origin, f"9{origin}" if origin in codes.values() else origin)


def _terms(terms: Message, dialect: Dialect) -> Iterator[Field]:
    tags, values, kind = dialect.tags, dialect.values, terms.get("type", "limit")
    if dialect.version == FIX_42:
        yield Tag.HandlInst, "1"
    yield Tag.Symbol, terms["symbol"]
    yield Tag.Side, SIDES[terms["side"]]
    yield Tag.OrdType, ORDER_TYPES[kind]
    yield from ((tag, terms.get(name, "")) for name, tag in _NUMBERS.items())
    in_force = TIMES_IN_FORCE[terms.get("time_in_force", "day")]
    yield Tag.TimeInForce, AT_THE_OPENING if kind == "market-on-open" else in_force
    yield from ((tags[name], terms.get(name, "")) for name in ("visible", *_TEXTS))
    yield tags["origin"], _origin(terms.get("origin", ""), dialect)
    if terms.get("market_maker"):
        yield tags["market_maker"], values["market_maker"]
    if terms.get("split_the_spread"):
        yield from ((tags[name], values[name]) for name in ("discretion", "discretion_offset"))
    if terms.get("trader"):
        yield from _party(terms["trader"], tags["trader"])


def new_order(request: Message, dialect: Dialect) -> list[Field]:
    """FIX has no empty field, so an empty string is left out."""
    fields = [(Tag.ClOrdID, request["id"]), *_terms(request, dialect)]
    return [(tag, as_wire(value)) for tag, value in fields if tag and value]


def _names(order: OrderState, cl_ord_id: str) -> list[Field]:
    known: list[Field] = [(Tag.OrderID, order.order_id)] if order.order_id else []
    return [(Tag.ClOrdID, cl_ord_id), (Tag.OrigClOrdID, order.cl_ord_id), *known]


def _instrument(order: OrderState) -> list[Field]:
    return [(Tag.Symbol, as_wire(order.terms["symbol"])), (Tag.Side, SIDES[order.terms["side"]])]


def cancel(order: OrderState, cl_ord_id: str, dialect: Dialect) -> list[Field]:
    user, tag = order.terms.get("user_id"), dialect.tags["user_id"]
    sender = [(tag, as_wire(user))] if user and tag else []
    return [*_names(order, cl_ord_id), *_instrument(order), (Tag.OrderQty, show(order.ordered)), *sender]


def status_request(order: OrderState) -> list[Field]:
    return [field for field in _names(order, order.cl_ord_id) if field[0] != Tag.OrigClOrdID] + _instrument(order)


def replace(order: OrderState, request: Message, cl_ord_id: str, dialect: Dialect) -> list[Field]:
    """A replace states the whole order again, and its OrderQty counts what has already traded."""
    total = EXACT.add(order.filled, Decimal(request["quantity"])) if "quantity" in request else order.ordered
    terms = order.terms | {name: request[name] for name in ("price", "visible") if name in request}
    if terms.get("type") == "market" and "price" in terms:  # the remainder of a market order rests at a price
        terms["type"] = "limit"
    return [*_names(order, cl_ord_id), *new_order(terms | {"quantity": show(total)}, dialect)[1:]]


def insists_on_visible(order: OrderState, request: Message) -> bool:
    """A replace always restates the visible size, so it cannot tell this request from a mere cut of the total."""
    if "visible" not in request or not same_number(request["visible"], order.terms.get("visible")):
        return False
    return Decimal(request["visible"]) >= Decimal(request.get("quantity", order.leaves))


def _decoded(message: FixMessage, tag: int, codes: dict[str, str], default: str = "") -> str:
    code = message.get(tag, default) or message[tag]
    for name, each in codes.items():
        if each == code:
            return name
    raise FixError(f"{tag_name(tag)} should be one of {', '.join(sorted(set(codes.values())))}", tag)


def read_side(message: FixMessage) -> str:
    return _decoded(message, Tag.Side, SIDES)


def _read_trader(message: FixMessage, tag: int) -> str:
    if tag == Tag.PartyID and Tag.NoPartyIDs in message:
        parties = message.group(Tag.NoPartyIDs)
        return next((each.get(tag) for each in parties if each.get(Tag.PartyRole) == EXECUTING_TRADER), "")
    return message.get(tag)


def asks_to_split(message: FixMessage, dialect: Dialect) -> bool:
    """STS-fix. Any other discretion is an instruction that the protocol has no words for."""
    tag, offset_tag = dialect.tags["discretion"], dialect.tags["discretion_offset"]
    if not tag or tag not in message:
        return False
    if message[tag] != dialect.values["discretion"]:
        raise FixError(f"{tag_name(tag)} should be {dialect.values['discretion']}, to split the spread", tag)
    offset = dialect.values["discretion_offset"] or "0"
    if message.get(offset_tag, offset) != offset and not (offset == "0" and Decimal(message.decimal(offset_tag)) == 0):
        raise FixError(f"{tag_name(offset_tag)} should be absent or {offset}, to split the spread", offset_tag)
    return True


def read_new_order(message: FixMessage, dialect: Dialect) -> Message:
    """A NewOrderSingle as a submit request. The id is its ClOrdID."""
    tags, values = dialect.tags, dialect.values
    request: Message = {"op": "submit", "id": message[Tag.ClOrdID], "symbol": as_text(message[Tag.Symbol])}
    request |= {"side": read_side(message), "quantity": message.decimal(Tag.OrderQty)}
    numbers = {**_NUMBERS, "visible": tags["visible"]}
    request |= {name: message.decimal(tag) for name, tag in numbers.items() if tag and tag in message}
    kind = _decoded(message, Tag.OrdType, ORDER_TYPES)
    if kind == "market" and message.get(Tag.TimeInForce) == AT_THE_OPENING:
        kind = "market-on-open"
    elif (in_force := _decoded(message, Tag.TimeInForce, TIMES_IN_FORCE, default="0")) != "day":
        request["time_in_force"] = in_force
    if kind != "limit":
        request["type"] = kind
    texts = {name: message.get(tags[name]) for name in (*_TEXTS, "origin") if tags[name]}
    if origin := texts.get("origin"):
        codes = {values[name]: each for each, name in _ORIGINS.items()}
        texts["origin"] = codes.get(origin, f"9{origin}" if origin in _ORIGINS else origin)
    if tags["trader"]:
        texts["trader"] = _read_trader(message, tags["trader"])
    request |= {name: as_text(value) for name, value in texts.items() if value}
    if tags["market_maker"] and values["market_maker"] in message.get(tags["market_maker"]).split():
        request["market_maker"] = True
    if asks_to_split(message, dialect):
        request["split_the_spread"] = True
    return request


def read_revision(message: FixMessage, order: OrderState, dialect: Dialect) -> Message:
    """A replace as a revise request, with only what it changes. One that changes nothing restates the quantity."""
    request: Message = {"op": "revise", "id": order.id}
    for name, tag in (("price", Tag.Price), ("visible", dialect.tags["visible"])):
        if tag and tag in message and not same_number(message.decimal(tag), order.terms.get(name)):
            request[name] = message.decimal(tag)
    total = Decimal(message.decimal(Tag.OrderQty))
    if total != order.ordered or request.keys() == {"op", "id"}:
        request["quantity"] = show(EXACT.subtract(total, order.filled))
    return request


def same_number(one: str, other: str | None) -> bool:
    return other is not None and Decimal(one) == Decimal(other)


def orders_in(request: Message) -> list[Message]:
    """The orders that a request of any kind enters, each with its id, symbol, side and quantity."""
    entries = request.get("orders", [request])
    needed = ("id", "symbol", "side", "quantity")
    return [
        {name: value for name, value in (request | each).items() if name != "orders"}
        for each in (entries if isinstance(entries, list) else ())
        if isinstance(each, dict) and all(isinstance(each.get(name), str) for name in needed) and each["side"] in SIDES
    ]
