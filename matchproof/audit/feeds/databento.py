"""Databento's order-by-order data. A trade and its fills change nothing: the same event's later records do."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from matchproof.audit import reasons
from matchproof.audit.feeds.book import BUY, SELL, Book, Name
from matchproof.audit.feeds.databento_text import NO_PRICE, PRICE_PLACES, TextRecords
from matchproof.audit.feeds.dbn import MAGIC, Dbn
from matchproof.audit.feeds.judge import Judge
from matchproof.audit.feeds.turns import Fill, Trade
from matchproof.audit.findings import Tally
from matchproof.audit.options import AuditOptions
from matchproof.audit.ordering import time_in_words
from matchproof.audit.wording import scaled_price
from matchproof.inputs import Lines

ADD, CANCEL, MODIFY, CLEAR, TRADE, FILL = b"ACMRTF"
SIDES = {ord("B"): BUY, ord("A"): SELL}
LAST, NOT_AN_ORDER, SNAPSHOT, BAD_BOOK = 128, 64 | 16, 32, 4  # flags
_OF_A_TRADE, _USUAL, _UNUSUAL = frozenset(b"TF"), frozenset(b"ACMTF"), NOT_AN_ORDER | SNAPSHOT | BAD_BOOK
GLOBEX, NASDAQS = "1", ("2", "3", "4")  # publishers
LONGEST_EVENT = 200_000  # records
Entry = tuple[int, Any, Name, int, int, int, int, int]  # line, time, order, price, size, flags, action and side


class _Instrument:
    __slots__ = ("book", "event", "publisher")

    def __init__(self, book: Book, publisher: str) -> None:
        self.book, self.publisher = book, publisher
        self.event: list[Entry] = []  # from its first trade on, until it is whole


def _modify(book: Book, name: Name, side: int, price: int, size: int) -> None:
    """A new price or a larger size goes to the back. A change that does not show, as of account, may do so too."""
    order = book.orders.get(name)
    if not size or price == NO_PRICE or not side:
        if order:
            book.remove(order)
    elif order is None:
        book.add(name, side, price, size).earliest = 0
        book.is_whole = False
    elif price * side != order.rank or side != order.side or size > order.remaining:
        book.add(name, side, price, size)
    elif size < order.remaining:
        book.reduce(order, order.remaining - size)
    else:
        book.doubt(order)


class _Event:
    """One instrument's records, from a trade to the end of its event."""

    def __init__(self, judge: Judge, instrument: _Instrument) -> None:
        self._judge, self._book, self._publisher = judge, instrument.book, instrument.publisher
        self._entries = instrument.event
        self._taken: dict[Name, int] = {}  # by fills, of which the cancel or modification has yet to come
        self._trade: Trade | None = None
        self._head: Entry | None = None  # the record of the trade itself
        self._withdrawn, self._unchanged = self._look_ahead()

    def _look_ahead(self) -> tuple[set[Name], set[Name]]:
        """The orders that go or move for some reason but a fill, and those whose fills change nothing."""
        orders, withdrawn, changed = self._book.orders, set(), set()
        filled: dict[Name, int] = {}
        for _, _, name, price, size, _, action, _ in self._entries:
            if action == FILL:
                filled[name] = filled.get(name, 0) + size
            elif action == TRADE:
                withdrawn.add(name)  # an order that was resting, and has been moved to meet another
            elif action in (CANCEL, MODIFY) and (order := orders.get(name)):
                changed.add(name)
                is_gone = size >= order.remaining if action == CANCEL else not size or price * order.side != order.rank
                if is_gone and filled.get(name, 0) < order.remaining:
                    withdrawn.add(name)
        return withdrawn & changed, filled.keys() - changed

    def play(self) -> None:
        book, taken = self._book, self._taken
        for entry in self._entries:
            _, _, name, price, size, _, action, letter = entry
            if action == FILL:
                self._fill(entry)
                continue
            self._end_trade()
            order, side = book.orders.get(name), SIDES.get(letter, 0)
            if action == TRADE:
                self._head = entry
            elif action == CANCEL:
                owed = taken.pop(name, 0)
                if order and size > owed:
                    book.reduce(order, size - owed)
            elif action == MODIFY and taken.pop(name, 0) and size and side:
                self._refill(name, side, price, size)
            elif action == MODIFY:
                _modify(book, name, side, price, size)
            elif action == ADD and side and size and price != NO_PRICE:
                book.add(name, side, price, size)
        self._end_trade()

    def _refill(self, name: Name, side: int, price: int, size: int) -> None:
        """What shows of an order after its fills. An iceberg that is topped up in mid-slice may keep its place."""
        order = self._book.orders.get(name)
        if order is None or order.rank != price * side:
            self._book.add(name, side, price, size)
        elif size > order.remaining:
            self._book.add(name, side, price, size).earliest = order.earliest
        elif size < order.remaining:
            self._book.reduce(order, order.remaining - size)

    def _fill(self, entry: Entry) -> None:
        line, time, name, price, size, _, _, side = entry
        if self._head and side in SIDES and (side == self._head[7] or name == self._head[2]):
            self._judge.tally.pass_over("fills of the order that arrived", line)
            return
        if self._trade is None:
            self._trade = Trade(partial(time_in_words, time), is_in_order=False)
        if side not in SIDES:
            self._trade.excuse = reasons.AUCTION
        self._trade.fills.append(Fill(line, name, price, size))

    def _end_trade(self) -> None:
        trade, head, book = self._trade, self._head, self._book
        self._trade = self._head = None
        if trade is None:
            if head:
                self._judge.tally.pass_over("trades with no order that shows, such as a hidden or implied one", head[0])
            return
        trade.withdrawn, trade.unchanged, trade.spent = self._withdrawn, self._unchanged, self._taken
        trade.ranks_by_number = self._publisher in NASDAQS
        trade.prices_are_sure = self._publisher == GLOBEX and head is not None and head[7] in SIDES
        if head and head[4] > sum(each.lots for each in trade.fills):
            trade.shares_excuse = reasons.IMPLIED
        known = [each for each in trade.fills if each.id in book.orders and each.id not in self._unchanged]
        self._judge.trade(book, trade)
        for fill in known:
            self._taken[fill.id] = self._taken.get(fill.id, 0) + fill.lots


