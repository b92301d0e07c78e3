"""An engine's own log, a row for each order, cancel, revision and fill, in the order that it dealt with them."""

from collections import Counter
from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from functools import lru_cache

from matchproof.audit.assembling import Assembler, TooManyFills
from matchproof.audit.auditor import REMEMBERED, Auditor
from matchproof.audit.columns import (
    COLUMNS,
    EVENTS,
    OWN_COLUMNS,
    REVISABLE,
    lots_in,
    moment_in,
    name_in,
    order_in,
    rounded_by_a_spreadsheet,
    terms_in,
)
from matchproof.audit.findings import Tally
from matchproof.audit.options import EVERY_SYMBOL, AuditOptions
from matchproof.audit.ordering import Ordering
from matchproof.audit.prevention import ASKED, PREVENTED, cause_in
from matchproof.engines.fix.ledger import Fill
from matchproof.inputs import Lines, Row, Table, plain_name, with_fractions
from matchproof.inputs.table import SIDES, Source
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show, show_time
from matchproof.referee.model import OPPOSITE
from matchproof.rulebook.library import shelf
from matchproof.rulebook.term import Term

_EXACT_DIGITS = 15  # of a number in a spreadsheet


@lru_cache(maxsize=1024)
def _terms_of(table: Source) -> list[Term]:
    return [term for term in OWN_COLUMNS if term.field in table and term.kind != "time"]


def _first_given(row: Row, *columns: str) -> str:
    """The last, if all are blank."""
    return next((each for each in columns if row.text(each)), columns[-1])


