"""A LOBSTER message file: each visible execution must be of the first order at the best price.

The file shows no incoming orders and runs to millions of rows, so it has a small book of its own instead of the
referee's. Orders can appear later than they reached the exchange, so a queue goes by order number.
"""

import re
from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from matchproof.audit import reasons
from matchproof.audit.feeds.book import SIDE_NAMES
from matchproof.audit.findings import Finding, Tally
from matchproof.audit.ladders import Queue, queue_of
from matchproof.audit.lobster_rows import PLAIN_ROW, cells_of, is_heading, read_row
from matchproof.audit.options import AuditOptions
from matchproof.audit.ordering import time_of_day
from matchproof.audit.scenarios import against_resting
from matchproof.audit.wording import scaled_price
from matchproof.errors import MatchproofError
from matchproof.inputs import Lines
from matchproof.inputs.headers import HEADER_WITHIN
from matchproof.inputs.numbers import meanings
from matchproof.rulebook.allocation import is_by_time
from matchproof.rulebook.library import shelf

NEW, REDUCE, DELETE, EXECUTE, HIDDEN, CROSS, HALT = range(1, 8)
RESUMED = 1  # the price of a halt message
OUT_OF_VIEW = "it passed over an order that may have left while outside the file's levels"
_DEPTH_IN_NAME = re.compile(r"_message_[0-9]+\.")


def _price(rank: int, side: int) -> str:
    return scaled_price(rank * side, 4)


@dataclass(slots=True)
class _PassedOver:
    """The findings against one order. They stand once the file shows that it was still there."""

    counts: Counter[str] = field(default_factory=Counter)
    findings: list[Finding] = field(default_factory=list)
    first_line: int = 0


class _Book:
    """A rank is a price times its side, so that the best is the highest on both."""

    def __init__(self, tally: Tally, has_gaps: bool) -> None:
        self.orders: dict[int, list[int]] = {}  # size, rank and side, by number
        self.queues: dict[int, dict[int, list[int]]] = {1: {}, -1: {}}
        self.ranks: dict[int, list[int]] = {1: [], -1: []}
        self.pending: dict[int, _PassedOver] = {}
        self.halted = False
        self.row = ""  # of the execution in hand
        self._drawn: tuple[Finding, list[tuple[int, int]]] | None = None  # with the sides and ranks to draw
        self._tally, self._has_gaps, self._held = tally, has_gaps, 0

    def add(self, line: int, number: int, size: int, rank: int, side: int) -> None:
        if number in self.orders:  # it has come back into view
            self.remove(number)
        facing = self.ranks[-side]
        while facing and facing[-1] + rank >= 0 and not self.halted:
            self._drop_stale(line, -side)
        if not size:
            return
        self.orders[number] = [size, rank, side]
        queue = self.queues[side].get(rank)
        if queue is None:
            self.queues[side][rank] = [number]
            insort(self.ranks[side], rank)
        else:
            insort(queue, number)

    def remove(self, number: int) -> None:
        _, rank, side = self.orders.pop(number)
        queue = self.queues[side][rank]
        if len(queue) > 1:
            del queue[bisect_left(queue, number)]
        else:
            del self.queues[side][rank]
            del self.ranks[side][bisect_left(self.ranks[side], rank)]
        if number in self.pending:
            self.decide(number, stands=True)

    def reduce(self, number: int, size: int) -> None:
        order = self.orders[number]
        order[0] -= size
        if order[0] <= 0:
            self.remove(number)
        elif number in self.pending:
            self.decide(number, stands=True)

    def _drop_stale(self, line: int, side: int) -> None:
        """An order has come to rest across these, so they must have gone without a row to say so."""
        self._has_gaps = True
        for number in list(self.queues[side][self.ranks[side][-1]]):
            if number in self.pending:
                self.decide(number, stands=False)
            self.remove(number)
            self._tally.pass_over("orders that left the book without a row to say so", line)

    def decide(self, number: int, stands: bool) -> None:
        passed, tally = self.pending.pop(number), self._tally
        self._held -= len(passed.findings)
        if not stands:
            tally.cannot_judge(OUT_OF_VIEW, passed.first_line, True, passed.counts.total())
            return
        tally.add_checked(passed.findings, passed.counts)

    def finish(self) -> None:
        for number in list(self.pending):
            self.decide(number, stands=not self._has_gaps)

    def execute(self, line: int, number: int, size: int, price: int) -> None:
        tally = self._tally
        if number not in self.orders:
            tally.cannot_judge(reasons.OLDER, line, trades=True)
            return
        left, rank, side = self.orders[number]
        first = self.queues[side][self.ranks[side][-1]][0]
        if self.halted:
            tally.cannot_judge(reasons.OUT_OF_HOURS, line, trades=True)
        elif price * side == rank and size <= left and first != number:
            self._out_of_turn(line, first, number, size)
        else:
            tally.checked += 1
            tally.trades_checked = True
            if price * side != rank:
                message = f"Order {number} traded at {_price(price, 1)}, which is not its price."
                tally.add(self._finding(line, "FND-trade-price", message, number, number, size, price * side))
            elif size > left:
                message = f"Order {number} traded {size}, but had only {left}."
                tally.add(self._finding(line, "FND-partial", message, number, number, size, rank))
        self.reduce(number, size)
        if self._drawn:
            self._drawn[0].after, self._drawn = self._ladder(*self._drawn), None

    def _out_of_turn(self, line: int, first: int, number: int, size: int) -> None:
        _, rank, side = self.orders[number]
        best, tally = self.orders[first][1], self._tally
        clause = "FND-time" if best == rank else "FND-best-price"
        passed = self.pending.setdefault(first, _PassedOver(first_line=line))
        passed.counts[clause] += 1
        if line in tally.only if tally.only else self._held < tally.most_findings:
            why = "was earlier at that price" if best == rank else f"had the better price of {_price(best, side)}"
            message = f"Order {number} traded at {_price(rank, side)}, though order {first} {why}."
            passed.findings.append(self._finding(line, clause, message, first, number, size, rank))
            self._held += 1

    def _finding(self, line: int, clause: str, message: str, due: int, number: int, size: int, rank: int) -> Finding:
        left, due_rank, side = self.orders[due]
        expected = f"{due} {min(size, left)} at {_price(due_rank, side)}"
        finding = Finding(line, line, (clause,), message, expected, f"{number} {size} at {_price(rank, side)}")
        finding.orders, finding.time = [due, number], _time_in(self.row)
        if self._tally.saving:
            orders = {str(each): self.orders[each] for each in sorted({due, number})}
            resting = [(name, _price(its_rank, side), str(lots)) for name, (lots, its_rank, _) in orders.items()]
            finding.requests = against_resting(SIDE_NAMES[side], resting, str(size))
        if self._tally.will_draw(line, self._held):
            self._drawn = finding, list(dict.fromkeys((side, self.orders[each][1]) for each in (due, number)))
            finding.before = self._ladder(*self._drawn)
        return finding

    def _ladder(self, finding: Finding, places: list[tuple[int, int]]) -> list[Queue]:
        drawn = []
        for side, rank in places:
            if queue := self.queues[side].get(rank):
                named = [each for each in map(int, finding.orders) if self.orders.get(each, [0])[1:] == [rank, side]]
                front, further = (((str(each), str(self.orders[each][0])) for each in some) for some in (queue, named))
                drawn.append(queue_of(SIDE_NAMES[side], _price(rank, side), front, further, len(queue)))
        return drawn


