"""Taking a scenario that has passed by its routes."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from matchproof.engines.client import Client
from matchproof.errors import Counterexample, EngineError, EngineSilent, MatchproofError, Mismatch, Unsupported
from matchproof.generators.feature_files import save_steps
from matchproof.generators.routes.outline import Change, Outline
from matchproof.generators.routes.takes import Take, takes_of
from matchproof.generators.settings import Generation
from matchproof.protocol.client import Exchange
from matchproof.rulebook.checks import Scenario
from matchproof.rulebook.tags import EXTREME
from matchproof.scenario.kinds import KINDS, Kind
from matchproof.scenario.playing import play
from matchproof.scenario.vocabulary import bind, rewritten
from matchproof.scenario.world import World
from matchproof.steps import laws, raw
from matchproof.text import in_words

# Whether the reference engine passes the second scenario under every reading under which it passes the first.
Vouch = Callable[[Scenario, Scenario], bool]
MOST_EXCHANGES = 600  # of a scenario that is taken by routes; a longer one is a crowd already
MOST_SAVED = 10  # failures by each route; later ones only name it
UNVOUCHED = "the reference engine does not pass it that way under every reading"
AS_WRITTEN = "every route: the scenario has steps of its own, or requests as they stand"


class _Wrong(NamedTuple):
    error: Mismatch | EngineError
    place: int  # of the step at which it stopped
    source: Change | None  # what put that step in


@dataclass
class Travelled:
    taken: Counter[str] = field(default_factory=Counter)  # by route
    left_out: Counter[str] = field(default_factory=Counter)  # by reason
    limits: Counter[str] = field(default_factory=Counter)


class Router:
    """One for each engine that is being examined."""

    def __init__(self, client: Client, options: Generation, vouch: Vouch | None) -> None:
        self._client, self._options, self._vouch = client, options, vouch
        self._saved: Counter[str] = Counter()

    def _play(self, take: Take) -> _Wrong | None:
        client, (scenario, sources) = self._client, take.scenario()
        if client.transcript is not None:
            client.transcript.clear()
        client.at_extremes = EXTREME in scenario.tags
        world = World(client, scenario.capabilities)
        try:
            play(scenario, world)
            world.finish()
        except (Mismatch, EngineError) as error:
            if client.at_extremes and isinstance(error, Mismatch):
                world.check_within_limits()  # a step may have asked after an order that was refused
            place = max(0, world.steps_begun - 1)
            return _Wrong(error, place, sources[place])
        except MatchproofError as error:
            raise Unsupported(f"the scenario cannot be changed that way: {error}") from None
        return None

    def _still_fails(self, take: Take, wrong: _Wrong) -> _Wrong | None:
        try:
            again = self._play(take) if take.changes else None
        except Unsupported:
            return None
        return again if again and isinstance(again.error, Mismatch) == isinstance(wrong.error, Mismatch) else None

    def _fewer_changes(self, take: Take, wrong: _Wrong) -> tuple[Take, _Wrong]:
        for _, change in take.changes if not isinstance(wrong.error, EngineSilent) else ():
            if again := self._still_fails(take.without(change), wrong):
                take, wrong = take.without(change), again
        return take, wrong

    def _smaller_crowds(self, take: Take, wrong: _Wrong) -> tuple[Take, _Wrong]:
        """Halve the counts in the steps that were put in, for as long as it still fails."""

        def halved(kind: Kind, text: str) -> str:
            return str(max(1, int(text) // 2)) if kind is KINDS["count"] else text

        def smaller(change: Change) -> Change:
            edits = (
                replace(each, steps=tuple(rewritten(step, halved) for step in each.steps)) for each in change.edits
            )
            return replace(change, edits=tuple(edits))

        while not isinstance(wrong.error, EngineSilent):
            less = replace(take, changes=tuple((way, smaller(change)) for way, change in take.changes))
            if less == take or not (again := self._still_fails(less, wrong)):
                break
            take, wrong = less, again
        return take, wrong

    def _counterexample(self, take: Take, wrong: _Wrong) -> Counterexample:
        route = in_words(take.routes)
        self._saved[route] += 1
        take, wrong = self._smaller_crowds(take, wrong)
        if not isinstance(wrong.error, EngineSilent):
            wrong = self._still_fails(take, wrong) or wrong  # so that the transcript is of this one
        scenario, _ = take.scenario()
        later = range(wrong.place + 1, len(scenario.steps))
        end = next((at for at in later if scenario.steps[at].keyword == "When"), len(scenario.steps))
        steps = scenario.steps[:end] if any(each.keyword == "Then" for each in scenario.steps[:end]) else scenario.steps
        if self._saved[route] > MOST_SAVED:
            lines = [line for step in steps for line in step.lines()]
            found = Counterexample(wrong.error, scenario.clauses, lines, "Run it alone to have it saved as a scenario.")
        else:
            tags = [*scenario.capabilities, *[EXTREME] * (EXTREME in scenario.tags)]
            origin = f"{scenario.id}, by the route '{route}'"
            found = save_steps(steps, wrong.error, scenario.clauses, tags, origin, self._options, scenario.name)
        if broken := [way.clauses[0] for way in take.ways if way.clauses]:
            found.only_breaks = broken[0]
        if wrong.source is not None and wrong.source.rests_on:  # it crashed on debris that tries another rule
            found.only_breaks = wrong.source.rests_on
        found.route, found.step = route, scenario.steps[wrong.place].lines()[0]
        return found

    def _alone(self, take: Take) -> Iterator[Take]:
        return (take.only([way]) for way in take.ways) if len(take.ways) > 1 else iter(())

    def _take(self, take: Take, travelled: Travelled) -> None:
        """Where several ways cannot be taken together, each is tried alone."""
        client = self._client
        client.limits = Counter()
        try:
            wrong = self._play(take)
        except Unsupported as reason:
            for each in self._alone(take):
                self._take(each, travelled)
            if len(take.ways) == 1:
                (travelled.limits if client.limits else travelled.left_out)[f"{take.routes[0]}: {reason}"] += 1
            return
        if wrong is None:
            travelled.taken.update(take.routes)
            return
        least, wrong = self._fewer_changes(take, wrong)
        if wrong.source is not None and wrong.source.rests_on and isinstance(wrong.error, Mismatch):
            why = f"it rests on {wrong.source.rests_on}, which the engine does not keep"
        elif self._vouch is None or self._vouch(take.plain, least.scenario()[0]):
            raise self._counterexample(least, wrong)
        else:
            why = UNVOUCHED
        travelled.left_out[f"{in_words(least.routes)}: {why}"] += 1
        if (rest := take.only([way for way in take.ways if way not in least.ways])).changes:
            self._take(rest, travelled)

    def travel(self, scenario: Scenario, world: World, exchanges: list[Exchange]) -> Travelled:
        """`world` and `exchanges` are those of its plain run. A Counterexample is raised for the first failure."""
        travelled, client = Travelled(), self._client
        called = {bind(step.text, step.table).func for step in scenario.steps if not step.owner}
        if scenario.has_own_steps or raw.send_request in called:
            travelled.left_out[AS_WRITTEN] += 1
            return travelled
        if len(exchanges) > MOST_EXCHANGES or EXTREME in scenario.tags or laws.same_outcome in called:
            return travelled
        outline, met = Outline(scenario, world, list(exchanges)), (client.declined, client.limits)
        client.declined = Counter()
        try:
            for take in takes_of(outline, self._options):
                self._take(take, travelled)
        finally:
            client.declined, client.limits = met
        return travelled
