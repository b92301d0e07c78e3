"""A CSV file of orders and fills, a row for each, in the order that the engine dealt with them."""

from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from decimal import Decimal
from typing import Literal

from matchproof.audit.assembling import Assembler, TooManyFills
from matchproof.audit.auditor import Auditor
from matchproof.audit.findings import Tally
from matchproof.audit.options import EVERY_SYMBOL, AuditOptions
from matchproof.engines.fix.ledger import Fill
from matchproof.inputs import Column, Lines, Row, Table, with_fractions
from matchproof.inputs.headers import plain_name
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show, show_time
from matchproof.referee.model import OPPOSITE
from matchproof.rulebook.common_terms import FIELDS_OF_TYPE
from matchproof.rulebook.library import shelf
from matchproof.rulebook.term import Term
from matchproof.rulebook.terms import TERMS

LONGEST_ID = 200  # characters
_COLUMN_KINDS: dict[str, Literal["text", "number", "lots"]] = {"text": "text", "time": "text", "lots": "lots"}
_READ = [term for term in TERMS if term.csv is not None]
# Several terms may share a column, each as one of its values.
_OWN_COLUMNS = list({term.field: term for term in _READ if term.field != "time_in_force"}.values())
_REVISABLE = [term for term in _OWN_COLUMNS if term.revisable]
_NO_VALUE = ("", "-", "none", "no")
_NONE_IF_ZERO = ("stop_price", "trail", "min_quantity", "funds", "peg_offset")  # exports fill blanks so


def _column(term: Term) -> Column:
    aliases = () if isinstance(term.value, str) else term.csv or ()
    return Column(term.field, aliases, required=False, kind=_COLUMN_KINDS.get(term.kind, "number"))


COLUMNS = (
    Column("event", ("action", "event type", "record", "record type", "message type", "msg type", "exec type")),
    Column("order", ("order id", "id", "order ref", "order number", "order no", "clordid")),
    Column("side", ("buy/sell", "b/s", "direction")),
    Column("price", ("px", "limit", "limit price", "rate"), kind="number"),
    Column("quantity", ("qty", "lots", "size", "volume"), kind="lots"),
    Column("against", ("counterparty order", "contra order", "contra order id", "other order"), required=False),
    Column("symbol", ("instrument", "ticker", "market"), required=False),
    Column("type", ("order type", "ord type"), required=False),
    Column("time_in_force", ("tif",), required=False),
    Column("time", required=False),
    *map(_column, _OWN_COLUMNS),
)


def _words(**meanings: str) -> dict[str, str]:
    return {word: meaning for meaning, words in meanings.items() for word in [meaning, *words.split()]}


EVENTS = _words(
    order="new neworder add submit accepted",
    fill="filled partialfill trade execution executed",
    cancel="cancelled canceled delete deleted",
    revise="revised amend amended modify modified replace replaced",
    expire="expired",
    reject="rejected refused",
    kill="killed",
    reduce="reduced",
    reprice="repriced",
    call="",
    uncross="",
)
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


def _name(row: Row, column: str) -> str:
    if len(name := row.required(column)) > LONGEST_ID:
        raise row.error(f"{column} is over the limit of {LONGEST_ID} characters.")
    return name


def _lots(row: Row, column: str = "quantity") -> Decimal:
    """Halves are real: two orders may split an odd number of lots."""
    if (lots := row.number(column)) < 0:
        raise row.error(f"{column} '{row.text(column)}' is below zero. Give the direction in side.")
    return lots if lots != lots.to_integral_value() else lots.to_integral_value()


def _time(text: str) -> datetime | None:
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
    number = _lots(row, field) if term.kind == "lots" else row.number(field)
    return show(number) if number or field not in _NONE_IF_ZERO else ""


def _terms(row: Row, terms: list[Term]) -> Message:
    found: Message = {"quantity": show(_lots(row))} if row.text("quantity") else {}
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


def _order(row: Row, terms: list[Term], expiry: Message) -> Message:
    lasting = row.choice("time_in_force", TIMES_IN_FORCE)
    is_dated = lasting == "gtd" and bool(expiry)
    request: Message = {"op": "submit", "side": row.side("side")}
    request |= _terms(row, terms) | (expiry if is_dated else {})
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


