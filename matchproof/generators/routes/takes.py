"""A take is one more playing of a scenario, by several ways at once. One that fails is shrunk to those that matter."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from matchproof.generators.routes.catalogue import CROWD, ROUTES, WAYS, Way, exceptions
from matchproof.generators.routes.outline import Change, Outline, Turn
from matchproof.generators.settings import Generation
from matchproof.rulebook.capabilities import needed_for
from matchproof.rulebook.checks import Scenario, Step
from matchproof.rulebook.house_rules import RESTING_MARKET
from matchproof.rulebook.library import shelf
from matchproof.rulebook.tags import EXTREME

LEAST_TAKES = 5  # of each written scenario, over all its cases


@dataclass(frozen=True)
class Take:
    plain: Scenario
    changes: tuple[tuple[Way, Change], ...]

    @property
    def ways(self) -> list[Way]:
        return list(dict.fromkeys(way for way, _ in self.changes))

    @property
    def routes(self) -> list[str]:
        return [route for route in ROUTES if any(way.route == route for way in self.ways)]

    def only(self, ways: list[Way]) -> "Take":
        return replace(self, changes=tuple(each for each in self.changes if each[0] in ways))

    def without(self, change: Change) -> "Take":
        return replace(self, changes=tuple(each for each in self.changes if each[1] is not change))

    def scenario(self) -> tuple[Scenario, list[Change | None]]:
        """The scenario as it is taken, and the change that each of its steps comes from."""
        edits = sorted(((edit, change) for _, change in self.changes for edit in change.edits), key=lambda e: e[0].turn)
        placed: list[tuple[Step, Change | None]] = []
        for at, step in enumerate([*self.plain.steps, None]):
            here = [(edit, change) for edit, change in edits if edit.at == at]
            placed += [(each, change) for edit, change in here for each in edit.steps]
            if step is not None and all(edit.turn != Turn.INSTEAD for edit, _ in here):
                placed.append((step, None))
        steps = tuple(step for step, _ in placed)
        for rewrite in (change.rewrite for _, change in self.changes if change.rewrite):
            steps = rewrite(steps)
        needs = self.plain.capabilities.union(*(change.capabilities for _, change in self.changes))
        tags = (*self.plain.tags, *[EXTREME] * any(way.is_extreme for way in self.ways))
        sources = [None] * (len(steps) - len(placed)) + [change for _, change in placed]
        return replace(self.plain, steps=steps, capabilities=needs, tags=tags), sources


def usable_ways(outline: Outline) -> list[Way]:
    """They steer round a clause that is waived or left out."""
    excepted, avoided = exceptions().get(outline.scenario.slug, ()), set(outline.client.waivers.clauses)
    avoided.update(*(shelf().left_out_in(each.contract) for each in outline.instruments))
    ways = (way for way in WAYS if way.name not in excepted and avoided.isdisjoint(way.clauses))
    used = {name for request in outline.requests if request["op"] != "book" for name in needed_for(request)}
    used |= outline.scenario.capabilities & {RESTING_MARKET}  # no request shows it
    ways = (way for way in ways if way.not_with.isdisjoint(used))
    return [way for way in ways if way.suits_a_fixed_market or not outline.client.fixed]


def takes_of(outline: Outline, options: Generation) -> Iterator[Take]:
    scenario, ways = outline.scenario, usable_ways(outline)
    count = 1 if options.target.is_slow else max(options.depth, -(-LEAST_TAKES // scenario.cases))
    is_repeated = scenario.algorithms and scenario.cases > LEAST_TAKES
    if is_repeated and options.depth == 1 and Random(f"{options.seed} {scenario.id}").random() < 0.5:
        return  # it is run in every algorithm and on both sides, so half its cases are enough
    for number in range(count):
        chance = Random(f"{options.seed} {scenario.id} {number}")
        turn, taken_over = number * scenario.cases + scenario.place + options.seed, set[str]()
        found: dict[str, list[Change]] = {}
        for way in chance.sample(ways, len(ways)):
            is_due = chance.random() < way.rate or (not found and way.route != CROWD)
            if (
                is_due
                and taken_over.isdisjoint(way.takes_over)
                and (changes := list(way.changes(outline, chance, turn)))
            ):
                found[way.name] = changes
                taken_over |= way.takes_over
        if found:
            yield Take(scenario, tuple((way, change) for way in ways for change in found.get(way.name, ())))