class Reader:
    def __init__(self, lines: Lines, options: AuditOptions, tally: Tally) -> None:
        self._unread_times: set[str] = set()  # columns
        self._has_expiries = False  # nothing else depends on the time, so until then it may be in any form
        self._assembler = Assembler(Auditor(tally, options), remainders_go_unsaid=True)
        self._tally, self._ordering = tally, Ordering(lines)
        self._events = EVENTS | {plain_name(word): meaning for word, meaning in options.events.items()}
        named = [symbol for symbol in options.contracts if symbol != EVERY_SYMBOL]
        self._symbol = named[0] if len(named) == 1 else ""  # of the latest row that had one
        self._half_told: Counter[tuple[object, ...]] = Counter()  # trades whose other side may yet have a row
        self._first_ids: dict[str, str] = {}  # of the orders that a revision has given a new one
        self._most_ids = REMEMBERED
        self._has_trade_rows = False  # which name both orders, and are neither's own

    def read(self, row: Row) -> None:
        try:
            self._read(row)
        except TooManyFills as error:
            raise row.error(str(error)) from None

    def finish(self) -> None:
        self._ordering.check()
        self._assembler.flush()

    def _event(self, row: Row) -> str:
        word = row.required("event")
        if meaning := self._events.get(word.lower()) or self._events.get(plain_name(word)):
            return meaning
        raise row.error(
            f"event '{word[:40]}' is none of {', '.join(sorted(set(EVENTS.values())))}. "
            "Say which it is under [events] in matchproof.toml."
        )

    def _read(self, row: Row) -> None:
        event, assembler = self._event(row), self._assembler
        assembler.stamp = row.text("time")
        if self._ordering.is_unsettled:
            self._ordering.note_time(row.text("seq") or assembler.stamp)
        if event in ("reject", "ignore"):
            self._tally.pass_over("refused requests" if event == "reject" else "rows of other events", row.line)
            return
        self._has_expiries |= "expires" in row.table
        assembler.time = self._time(row, "time") if self._has_expiries else None
        if event in ("call", "uncross"):
            self._symbol = name_in(row, "symbol") if "symbol" in row.table else self._symbol
            assembler.request(row.line, {"op": event, "symbol": self._symbol})
        elif event == "fill":
            self._fill(row)
        elif event == "order" or (event == "rest" and not assembler.place_of(self._name(row, "order"))):
            self._order(row, name_in(row, "order"))
        elif event != "rest":
            self._change(row, event, self._name(row, _first_given(row, "former_order", "order")))

    def _name(self, row: Row, column: str) -> str:
        """An order goes by its first id."""
        name = name_in(row, column)
        return self._first_ids.get(name, name)

    def _rename(self, first: str, latest: str) -> None:
        if latest != first:
            self._first_ids[latest] = first
        if len(self._first_ids) > self._most_ids:
            self._first_ids = {new: old for new, old in self._first_ids.items() if self._assembler.place_of(old)}
            self._most_ids = 2 * len(self._first_ids) + REMEMBERED

    def _place(self, row: Row, *names: str) -> tuple[str, str | None]:
        """The symbol, and the side of the first order if any of them is known. A second is opposite to it."""
        places = [self._assembler.place_of(name) for name in names]
        for name, place in zip(names, places, strict=True) if self._ordering.is_unsettled else ():
            self._ordering.note_order(name, arrives=False, is_known=place is not None)
        if row.text("symbol"):
            self._symbol = name_in(row, "symbol")
        known = next(filter(None, places), None)
        side = known and (known[1] if places[0] else OPPOSITE[known[1]])
        return row.text("symbol") or (known[0] if known else self._symbol), side

    def _order(self, row: Row, name: str) -> None:
        assembler = self._assembler
        self._symbol = name_in(row, "symbol") if "symbol" in row.table else self._symbol
        if len(name) > _EXACT_DIGITS and name.isdigit() and not int(name[_EXACT_DIGITS:]) and assembler.place_of(name):
            raise rounded_by_a_spreadsheet(row, name)
        self._first_ids.pop(name, None)
        self._ordering.note_order(name, arrives=True, is_known=False)
        self._half_told.clear()
        order = order_in(row, _terms_of(row.table), self._expiry(row)) | {"id": name, "symbol": self._symbol}
        price = order.pop("price", None) if order["type"] == "pegged" else None  # the one that it took
        assembler.request(row.line, order)
        if price is not None:
            assembler.changed(row.line, self._symbol, {"event": "repriced", "id": name, "price": price})

    def _change(self, row: Row, event: str, name: str) -> None:
        assembler, (symbol, _) = self._assembler, self._place(row, name)
        cause = cause_in(row.text("reason") or row.text("event"))
        if event == "revise" and self._is_a_decrement(row, name, symbol, cause):
            return
        if event == "revise":
            self._rename(name, row.text("new_order") or row.text("order"))
            assembler.request(row.line, {"op": "revise", "id": name, "symbol": symbol} | self._revision(row))
        elif event == "reduce":
            assembler.changed(row.line, symbol, {"event": "reduced", "id": name, "quantity": show(lots_in(row))})
        elif event == "reprice":
            assembler.changed(row.line, symbol, {"event": "repriced", "id": name, "price": show(row.number("price"))})
        else:
            ending = {"event": "expired" if event == "expire" else "cancelled", "id": name}
            # Beside `leaves`, a quantity may be the order's first. And a log may give 0 for what has ended.
            if row.text(column := _first_given(row, "leaves", "quantity")) and (
                lots_in(row, column) or column != "leaves"
            ):
                ending["quantity"] = show(lots_in(row, column))
            assembler.ended(row.line, symbol, ending, is_caused=event == "kill", cause=cause)

    def _is_a_decrement(self, row: Row, name: str, symbol: str, cause: str) -> bool:
        """If so, it has been passed on as one."""
        size, price = _first_given(row, "leaves", "new_quantity", "quantity"), _first_given(row, "new_price", "price")
        if not row.text(size) or cause == ASKED:
            return False
        told = row.number(price) if row.text(price) else None
        may_be = cause == PREVENTED or self._assembler.may_be_decremented(symbol, name, told)
        return may_be and self._assembler.reduced_to(row.line, symbol, name, lots_in(row, size))

    def _revision(self, row: Row) -> Message:
        changes = terms_in(row, REVISABLE)
        if row.text(column := _first_given(row, "leaves", "new_quantity")):
            changes["quantity"] = show(lots_in(row, column))
        if row.text("new_price"):
            changes["price"] = show(row.number("new_price"))
        if not changes and not row.text("stop_price") and not row.text("expires"):
            raise row.error("a revision needs a price, a quantity or a visible quantity.")
        self._half_told.clear()
        return changes | self._expiry(row)

    def _time(self, row: Row, column: str) -> datetime | None:
        """Only expiries depend on these, so the rest is still judged without them."""
        if not (text := row.text(column)):
            return None
        if (moment := moment_in(text)) is None and column not in self._unread_times:
            self._unread_times.add(column)
            self._tally.notes.append(
                f"Line {row.line}: {column} '{text[:40]}' is not a date and time such as 2013-08-05T14:00:00.5Z. "
                "Expiries are not judged by such cells."
            )
        return moment

    def _expiry(self, row: Row) -> Message:
        return {"expires": show_time(moment)} if (moment := self._time(row, "expires")) else {}

    def _parties(self, row: Row) -> tuple[list[str], str | None]:
        """The one or two orders of a fill, the row's own first. With the first's side, if the row is sure of it."""
        for columns, side in ((("buyer", "seller"), "buy"), (("taker", "maker"), None)):
            pair = [name_in(row, each) for each in columns if row.text(each)]
            if len(pair) == 2 and pair[0] != pair[1] and not (row.text("against") and row.text("order")):
                if row.text("order") == pair[1]:
                    return pair[::-1], side and OPPOSITE[side]
                self._has_trade_rows |= row.text("order") != pair[0]
                return pair, side
        if not row.text("order"):
            raise row.error("a fill names its order, or else a maker and a taker.")
        names = [name_in(row, "order"), *([name_in(row, "against")] if row.text("against") else [])]
        return names, row.side("side") if row.text("side") else None

    def _fill(self, row: Row) -> None:
        names, said = self._parties(row)
        names = [self._first_ids.get(each, each) for each in names]
        symbol, side = self._place(row, *names)
        if said and side not in (None, said) and self._assembler.place_of(names[0]):
            raise row.error(f"side is '{row.text('side') or said}', but order {names[0]} is to {side}.")
        # Between unknown orders the side makes no difference.
        side = said or side or SIDES.get(row.text("side").lower()) or self._assembler.passive_side(symbol) or "buy"
        if len(names) == 1 and self._has_trade_rows:
            self._tally.pass_over("second rows for one trade", row.line)
            return
        price = row.number(_first_given(row, "fill_price", "price"))
        lots = lots_in(row, _first_given(row, "fill_quantity", "quantity"))
        if len(names) == 1:
            self._assembler.fill(row.line, Fill(names[0], symbol, side, price, lots))
        elif self._is_told_again(names, row.text("trade"), price, lots):
            self._tally.pass_over("second rows for one trade", row.line)
        else:
            trade = {"event": "trade", side: names[0], OPPOSITE[side]: names[1]}
            self._assembler.trade(row.line, symbol, trade | {"price": show(price), "quantity": show(lots)})

    def _is_told_again(self, names: list[str], trade: str, price: Decimal, lots: Decimal) -> bool:
        """Each side may have a row that names the other. A trade's id, if it has one, may be that row's own."""
        for key in [(*names[::-1], price, lots), *[(trade, *sorted(names), price, lots)] * bool(trade)]:
            if self._half_told[key]:
                self._half_told[key] -= 1
                return True
        self._half_told.update([(*names, price, lots), *[(trade, *sorted(names), price, lots)] * bool(trade)])
        return False


def audit_csv(lines: Lines, options: AuditOptions, tally: Tally, on_block: Callable[[], None]) -> None:
    in_parts = any(shelf().contracts[name].lot % 1 for name in options.contracts.values())
    in_parts = in_parts or bool(Decimal(options.settings.get("lot", 1)) % 1)
    table = Table(lines, with_fractions(COLUMNS) if in_parts else COLUMNS, options.table)
    reader = Reader(lines, options, tally)
    if table.unread:
        tally.notes.append(f"Columns not read: {', '.join(cell[:40] for cell in table.unread[:20])}.")
    for count, row in enumerate(table):
        reader.read(row)
        if not count % 1000:
            on_block()
    reader.finish()
