"""Orders, cancels and revisions: from the protocol's requests to FIX fields, and back."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from matchproof.engines.fix.dialect import FIX_42, TAGGED, Dialect
from matchproof.engines.fix.message import Field, FixError, FixMessage, as_text, as_wire
from matchproof.engines.fix.names import Tag, tag_name
from matchproof.engines.fix.terms import has_codes, read_terms, term_fields, term_not_carried
from matchproof.protocol.engine import Message
from matchproof.protocol.placed import orders_in as orders_in  # a released name
from matchproof.protocol.values import EXACT, show
from matchproof.rulebook.common_terms import PEGGED, STOP_TYPES
from matchproof.rulebook.terms import CORE_FIELDS, TERMS

SIDES = {"buy": "1", "sell": "2"}
ORDER_TYPES = {"limit": "2", "market": "1"} | {
    term.fixed_fields["type"]: term.fix.ord_type or term.fix.code
    for term in TERMS
    if term.fix and "type" in term.fixed_fields
}
TIMES_IN_FORCE = {str(term.value): term.fix.code for term in TERMS if term.fix and term.field == "time_in_force"}
AT_THE_OPENING = "2"
EXECUTING_TRADER = "12"
_ORIGINS = {"1": "customer", "2": "firm"}
_LAPSING = {term.field for term in TERMS if term.fix and term.fix.lapses}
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
    prevented: Decimal = Decimal(0)  # lots that were taken off it, which the engine's OrderQty still counts
    given_id: str = ""  # a ClOrdID of the gateway's own, where it moves ours to OrigClOrdID

    @property
    def id(self) -> str:
        return str(self.terms["id"])

    @property
    def is_pegged(self) -> bool:
        return self.terms.get("type") == "pegged"

    @property
    def may_be_waiting(self) -> bool:
        """Whether it is a stop that no report has shown to have gone off."""
        return self.terms.get("type") in STOP_TYPES and not self.filled


def not_carried(request: Message, dialect: Dialect) -> str | None:
    """What a NewOrderSingle cannot say of this submit request, if anything."""
    kind = request.get("type", "limit")
    if not isinstance(kind, str) or kind not in ORDER_TYPES:
        return f"an order of type {kind}"
    if str(request.get("time_in_force", "day")) not in TIMES_IN_FORCE:
        return f"the time in force {request['time_in_force']}"
    if kind == "market-on-open" and request.get("time_in_force", "day") != "day":
        return "a market-on-open order with a time in force"
    if ORDER_TYPES[kind] == PEGGED and "price" in request:  # in FIX that is a limit to how far the peg may move
        return f"a price on an order of type {kind}"
    further = (name for name in request if name not in (*CORE_FIELDS, "type", "time_in_force"))
    return next(filter(None, (term_not_carried(request, name, dialect) for name in further)), None)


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
    yield from term_fields(terms, dialect)
    if terms.get("split_the_spread"):
        yield tags["discretion_offset"], values["discretion_offset"]
    yield tags["origin"], _origin(terms.get("origin", ""), dialect)
    if terms.get("trader"):
        if dialect.names_owners or "self_trade" in terms:
            yield tags["self_trade_id"], terms["trader"]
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
    terms = {term.field: dialect.tags[slots[0].tag] for term, slots in TAGGED if term.revisable}
    return {"price": Tag.Price, **terms}


def restated(order: OrderState, request: Message, dialect: Dialect) -> Message:
    """The order as a replace states it. A peg's price is the engine's to give."""
    left_out = _LAPSING | ({"price"} if order.is_pegged else set())
    terms = {name: value for name, value in order.terms.items() if name not in left_out}
    terms |= {name: request[name] for name in revisable(dialect) if name in request}
    if terms.get("type") == "market" and "price" in terms:  # the remainder of a market order rests at a price
        terms["type"] = "limit"
    return terms


def replace(order: OrderState, request: Message, cl_ord_id: str, dialect: Dialect) -> list[Field]:
    """A replace states the whole order again. As a rule its OrderQty counts what has already traded."""
    total = EXACT.add(order.filled, Decimal(request["quantity"])) if "quantity" in request else order.ordered
    if dialect.replaces_open_size:
        total = EXACT.subtract(total, order.filled)
    terms = restated(order, request, dialect) | {"quantity": show(total)}
    return [*_names(order, cl_ord_id), *new_order(terms, dialect)[1:]]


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


def _read_type(message: FixMessage, dialect: Dialect) -> str:
    if message[Tag.OrdType] != PEGGED:
        return _decoded(message, Tag.OrdType, ORDER_TYPES)
    for term, slots in TAGGED:
        if slots[0].fix.ord_type == PEGGED and has_codes(message, slots, dialect):
            return term.order_type
    raise FixError(f"{tag_name(Tag.OrdType)} is {PEGGED}, with no peg that the protocol has", Tag.OrdType)


def _read_labels(message: FixMessage, dialect: Dialect, is_maker: bool) -> Message:
    """The id for self-match prevention says whose an order is, but a market maker is known by its party."""
    tags, labels = dialect.tags, {}
    if tags["origin"] and (origin := message.get(tags["origin"])):
        codes = {dialect.values[name]: each for each, name in _ORIGINS.items()}
        labels["origin"] = codes.get(origin, f"9{origin}" if origin in _ORIGINS else origin)
    party = _read_trader(message, tags["trader"]) if tags["trader"] else ""
    owner = message.get(tags["self_trade_id"]) if tags["self_trade_id"] else ""
    labels["trader"] = party if party and is_maker else owner or party
    return {name: as_text(value) for name, value in labels.items() if value}


def read_new_order(message: FixMessage, dialect: Dialect) -> Message:
    """A NewOrderSingle as a submit request. The id is its ClOrdID."""
    request: Message = {"op": "submit", "id": message[Tag.ClOrdID], "symbol": as_text(message[Tag.Symbol])}
    request["side"] = read_side(message)
    if Tag.OrderQty in message or dialect.tags["funds"] not in message:
        request["quantity"] = message.decimal(Tag.OrderQty)
    if Tag.Price in message:
        request["price"] = message.decimal(Tag.Price)
    kind = _read_type(message, dialect)
    if kind == "market" and message.get(Tag.TimeInForce) == AT_THE_OPENING:
        kind = "market-on-open"
    elif (in_force := _decoded(message, Tag.TimeInForce, TIMES_IN_FORCE, default="0")) != "day":
        request["time_in_force"] = in_force
    if kind != "limit":
        request["type"] = kind
    request |= read_terms(message, dialect, kind, request["side"])
    request |= _read_labels(message, dialect, "market_maker" in request)
    if asks_to_split(message, dialect):
        request["split_the_spread"] = True
    return request


def read_revision(message: FixMessage, order: OrderState, dialect: Dialect) -> Message:
    """A replace as a revise request, with only what it changes. One that changes nothing restates the quantity."""
    request: Message = {"op": "revise", "id": order.id}
    for name, tag in revisable(dialect).items():
        if tag and tag in message and not same_number(message.decimal(tag), order.terms.get(name)):
            request[name] = message.decimal(tag)
    total = EXACT.add(Decimal(message.decimal(Tag.OrderQty)), order.filled if dialect.replaces_open_size else 0)
    if total != order.ordered or request.keys() == {"op", "id"}:
        request["quantity"] = show(EXACT.subtract(total, order.filled))
    return request


def same_number(one: str, other: str | None) -> bool:
    return other is not None and Decimal(one) == Decimal(other)
