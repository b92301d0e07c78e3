"""A standard message as one gateway wants it: its form of ClOrdID, its instruments, and its fields more or less."""

import hashlib
import secrets
from typing import Any
from uuid import UUID

from matchproof.engines.fix.dialect import TAGGED
from matchproof.engines.fix.message import Field, FixMessage, as_text, as_wire
from matchproof.engines.fix.names import Tag
from matchproof.engines.fix.orders import ORDER_TYPES, TIMES_IN_FORCE, revisable
from matchproof.engines.fix.settings import LEFT_OUT, ORDER_MESSAGES, FixSettings
from matchproof.protocol.engine import Message

_LEAST_NUMBER = 10**14  # 15 digits fit a double, and the shortest ClOrdID that we know of


class ClOrdIds:
    """An order's id in the form that is set. One id always gives one ClOrdID, so that it can be sent twice.

    They are hashes, not counts: if they sorted by time, an engine that queues by id would pass.
    """

    def __init__(self) -> None:
        self._salt = secrets.token_bytes(16)
        self._sent: dict[str, str] = {}
        self._names: dict[str, str] = {}

    def made(self, name: str, form: str) -> str:
        digest = hashlib.blake2b(as_wire(name).encode(), key=self._salt, digest_size=16).digest()
        if form == "uuid":
            return str(UUID(bytes=digest, version=4))
        return str(_LEAST_NUMBER + int.from_bytes(digest) % (9 * _LEAST_NUMBER)) if form == "number" else name

    def of_order(self, name: str, form: str) -> str:
        if (made := self.made(name, form)) != name:
            self._sent[name], self._names[made] = made, name
        return made

    def outward(self, request: Any) -> Any:
        """A control request, with each order under the id that the engine knows."""
        return _renamed(request, self._sent) if self._sent else request

    def inward(self, reply: Any) -> Any:
        return _renamed(reply, self._names) if self._names else reply


def _renamed(value: Any, names: dict[str, str], key: str = "") -> Any:
    if isinstance(value, dict):
        return {name: _renamed(each, names, name) for name, each in value.items()}
    if isinstance(value, list):
        return [_renamed(each, names, key) for each in value]
    return names.get(value, value) if key in ("id", "buy", "sell") and isinstance(value, str) else value


def instrument_fields(settings: FixSettings, symbol: str) -> list[Field]:
    fields = {Tag.Symbol.value: symbol, **settings.instruments.get(symbol, {})}
    return [(tag, as_wire(value)) for tag, value in fields.items() if value != LEFT_OUT or symbol == LEFT_OUT]


def differences(settings: FixSettings, symbol: str, message: FixMessage) -> list[Field]:
    """The fields by which a message names another instrument. One that it leaves out says nothing."""
    named = ((tag, message.get(tag, value), value) for tag, value in instrument_fields(settings, symbol))
    return [(tag, said) for tag, said, value in named if said not in (value, "[N/A]")]


def symbol_in(settings: FixSettings, message: FixMessage) -> str:
    """The suite's symbol for the instrument that a message names."""
    for symbol in settings.instruments:
        is_named = any(tag in message for tag, _ in instrument_fields(settings, symbol))
        if is_named and not differences(settings, symbol, message):
            return symbol
    return as_text(message.get(Tag.Symbol))


def fixed_fields(settings: FixSettings, name: str) -> dict[int, str]:
    """Those of one kind of message, with an empty value for one that is left out."""
    fields = dict(settings.order_fields) if name in ORDER_MESSAGES else {}
    own = settings.message_fields.get(name, {})
    return fields | {tag: "" if value == LEFT_OUT else value for tag, value in own.items()}


def lost_in(settings: FixSettings, name: str, request: Message) -> str | None:
    """What an order or a revision asks for, that the settings would keep from the engine."""
    dialect, fixed = settings.dialect, fixed_fields(settings, name)
    if request.get("time_in_force") == "day" and settings.time_in_force != "day":
        return f"a day order, since time_in_force is {settings.time_in_force}"
    tags: dict[str, int] = {"quantity": Tag.OrderQty, **revisable(dialect)}
    if name == "new":
        tags = {term.field: dialect.tags[slots[0].tag] for term, slots in TAGGED if term.capability}
        tags |= {"time_in_force": Tag.TimeInForce, "type": Tag.OrdType}
    lost = (field for field, tag in tags.items() if request.get(field) and fixed.get(tag) == "")
    return next((f"{field}, since {name}.{tags[field]:d} is none" for field in lost), None)


def shaped(settings: FixSettings, name: str, fields: list[Field]) -> list[Field]:
    """`name` is the message's, as its settings have it."""
    fixed, given = fixed_fields(settings, name), dict(fields)
    if given.get(Tag.TimeInForce) == TIMES_IN_FORCE["day"] and settings.time_in_force != "day":
        is_at_market = given.get(Tag.OrdType) == ORDER_TYPES["market"]
        fixed.setdefault(Tag.TimeInForce, "" if is_at_market else TIMES_IN_FORCE.get(settings.time_in_force, ""))
    if fixed.get(Tag.NoPartyIDs) == "":
        fixed |= dict.fromkeys((Tag.PartyID, Tag.PartyIDSource, Tag.PartyRole), "")
    result: list[Field] = []
    for tag, value in fields:
        result += instrument_fields(settings, as_text(value)) if tag == Tag.Symbol else [(tag, value)]
    return [each for each in result if each[0] not in fixed] + [(t, as_wire(v)) for t, v in fixed.items() if v]