class _Reader:
    def __init__(self, lines: Lines, options: AuditOptions, tally: Tally, symbols: Mapping[Any, str]) -> None:
        self._lines, self._tally, self._symbols = lines, tally, symbols
        self._judge = Judge(options, tally, partial(scaled_price, places=PRICE_PLACES))
        self._instruments: dict[tuple[Any, Any], _Instrument] = {}
        self._marks_last = False

    def _instrument(self, publisher: Any, number: Any) -> _Instrument:
        if (publisher, number) not in self._instruments:
            book = self._judge.new_book(self._symbols.get(number) or str(number))
            self._instruments[publisher, number] = _Instrument(book, str(publisher))
        return self._instruments[publisher, number]

    def _end_event(self, instrument: _Instrument) -> None:
        if instrument.event:
            _Event(self._judge, instrument).play()
            instrument.event.clear()

    def _give_up_event(self, instrument: _Instrument, reason: str) -> None:
        for entry in instrument.event:
            if entry[6] == FILL:
                self._tally.cannot_judge(reason, entry[0], trades=True)
        instrument.event.clear()

    def _hold(self, instrument: _Instrument, entry: Entry) -> bool:
        """Whether a record belongs to an event with a trade. Some publishers mark every record as the last."""
        event, (_, time, _, _, _, flags, action, _) = instrument.event, entry
        if event and time != event[-1][1] and (event[-1][5] & LAST or not self._marks_last):
            self._end_event(instrument)
        if not event and action not in _OF_A_TRADE:
            return False
        event.append(entry)
        if (flags & LAST and action not in _OF_A_TRADE) or len(event) > LONGEST_EVENT:
            self._end_event(instrument)
        return True

    def _is_set_aside(self, instrument: _Instrument, line: int, flags: int, action: int) -> bool:
        if flags & SNAPSHOT:
            instrument.book.snapshot_until = instrument.book.moment + (action == ADD)
        if flags & NOT_AN_ORDER:
            self._tally.pass_over("records of a whole price, not of one order", line)
        elif action == CLEAR or flags & BAD_BOOK:
            if flags & BAD_BOOK:
                self._give_up_event(instrument, reasons.GAP)
            self._end_event(instrument)
            instrument.book.clear(reasons.GAP if flags & BAD_BOOK else "")
            return action == CLEAR
        elif action not in b"ACMTFN":
            raise self._lines.error(
                line, f"the action {chr(action)!r} is none of A, C, M, R, T, F and N.", self._tally.place
            )
        return bool(flags & NOT_AN_ORDER)

    def read(self, records: Iterable[tuple[Any, ...]], first_line: int) -> None:
        held_publisher = held_number = None
        for line, record in enumerate(records, first_line):
            publisher, number, time, name, price, size, flags, action, letter = record
            if number != held_number or publisher != held_publisher:
                if not action:
                    continue
                instrument, held_publisher, held_number = self._instrument(publisher, number), publisher, number
                book, event, orders = instrument.book, instrument.event, instrument.book.orders
            is_usual = action in _USUAL and not flags & _UNUSUAL
            if not is_usual and self._is_set_aside(instrument, line, flags, action):
                continue
            if event or action in _OF_A_TRADE:
                if self._hold(instrument, (line, time, name, price, size, flags, action, letter)):
                    continue
            elif flags & LAST:
                self._marks_last = True
            if action == ADD:
                if letter in SIDES and size > 0 and price != NO_PRICE:
                    book.add(name, SIDES[letter], price, size)
            elif action == CANCEL:
                if name in orders:
                    book.reduce(orders[name], size)
            elif action == MODIFY:
                _modify(book, name, SIDES.get(letter, 0), price, size)

    def finish(self) -> None:
        """The file may end within an event, before the cancels that would explain its fills."""
        for instrument in self._instruments.values():
            if instrument.event and self._marks_last and not instrument.event[-1][5] & LAST:
                self._give_up_event(instrument, reasons.CUT_SHORT)
            else:
                self._end_event(instrument)
        self._judge.finish()


def audit_databento(lines: Lines, options: AuditOptions, tally: Tally, on_block: Callable[[], None]) -> None:
    source = Dbn(lines) if lines.start().startswith(MAGIC) else TextRecords(lines, options.table)
    tally.place, line = "record" if isinstance(source, Dbn) else "line", source.first_line
    reader = _Reader(lines, options, tally, source.symbols)
    for records in source.blocks():
        reader.read(records, line)
        line += len(records)
        on_block()
    reader.finish()