def _time_in(row: str) -> str:
    seconds = [each for each in meanings(cells_of(row)[0]).values() if 0 <= each < 86_400]
    return time_of_day(int(seconds[0] * 10**9)) if seconds else ""


def audit_lobster(lines: Lines, options: AuditOptions, tally: Tally, on_block: Callable[[], None]) -> None:
    if not all(is_by_time(shelf().contracts[name].allocation) for name in options.contracts.values()):
        raise MatchproofError("A LOBSTER file is audited by price and time. Leave out --contract.")
    book = _Book(tally, has_gaps=options.partial or bool(_DEPTH_IN_NAME.search(lines.name)))
    tally.unit = "executions of visible orders"
    orders, plain_row, line, begun = book.orders, PLAIN_ROW.fullmatch, 0, False
    for block in lines.blocks():
        for text in block:
            line += 1
            if found := plain_row(text):
                kind, number, size, price, side = map(int, found.groups())
            else:
                try:
                    if not (cells := cells_of(text)):
                        continue
                    if not begun and line <= HEADER_WITHIN and is_heading(cells):
                        tally.pass_over("lines of title or header", line)
                        continue
                    kind, number, size, price, side = read_row(cells, options.table.decimal)
                except ValueError as error:
                    raise lines.error(line, f"{error}.") from None
            begun = True
            if kind == NEW:
                book.add(line, number, size, price * side, side)
            elif kind == EXECUTE:
                book.row = text
                book.execute(line, number, size, price)
            elif kind > EXECUTE:
                book.halted = price != RESUMED if kind == HALT else book.halted
                tally.pass_over("executions of hidden orders" if kind == HIDDEN else "auctions and halts", line)
            elif number not in orders:
                tally.pass_over("cancels of orders that the file never shows arriving", line)
            elif kind == DELETE:
                book.remove(number)
            else:
                book.reduce(number, size)
        on_block()
    book.finish()
