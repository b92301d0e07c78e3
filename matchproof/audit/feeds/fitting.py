"""Which ways of sharing a price would give a feed's fills."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import product

from matchproof.protocol.values import Quantity
from matchproof.referee.contenders import among_contenders
from matchproof.referee.model import Level, Order
from matchproof.referee.step_laws import ShareOut
from matchproof.rulebook.allocation import AllocationStep, first_of
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.figures import Figures
from matchproof.rulebook.library import shelf
from matchproof.text import counted, listed

Steps = tuple[AllocationStep, ...]
MOST_TRADES = 500  # of one symbol
FEWEST_TO_TELL = 5  # trades that price-time does not explain
ONE_MISS_IN = 20  # trades, for reserves and implied orders that the feed does not show
MOST_LINES = 8
_TIME, _TOP, _LEVELING = AllocationStep("time"), AllocationStep("top"), AllocationStep("leveling")
BY_TIME: Steps = (_TIME,)
_PASSES = {1: "pro rata in passes", 2: "time pro rata with exponent 2", 4: "time pro rata with exponent 4"}


def _general(lot: Quantity) -> Iterator[tuple[Steps, str, int]]:
    """Each with its words, and the percentage that goes by time first."""
    for has_top in (False, True):
        top, after = (_TOP,) * has_top, "a top order, then " * has_top
        for least, levels, split in product((1, 2, 3, 5), (False, True), range(0, 100, 10)):
            first = (AllocationStep("time", share=Decimal(split) / 100),) * bool(split)
            shares = AllocationStep("pro-rata", minimum=Decimal(least * lot.numerator) / lot.denominator)
            words = (
                f"{after}{{}}pro rata with a least share of {counted(least, 'lot')}, {'leveling, ' * levels}then time"
            )
            yield (*top, *first, shares, *(_LEVELING,) * levels, _TIME), words, split
        for exponent, words in _PASSES.items():
            yield (*top, AllocationStep("passes", exponent=exponent)), after + words, 0


def _seen_in_a_feed(contract: Contract) -> Steps:
    """Its steps, but for those that need to know whose an order is."""
    return tuple(replace(step, clause="") for step in contract.allocation if step.kind not in ("makers", "group"))


def _flags(contract: Contract) -> str:
    owner = next(each for each in shelf().known if contract in each.contracts)
    return f"--rulebook {owner.name} " * (owner not in shelf().in_use) + f"--contract {contract.name}"


class Fit:
    """For one symbol. A way of sharing is dropped once it has missed too often."""

    def __init__(self, figures: Figures) -> None:
        self._figures = replace(figures, steps=(AllocationStep("passes", exponent=max(_PASSES)),))
        self._general = {steps: (words, split) for steps, words, split in _general(figures.lot)}
        known = (each for each in shelf().contracts.values() if each.lot == figures.lot and not each.functions)
        self._contracts = {each: _seen_in_a_feed(each) for each in known if not first_of("unchecked", each.allocation)}
        self._live = list(dict.fromkeys([*self._general, *self._contracts.values()]))
        self._misses = Counter[Steps]()
        self.trades = 0

    @property
    def is_done(self) -> bool:
        return not self._live or self.trades >= MOST_TRADES

    def observe(self, level: Level, got: dict[str, Quantity], tops: list[Order]) -> None:
        figures, lot, lots = self._figures, self._figures.lot, sum(got.values())
        view = among_contenders(level, figures, [*got, *(each.id for each in tops)], lots)
        if not all(map(figures.is_whole, [*got.values(), *(each.remaining for each in view.orders.values())])):
            self._live = []
            return
        sizes = {name: order.remaining // lot for name, order in view.orders.items()}

        def fits(steps: Steps, top: Order | None) -> bool:
            name, had = (top.id, top.filled // lot) if top else (None, 0)
            price = ShareOut(figures, lots // lot, dict(sizes), {}, name, had)
            price.left_out = view.left_out // lot
            price.work(steps)
            return all(price.got[name] * lot == each for name, each in got.items())

        self.trades += 1
        for steps in dict.fromkeys([BY_TIME, *self._live]):
            self._misses[steps] += not any(fits(steps, top) for top in [None, *tops * bool(first_of("top", steps))])
        allowed = 2 + self.trades // ONE_MISS_IN
        self._live = [steps for steps in self._live if self._misses[steps] <= allowed]

    @property
    def _best(self) -> list[Steps]:
        fewest = min((self._misses[steps] for steps in self._live), default=0)
        return [each for each in self._live if self._misses[each] == fewest <= self.trades // ONE_MISS_IN]

    @property
    def shows_sharing(self) -> bool:
        """Whether some way of sharing explains what price-time does not."""
        return any(self._misses[BY_TIME] - self._misses[each] >= FEWEST_TO_TELL for each in self._best)

    def notes(self, symbol: str) -> list[str]:
        best, trades = self._best, counted(self.trades, "trade")
        if not self.trades:
            return []
        if not best:
            return [f"No algorithm that Matchproof knows fits the fills of {symbol}, where orders shared a price."]
        fitted, by_time = (self.trades - self._misses[each] for each in (best[0], BY_TIME))
        splits = defaultdict(list)
        for words, split in (self._general[each] for each in best if each in self._general):
            splits[words].append(split)
        ways = [words.format(_split_in_words(each)) for words, each in splits.items()]
        more = [f"and {len(ways) - MOST_LINES} more; a longer feed would tell them apart"] * (len(ways) > MOST_LINES)
        contracts = [_flags(contract) for contract, steps in self._contracts.items() if steps in best]
        return [
            f"In {symbol}, price-time fits {by_time:,} of {trades} that shared a price. Each of these fits {fitted:,}:",
            *(f"  {each}" for each in [*ways[:MOST_LINES], *more]),
            *[f"  the steps of {listed(contracts, MOST_LINES)}"] * bool(contracts),
        ]


def _split_in_words(splits: list[int]) -> str:
    return "" if splits == [0] else f"{' or '.join(map(str, splits))}% by time, "
