"""The columns of an engine's own log, in CSV or JSON Lines, and what a row's cells say of an order."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from decimal import Decimal
from typing import Literal

from matchproof.errors import MatchproofError
from matchproof.inputs import Column, Row
from matchproof.inputs.headers import plain_name
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show
from matchproof.rulebook.common_terms import FIELDS_OF_TYPE
from matchproof.rulebook.term import Term
from matchproof.rulebook.terms import TERMS

LONGEST_ID = 200  # characters
_COLUMN_KINDS: dict[str, Literal["text", "number", "lots"]] = {"text": "text", "time": "text", "lots": "lots"}
_READ = [term for term in TERMS if term.csv is not None]
# Several terms may share a column, each as one of its values.
OWN_COLUMNS = list({term.field: term for term in _READ if term.field != "time_in_force"}.values())
REVISABLE = [term for term in OWN_COLUMNS if term.revisable]
_NO_VALUE = ("", "-", "none", "no")
_NONE_IF_ZERO = ("stop_price", "trail", "min_quantity", "funds", "peg_offset")  # exports fill blanks so


def _column(term: Term) -> Column:
    aliases = () if isinstance(term.value, str) else term.csv or ()
    return Column(term.field, aliases, required=False, kind=_COLUMN_KINDS.get(term.kind, "number"))


def _party(name: str, *others: str) -> Column:
    names = [f"{each} {what}" for what in ("order id", "order", "id") for each in (name, *others)]
    return Column(name, required=False, last_resorts=(*names, *others))


COLUMNS = (
    Column(
        "event",
        ("action", "event type", "record", "record type", "message type", "msg type", "exec type"),
        last_resorts=("op", "type", "kind", "status"),
    ),
    Column("order", ("order id", "order ref", "order number", "order no", "oid"), last_resorts=("clordid", "id")),
    Column("side", ("buy/sell", "b/s", "direction")),
    Column("price", ("px", "limit", "limit price", "rate"), kind="number"),
    Column("quantity", ("qty", "lots", "size", "volume"), kind="lots", last_resorts=("order qty", "amount")),
    Column("against", ("counterparty order", "contra order", "contra order id", "other order"), required=False),
    _party("maker", "resting", "passive"),
    _party("taker", "aggressor", "incoming", "aggressive"),
    _party("buyer", "buy", "bid"),
    _party("seller", "sell", "ask", "offer"),
    Column("former_order", required=False, last_resorts=("orig order id", "old order id", "orig cl ord id", "orig id")),
    Column("new_order", required=False, last_resorts=("new order id", "new id")),
    Column("trade", required=False, last_resorts=("trade id", "match id")),
    Column(
        "fill_price", required=False, kind="number", last_resorts=("trade price", "last px", "last price", "fill px")
    ),
    Column(
        "fill_quantity",
        required=False,
        kind="lots",
        last_resorts=("fill qty", "trade qty", "trade quantity", "last qty", "fill size", "trade size"),
    ),
    Column(
        "leaves",
        required=False,
        kind="lots",
        last_resorts=("leaves qty", "remaining", "remaining qty", "remaining quantity", "remaining size", "open qty"),
    ),
    Column("new_price", ("new px",), required=False, kind="number"),
    Column("new_quantity", ("new qty", "new size"), required=False, kind="lots"),
    Column("reason", required=False, last_resorts=("cancel reason", "cause", "text")),
    Column(
        "account",
        required=False,
        last_resorts=("account id", "user", "user id", "owner", "client", "trader id", "firm"),
    ),
    Column("symbol", ("instrument", "ticker", "market"), required=False, last_resorts=("product id", "pair")),
    Column("type", ("order type", "ord type"), required=False),
    Column("time_in_force", ("tif",), required=False),
    Column("time", required=False, last_resorts=("timestamp", "ts", "event time", "transact time", "datetime")),
    Column("seq", required=False, last_resorts=("sequence", "seq no", "seq num")),
    *map(_column, OWN_COLUMNS),
)


def _words(**meanings: str) -> dict[str, str]:
    return {word: meaning for meaning, words in meanings.items() for word in [meaning, *words.split()]}


EVENTS = _words(
    order="new neworder add added submit accept accepted ack place placed created",
    fill="filled partialfill partiallyfilled trade traded match matched execution executed",
    cancel="cancelled canceled delete deleted stpcancel",
    revise="revised amend amended modify modified replace replaced restated",
    rest="rested open opened booked",
    expire="expired",
    reject="rejected refused",
    kill="killed",
    reduce="reduced decremented stpdecrement",
    reprice="repriced",
    call="",
    uncross="",
    ignore="heartbeat",
)
EVENTS |= {f"order{word}": meaning for word, meaning in EVENTS.items()} | {"tradeexecuted": "fill"}
_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?[Ee]\+[0-9]{2,3}")
TYPES = _words(
    limit="lmt l", market="mkt m", stop="stopmarket stoplimit trailingstop", pegged="peg", other="marketonopen moo"
) | {"": "limit"}


def _values_of(field: str) -> dict[str, str]:
    named = {
        str(term.value): " ".join([plain_name(str(term.value)), *(term.csv or ())])
        for term in _READ
        if term.field == field
    }
    return _words(**named)


_VALUES = {term.field: _values_of(term.field) for term in _READ if isinstance(term.value, str)}
TIMES_IN_FORCE = _VALUES["time_in_force"] | {"": "day"}


def name_in(row: Row, column: str) -> str:
    if len(name := row.required(column)) > LONGEST_ID:
        raise row.error(f"{column} is over the limit of {LONGEST_ID} characters.")
    if _ROUNDED.fullmatch(name):
        raise rounded_by_a_spreadsheet(row, name)
    return name


def rounded_by_a_spreadsheet(row: Row, name: str) -> MatchproofError:
    return row.error(
        f"a spreadsheet has rounded the ids, as in '{name}', so orders cannot be told apart. "
        "Audit the original file, or import its ids as text."
    )


def lots_in(row: Row, column: str = "quantity") -> Decimal:
    """Halves are real: two orders may split an odd number of lots."""
    if (lots := row.number(column)) < 0:
        raise row.error(f"{column} '{row.text(column)}' is below zero. Give the direction in side.")
    return lots if lots != lots.to_integral_value() else lots.to_integral_value()


def moment_in(text: str) -> datetime | None:
    """A date alone is not taken, since venues differ on when in the day that is."""
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(text.upper().removesuffix(" UTC"))
        if ":" in text:
            return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    return None


def _value(row: Row, term: Term) -> str | bool:
    """Of a cell that is not blank. Nothing, if it says that the order lacks the term."""
    field = term.field
    if term.value is True:
        return row.flag(field)
    if term.value is not None:
        return "" if row.text(field).lower() in _NO_VALUE else row.choice(field, _VALUES[field])
    if term.kind == "text":
        return row.text(field)
    number = lots_in(row, field) if term.kind == "lots" else row.number(field)
    return show(number) if number or field not in _NONE_IF_ZERO else ""


def terms_in(row: Row, terms: list[Term]) -> Message:
    found: Message = {"quantity": show(lots_in(row))} if row.text("quantity") else {}
    found |= {"price": show(row.number("price"))} if row.text("price") else {}
    return found | {term.field: value for term in terms if row.text(term.field) and (value := _value(row, term))}


def _type(row: Row, request: Message) -> str:
    """The cells that are filled in say which kind of stop it is. One that lacks them cannot be followed."""
    written = row.choice("type", TYPES)
    kinds = [kind for kind, fields in FIELDS_OF_TYPE.items() if request.keys() >= set(fields)]
    if written == "other" or not kinds:
        return "market" if "funds" in request and not row.text("type") else written.replace("pegged", "other")
    is_at_market = written == "market" or plain_name(row.text("type")) == "stopmarket"
    return "stop-market" if is_at_market and kinds[-1] == "stop-limit" else kinds[-1]


def order_in(row: Row, terms: list[Term], expiry: Message) -> Message:
    lasting = row.choice("time_in_force", TIMES_IN_FORCE)
    is_dated = lasting == "gtd" and bool(expiry)
    request: Message = {"op": "submit", "side": row.side("side")}
    request |= terms_in(row, terms) | (expiry if is_dated else {})
    if account := row.text("account"):
        request |= {"account": account} | (
            {"trader": account} if "self_trade" in row.table and "trader" not in row.table else {}
        )
    request["type"] = _type(row, request)
    if "funds" in request and not Decimal(request.get("quantity", 0)):
        request.pop("quantity", None)
    else:
        row.required("quantity")
        request.pop("funds", None)  # beside a quantity it is only what the order is worth
    if request["type"] == "limit" and not row.text("price"):
        raise row.error("price is blank. For a market order, write market in a column headed type.")
    if request["type"] in ("market", "stop-market") or (
        request["type"] != "limit" and not Decimal(request.get("price", 1))
    ):
        request.pop("price", None)
    if request["type"] == "trailing-stop":
        request.pop("stop_price", None)  # where it stood at first
    if lasting != "day":
        request["time_in_force"] = "gtc" if lasting == "gtd" and not is_dated else lasting
    return request
