"""A scenario's steps laid out for a page, with each table of resting orders as a price ladder."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import groupby

from matchproof.rulebook.checks import Step

_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_BOOK = re.compile(r"these (?P<entered>bids|offers), in order of entry:|the (?P<shown>bids|offers)(?: in (\S+))? are:")
_MARKETS = "these orders rest, market by market:"
_SIDES = {"bid": "bids", "offer": "offers"}
_OTHER_SIDE = {"bids": "offers", "offers": "bids"}
_COLUMNS = {"order", "price", "lots", "hidden", "terms", "market", "side"}


@dataclass(frozen=True)
class Rung:
    side: str  # bids or offers
    order: str
    price: str
    lots: str
    hidden: str = ""
    terms: str = ""
    market: str = ""
    entry: int = 0  # its place in the order of entry, where the table gives one


@dataclass(frozen=True)
class Ladder:
    market: str
    rungs: list[Rung]

    @cached_property
    def sides(self) -> set[str]:
        return {rung.side for rung in self.rungs}

    @property
    def levels(self) -> list[list[Rung]]:
        """Offers over bids, the highest price first; at each price, the front of the queue first."""
        return [*reversed(self._best_first("offers")), *self._best_first("bids")]

    def _best_first(self, side: str) -> list[list[Rung]]:
        rungs = [rung for rung in self.rungs if rung.side == side]
        if all(rung.entry and _NUMBER.fullmatch(rung.price) for rung in rungs):
            rungs.sort(key=lambda rung: Decimal(rung.price), reverse=side == "bids")
        return [list(level) for _, level in groupby(rungs, key=lambda rung: rung.price)]

    @cached_property
    def _largest(self) -> Decimal:
        are_numbers = all(_NUMBER.fullmatch(each.lots) for each in self.rungs)
        return max(Decimal(each.lots) for each in self.rungs) if are_numbers else Decimal(0)

    def depth(self, rung: Rung) -> int:
        """The length of an order's bar, as a percentage of the longest."""
        return max(3, round(100 * Decimal(rung.lots) / self._largest)) if self._largest > 0 else 0


@dataclass
class Passage:
    """One step, or two that give the two sides of a book, with what is drawn under them."""

    steps: list[Step]
    rungs: list[Rung] = field(default_factory=list)

    @property
    def text(self) -> str:
        first = self.steps[0].text
        return re.sub("bids|offers", "bids and offers", first, count=1) if self.steps[1:] else first

    @property
    def ladders(self) -> list[Ladder]:
        ladders: dict[str, Ladder] = {}
        for rung in self.rungs:
            ladders.setdefault(rung.market, Ladder(rung.market, [])).rungs.append(rung)
        return list(ladders.values())

    def is_other_side_of(self, step: Step) -> bool:
        other = re.sub("bids|offers", lambda side: _OTHER_SIDE[side[0]], self.steps[0].text)
        return len(self.steps) == 1 and bool(self.rungs) and other == step.text != _MARKETS


def _rungs(step: Step, entered_before: int = 0) -> list[Rung]:
    """Nothing unless a ladder would say all that the table does."""
    book = _BOOK.fullmatch(step.text)
    if not step.table or not (book or step.text == _MARKETS):
        return []
    header, *body = step.table
    if not {"order", "price", "lots"} <= set(header) <= _COLUMNS:
        return []
    in_order_of_entry = not (book and book["shown"])
    rungs = []
    for place, cells in enumerate(body, start=entered_before + 1):
        row = dict(zip(header, cells, strict=True))
        side = _SIDES.get(row.pop("side", ""), "") or (book and (book["entered"] or book["shown"]))
        if not side:
            return []
        rungs.append(Rung(side, entry=place * in_order_of_entry, **row))
    prices = {rung.price for rung in rungs}
    sortable = len(prices) == 1 or all(map(_NUMBER.fullmatch, prices))
    return rungs if sortable or not in_order_of_entry else []


def drawn(steps: Sequence[Step]) -> list[Passage]:
    passages: list[Passage] = []
    for step in steps:
        last = passages[-1] if passages else None
        if last and last.is_other_side_of(step) and (rungs := _rungs(step, len(last.rungs))):
            last.steps.append(step)
            last.rungs += rungs
        else:
            passages.append(Passage([step], _rungs(step)))
    return passages


def blanks(text: str) -> Iterator[tuple[str, bool]]:
    """The parts of a text, and whether each names a column of an outline's Examples."""
    for place, part in enumerate(re.split(r"<([^<>]+)>", text)):
        if part:
            yield part, place % 2 == 1


def is_figure(column: Sequence[str]) -> bool:
    """Whether some cells are all numbers or blanks, and so go to the right of their column."""
    return any(map(_NUMBER.fullmatch, column)) and all(
        _NUMBER.fullmatch(cell) or cell[:1] in ("", "<") for cell in column
    )
