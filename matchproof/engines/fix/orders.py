"""Orders, cancels and revisions: from the protocol's requests to FIX fields, and back."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from matchproof.engines.fix.dialect import FIX_42, Dialect, settable_terms
from matchproof.engines.fix.message import Field, FixError, FixMessage, as_text, as_wire
from matchproof.engines.fix.names import Tag, tag_name
from matchproof.protocol.engine import Message
from matchproof.protocol.placed import orders_in as orders_in  # a released name
from matchproof.protocol.values import EXACT, show
from matchproof.rulebook.terms import CORE_FIELDS, TERMS

SIDES = {"buy": "1", "sell": "2"}
ORDER_TYPES = {"limit": "2", "market": "1"} | {
    term.fixed_fields["type"]: term.fix.code for term in TERMS if term.fix and "type" in term.fixed_fields
}
TIMES_IN_FORCE = {str(term.value): term.fix.code for term in TERMS if term.fix and term.field == "time_in_force"}
AT_THE_OPENING = "2"
EXECUTING_TRADER = "12"
_ORIGINS = {"1": "customer", "2": "firm"}
_NUMBERS = {"quantity": Tag.OrderQty, "price": Tag.Price}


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
    if not isinstance(kind, str) or kind not in ORDER_TYPES:
        return f"an order of type {kind}"
    if str(request.get("time_in_force", "day")) not in TIMES_IN_FORCE:
        return f"the time in force {request['time_in_force']}"
    if kind == "market-on-open" and request.get("time_in_force", "day") != "day":
        return "a market-on-open order with a time in force"
    tagged = {term.field: (setting, term) for setting, term in settable_terms().items()}
    for name, value in request.items():
        if name in tagged:
            setting, term = tagged[name]
            if term.capability and value is not False and not dialect.tags[setting]:  # a mere label can be left out
                return f"{name}, since tag.{setting} is none"
        elif name not in (*CORE_FIELDS, "type", "time_in_force"):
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
    flags: dict[int, list[str]] = {}  # several may share a tag, as its multiple values
    for setting, term in settable_terms().items():
        if term.value is True and terms.get(term.field):
            flags.setdefault(tags[setting], []).append(values[setting])
        elif term.value is None and term.field not in ("origin", "trader"):
            yield tags[setting], terms.get(term.field, "")
    yield from ((tag, " ".join(codes)) for tag, codes in flags.items())
    if terms.get("split_the_spread"):
        yield tags["discretion_offset"], values["discretion_offset"]
    yield tags["origin"], _origin(terms.get("origin", ""), dialect)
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


def revisable(dialect: Dialect) -> dict[str, int]:
    """What a replace may change besides the quantity, with its tag."""
    terms = {term.field: dialect.tags[setting] for setting, term in settable_terms().items() if term.revisable}
    return {"price": Tag.Price, **terms}


def replace(order: OrderState, request: Message, cl_ord_id: str, dialect: Dialect) -> list[Field]:
    """A replace states the whole order again, and its OrderQty counts what has already traded."""
    total = EXACT.add(order.filled, Decimal(request["quantity"])) if "quantity" in request else order.ordered
    terms = order.terms | {name: request[name] for name in revisable(dialect) if name in request}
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
    terms = {setting: term for setting, term in settable_terms().items() if tags[setting]}
    numbers = _NUMBERS | {term.field: tags[setting] for setting, term in terms.items() if term.kind != "text"}
    request |= {name: message.decimal(tag) for name, tag in numbers.items() if tag and tag in message}
    kind = _decoded(message, Tag.OrdType, ORDER_TYPES)
    if kind == "market" and message.get(Tag.TimeInForce) == AT_THE_OPENING:
        kind = "market-on-open"
    elif (in_force := _decoded(message, Tag.TimeInForce, TIMES_IN_FORCE, default="0")) != "day":
        request["time_in_force"] = in_force
    if kind != "limit":
        request["type"] = kind
    texts = {
        term.field: message.get(tags[name]) for name, term in terms.items() if term.kind == "text" and not term.value
    }
    if origin := texts.get("origin"):
        codes = {values[name]: each for each, name in _ORIGINS.items()}
        texts["origin"] = codes.get(origin, f"9{origin}" if origin in _ORIGINS else origin)
    if tags["trader"]:
        texts["trader"] = _read_trader(message, tags["trader"])
    request |= {name: as_text(value) for name, value in texts.items() if value}
    for setting, term in terms.items():
        if term.value is True and values[setting] in message.get(tags[setting]).split():
            request[term.field] = True
    if asks_to_split(message, dialect):
        request["split_the_spread"] = True
    return request


def read_revision(message: FixMessage, order: OrderState, dialect: Dialect) -> Message:
    """A replace as a revise request, with only what it changes. One that changes nothing restates the quantity."""
    request: Message = {"op": "revise", "id": order.id}
    for name, tag in revisable(dialect).items():
        if tag and tag in message and not same_number(message.decimal(tag), order.terms.get(name)):
            request[name] = message.decimal(tag)
    total = Decimal(message.decimal(Tag.OrderQty))
    if total != order.ordered or request.keys() == {"op", "id"}:
        request["quantity"] = show(EXACT.subtract(total, order.filled))
    return request


def same_number(one: str, other: str | None) -> bool:
    return other is not None and Decimal(one) == Decimal(other)
