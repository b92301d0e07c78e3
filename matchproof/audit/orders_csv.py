"""A CSV file of orders and fills, a row for each, in the order that the engine dealt with them."""

from collections.abc import Callable
from decimal import Decimal
from typing import Literal

from matchproof.audit.assembling import Assembler, TooManyFills
from matchproof.audit.auditor import Auditor
from matchproof.audit.findings import Tally
from matchproof.audit.options import EVERY_SYMBOL, AuditOptions
from matchproof.engines.fix.ledger import Fill
from matchproof.inputs import Column, Lines, Row, Table, with_fractions
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show
from matchproof.referee.model import OPPOSITE
from matchproof.rulebook.library import shelf
from matchproof.rulebook.terms import TERMS

LONGEST_ID = 200  # characters
_COLUMN_KINDS: dict[str, Literal["text", "number", "lots"]] = {"text": "text", "price": "number", "lots": "lots"}
_OWN_COLUMNS = [term for term in TERMS if term.csv is not None and term.field != "time_in_force"]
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
    *(Column(term.field, term.csv or (), required=False, kind=_COLUMN_KINDS[term.kind]) for term in _OWN_COLUMNS),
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
)
TYPES = _words(limit="lmt l", market="mkt m", stop="stopmarket stoplimit marketonopen moo other") | {"": "limit"}
TIMES_IN_FORCE = _words(
    **{str(term.value): " ".join(term.csv or ()) for term in TERMS if term.field == "time_in_force"}
) | {"": "day"}


def _name(row: Row, column: str) -> str:
    if len(name := row.required(column)) > LONGEST_ID:
        raise row.error(f"{column} is over the limit of {LONGEST_ID} characters.")
    return name


def _lots(row: Row, column: str = "quantity") -> Decimal:
    """Halves are real: two orders may split an odd number of lots."""
    if (lots := row.number(column)) < 0:
        raise row.error(f"{column} '{row.text(column)}' is below zero. Give the direction in side.")
    return lots if lots != lots.to_integral_value() else lots.to_integral_value()


def _numbers(row: Row) -> Message:
    sizes = ["quantity", *(term.field for term in _OWN_COLUMNS if term.kind == "lots")]
    prices = ["price", *(term.field for term in _OWN_COLUMNS if term.kind == "price")]
    found = {name: show(_lots(row, name)) for name in sizes if row.text(name)}
    return found | {name: show(row.number(name)) for name in prices if row.text(name)}


def _order(row: Row) -> Message:
    request: Message = {"op": "submit", "side": row.side("side"), "type": row.choice("type", TYPES)}
    row.required("quantity")
    if request["type"] == "limit" and not row.text("price"):
        raise row.error("price is blank. For a market order, write market in a column headed type.")
    request |= _numbers(row) | {"time_in_force": row.choice("time_in_force", TIMES_IN_FORCE)}
    if request["type"] == "market":
        request.pop("price", None)
    if request["time_in_force"] == "day":
        del request["time_in_force"]
    for term in (each for each in _OWN_COLUMNS if each.kind == "text"):
        if value := row.flag(term.field) if term.value is True else row.text(term.field):
            request[term.field] = value
    return request


class _Reader:
    def __init__(self, options: AuditOptions, tally: Tally) -> None:
        self.assembler = Assembler(Auditor(tally, options), remainders_go_unsaid=True)
        self._tally = tally
        named = [symbol for symbol in options.contracts if symbol != EVERY_SYMBOL]
        self._symbol = named[0] if len(named) == 1 else ""  # of the latest row that had one

    def read(self, row: Row) -> None:
        event, assembler = row.choice("event", EVENTS), self.assembler
        if event == "reject":
            self._tally.pass_over("refused requests", row.line)
            return
        name = _name(row, "order")
        place = assembler.place_of(name) if event != "order" else None
        if row.text("symbol") or (event == "order" and "symbol" in row.table):
            self._symbol = _name(row, "symbol")
        symbol = row.text("symbol") or (place[0] if place else self._symbol)
        if event == "order":
            assembler.request(row.line, _order(row) | {"id": name, "symbol": symbol})
        elif event == "revise":
            if not (changes := _numbers(row)):
                raise row.error("a revision needs a price, a quantity or a visible quantity.")
            assembler.request(row.line, {"op": "revise", "id": name, "symbol": symbol} | changes)
        elif event == "fill":
            self._fill(row, name, symbol, place[1] if place else None)
        else:
            ending = {"event": "cancelled" if event == "cancel" else "expired", "id": name}
            assembler.ended(
                row.line, symbol, ending | {"quantity": show(_lots(row))} if row.text("quantity") else ending
            )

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
    table, reader = (
        Table(lines, with_fractions(COLUMNS) if in_parts else COLUMNS, options.table),
        _Reader(options, tally),
    )
    if table.unread:
        tally.notes.append(f"Columns not read: {', '.join(cell[:40] for cell in table.unread[:20])}.")
    for count, row in enumerate(table):
        try:
            reader.read(row)
        except TooManyFills as error:
            raise row.error(str(error)) from None
        if not count % 1000:
            on_block()
    reader.assembler.flush()
