"""Nasdaq's TotalView-ITCH 5.0, as a file: each message follows two bytes of length."""

from collections.abc import Callable, Iterator
from functools import partial
from struct import Struct

from matchproof.audit import reasons
from matchproof.audit.feeds.book import BUY, SELL, Book, Name, Order
from matchproof.audit.feeds.judge import Judge
from matchproof.audit.feeds.turns import Fill, Trade
from matchproof.audit.findings import Tally
from matchproof.audit.options import AuditOptions
from matchproof.audit.ordering import time_of_day
from matchproof.audit.wording import scaled_price
from matchproof.errors import MatchproofError
from matchproof.inputs import Lines

_LETTERS = b"SRHYLVWKJhAFECXDUPQBINO"
_BYTES = (12, 39, 25, 20, 26, 35, 12, 28, 35, 21, 36, 40, 31, 36, 23, 19, 35, 44, 40, 19, 50, 20, 48)
SIZES = dict(zip(_LETTERS, _BYTES, strict=True))
_ADDS, _EXECUTIONS = frozenset(b"AF"), frozenset(b"EC")
EXECUTE_AT, REDUCE, DELETE, REPLACE, HALT = b"CXDUH"
PRICE_PLACES, LONGEST_MESSAGE, MOST_FILLS = 4, 255, 200_000
_SIDES = {ord("B"): BUY, ord("S"): SELL}
_PASSED_OVER = {ord("P"): "executions of hidden orders", ord("Q"): "auctions", ord("B"): "broken trades"}
# Each is read from its length on.
_ADD = Struct(">13xQBI8sI").unpack_from
_DELETE = Struct(">13xQ").unpack_from
_REDUCE = Struct(">13xQI").unpack_from
_REPLACE = Struct(">13xQQII").unpack_from
_EXECUTE = Struct(">7x6sQI").unpack_from
_OTHER_PRICE = Struct(">33xBI").unpack_from
_HALT = Struct(">13x8sB").unpack_from


def is_itch(start: bytes) -> bool:
    """Some tools leave the lengths as zeros."""
    return len(start) > 2 and start[2] in SIZES and int.from_bytes(start[:2]) in (0, SIZES[start[2]])


def _size_at(data: bytes, at: int, name: str, number: int) -> int:
    length, kind = data[at] << 8 | data[at + 1], data[at + 2]
    size = SIZES.get(kind)
    if size is None and not (chr(kind).isascii() and chr(kind).isalpha() and 0 < length <= LONGEST_MESSAGE):
        raise MatchproofError(f"{name}, message {number}: this is no ITCH 5.0 message. A length may be wrong.")
    if size is not None and length not in (0, size):
        raise MatchproofError(
            f"{name}, message {number}: its length is {length}, but type {chr(kind)} has {size} bytes."
        )
    return size or length


def messages(lines: Lines) -> Iterator[tuple[bytes, list[int]]]:
    """Some bytes, and where in them each whole message has its length."""
    rest, done = b"", 0
    for block in lines.chunks():
        data, at, starts = rest + block, 0, list[int]()
        end = len(data)
        while at + 2 < end:
            size = data[at + 1]
            if data[at] or size != SIZES.get(data[at + 2]):
                size = _size_at(data, at, lines.name, done + len(starts) + 1)
            if at + 2 + size > end:
                break
            starts.append(at)
            at += 2 + size
        rest, done = data[at:], done + len(starts)
        yield data, starts
    if rest.strip(b"\0"):  # a length of zero may mark the end
        raise MatchproofError(f"{lines.name} is cut short: it ends within message {done + 1}.")


class _Reader:
    def __init__(self, lines: Lines, options: AuditOptions, tally: Tally) -> None:
        self._lines, self._tally = lines, tally
        self.judge = Judge(options, tally, partial(scaled_price, places=PRICE_PLACES))
        self._orders: dict[Name, Order] = {}
        self._books: dict[bytes, Book] = {}
        self._halted: set[Book] = set()
        # The arriving order is never shown. Fills of one side in one nanosecond are taken to be one order's.
        self._trade: Trade | None = None
        self._key: tuple[Book, int, bytes] | None = None

    def _book(self, stock: bytes) -> Book:
        if stock not in self._books:
            self._books[stock] = self.judge.new_book(stock.decode("ascii", "backslashreplace").strip(), self._orders)
        return self._books[stock]

    def end_trade(self) -> None:
        if self._trade and self._key:
            self.judge.trade(self._key[0], self._trade)
        self._trade = self._key = None

    def _execute(self, number: int, data: bytes, at: int) -> None:
        time, name, lots = _EXECUTE(data, at)
        if (order := self._orders.get(name)) is None:
            self._tally.cannot_judge(reasons.OLDER, number, trades=True)
            return
        price, excuse = order.rank * order.side, reasons.OUT_OF_HOURS * (order.book in self._halted)
        if data[at + 2] == EXECUTE_AT:
            printable, price = _OTHER_PRICE(data, at)
            excuse = excuse or (reasons.AUCTION if printable == ord("N") else reasons.OTHER_PRICE)
        key, trade = (order.book, order.side, time), self._trade
        if trade is None or key != self._key or excuse != trade.excuse or len(trade.fills) > MOST_FILLS:
            self.end_trade()
            trade = Trade(partial(time_of_day, int.from_bytes(time)), excuse=excuse, ranks_by_number=True)
            self._trade, self._key, trade.has_reserves = trade, key, False
        trade.fills.append(Fill(number, name, price, lots))

    def read(self, data: bytes, starts: list[int], first: int) -> None:
        orders, books = self._orders, self._books
        for number, at in enumerate(starts, first):
            kind = data[at + 2]
            if kind in _EXECUTIONS:
                self._execute(number, data, at)
                continue
            if self._trade:
                self.end_trade()
            if kind in _ADDS:
                name, side, lots, stock, price = _ADD(data, at)
                if side not in _SIDES:
                    raise self._lines.error(number, f"the side {chr(side)!r} is neither B nor S.", "message")
                if lots:
                    (books.get(stock) or self._book(stock)).add(name, _SIDES[side], price, lots)
            elif kind == DELETE:
                if order := orders.get(_DELETE(data, at)[0]):
                    order.book.remove(order)
            elif kind == REPLACE:
                old, name, lots, price = _REPLACE(data, at)
                if order := orders.get(old):
                    order.book.remove(order)
                    if lots:
                        order.book.add(name, order.side, price, lots)
            elif kind == REDUCE:
                name, lots = _REDUCE(data, at)
                if order := orders.get(name):
                    order.book.reduce(order, lots)
            elif kind == HALT:
                stock, state = _HALT(data, at)
                (self._halted.discard if state == ord("T") else self._halted.add)(self._book(stock))
            elif kind in _PASSED_OVER:
                self._tally.pass_over(_PASSED_OVER[kind], number)


def audit_itch(lines: Lines, options: AuditOptions, tally: Tally, on_block: Callable[[], None]) -> None:
    reader, number, tally.place = _Reader(lines, options, tally), 1, "message"
    for data, starts in messages(lines):
        reader.read(data, starts, number)
        number += len(starts)
        on_block()
    reader.end_trade()
    reader.judge.finish()