class _Reader:
    def __init__(self, table: Table, options: AuditOptions, tally: Tally) -> None:
        self._terms = [term for term in _OWN_COLUMNS if term.field in table and term.kind != "time"]
        self._unread_times: set[str] = set()  # columns
        self.reads_time = "expires" in table  # nothing else depends on it, so it may then be in any form
        self.assembler = Assembler(Auditor(tally, options), remainders_go_unsaid=True)
        self._tally = tally
        named = [symbol for symbol in options.contracts if symbol != EVERY_SYMBOL]
        self._symbol = named[0] if len(named) == 1 else ""  # of the latest row that had one

    def read(self, row: Row) -> None:
        event, assembler = row.choice("event", EVENTS), self.assembler
        if event == "reject":
            self._tally.pass_over("refused requests", row.line)
            return
        assembler.time = self._time(row, "time") if self.reads_time else None
        if event in ("call", "uncross"):
            self._symbol = _name(row, "symbol") if "symbol" in row.table else self._symbol
            assembler.request(row.line, {"op": event, "symbol": self._symbol})
            return
        name = _name(row, "order")
        place = assembler.place_of(name) if event != "order" else None
        if row.text("symbol") or (event == "order" and "symbol" in row.table):
            self._symbol = _name(row, "symbol")
        symbol = row.text("symbol") or (place[0] if place else self._symbol)
        if event == "order":
            order = _order(row, self._terms, self._expiry(row)) | {"id": name, "symbol": symbol}
            price = order.pop("price", None) if order["type"] == "pegged" else None  # the one that it took
            assembler.request(row.line, order)
            if price is not None:
                assembler.changed(row.line, symbol, {"event": "repriced", "id": name, "price": price})
        elif event == "revise":
            if not (changes := _terms(row, _REVISABLE)) and not row.text("stop_price") and not row.text("expires"):
                raise row.error("a revision needs a price, a quantity or a visible quantity.")
            changes |= self._expiry(row)
            assembler.request(row.line, {"op": "revise", "id": name, "symbol": symbol} | changes)
        elif event == "fill":
            self._fill(row, name, symbol, place[1] if place else None)
        elif event == "reduce":
            assembler.changed(row.line, symbol, {"event": "reduced", "id": name, "quantity": show(_lots(row))})
        elif event == "reprice":
            assembler.changed(row.line, symbol, {"event": "repriced", "id": name, "price": show(row.number("price"))})
        else:
            ending = {"event": "expired" if event == "expire" else "cancelled", "id": name}
            ending |= {"quantity": show(_lots(row))} if row.text("quantity") else {}
            assembler.ended(row.line, symbol, ending, is_caused=event == "kill")

    def _time(self, row: Row, column: str) -> datetime | None:
        """Only expiries depend on these, so the rest is still judged without them."""
        if not (text := row.text(column)):
            return None
        if (moment := _time(text)) is None and column not in self._unread_times:
            self._unread_times.add(column)
            self._tally.notes.append(
                f"Line {row.line}: {column} '{text[:40]}' is not a date and time such as 2013-08-05T14:00:00.5Z. "
                "Expiries are not judged by such cells."
            )
        return moment

    def _expiry(self, row: Row) -> Message:
        return {"expires": show_time(moment)} if (moment := self._time(row, "expires")) else {}

    def _fill(self, row: Row, name: str, symbol: str, side: str | None) -> None:
        price, lots = row.number("price"), _lots(row)
        if row.text("side"):
            if side not in (None, row.side("side")):
                raise row.error(f"side is '{row.text('side')}', but order {name} is to {side}.")
            side = row.side("side")
        other = _name(row, "against") if row.text("against") else None
        if side is None and other and (opposite := self.assembler.place_of(other)):
            side = OPPOSITE[opposite[1]]
        side = side or self.assembler.passive_side(symbol) or "buy"  # between unknown orders it makes no difference
        if other is None:
            self.assembler.fill(row.line, Fill(name, symbol, side, price, lots))
        else:
            trade = {"event": "trade", side: name, OPPOSITE[side]: other, "price": show(price), "quantity": show(lots)}
            self.assembler.trade(row.line, symbol, trade)


def audit_csv(lines: Lines, options: AuditOptions, tally: Tally, on_block: Callable[[], None]) -> None:
    in_parts = any(shelf().contracts[name].lot % 1 for name in options.contracts.values())
    in_parts = in_parts or bool(Decimal(options.settings.get("lot", 1)) % 1)
    table = Table(lines, with_fractions(COLUMNS) if in_parts else COLUMNS, options.table)
    reader = _Reader(table, options, tally)
    read = [at for name, at in table.places.items() if name != "time" or reader.reads_time]
    if unread := [cell for at, cell in enumerate(table.header.cells) if cell and at not in read]:
        tally.notes.append(f"Columns not read: {', '.join(cell[:40] for cell in unread[:20])}.")
    for count, row in enumerate(table):
        try:
            reader.read(row)
        except TooManyFills as error:
            raise row.error(str(error)) from None
        if not count % 1000:
            on_block()
    reader.assembler.flush()
