"""Checking one property against an engine."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import cycle
from typing import Any

from hypothesis import given
from hypothesis import strategies as st
from hypothesis.stateful import run_state_machine_as_test
from hypothesis.strategies import SearchStrategy

from matchproof.engines.client import Client
from matchproof.errors import EngineError, Mismatch, Unsupported
from matchproof.generators.cases import Drawn, cases
from matchproof.generators.exploring import Search, search_settings, seeded
from matchproof.generators.feature_files import save_steps
from matchproof.generators.machine import OrderBookMachine
from matchproof.generators.mix import Mix
from matchproof.generators.properties import Property
from matchproof.generators.saving import counterexample
from matchproof.generators.settings import DEFAULT_EXAMPLES, Generation
from matchproof.generators.soak.episodes import DEEP_EVERY
from matchproof.generators.soak.flow import Flow
from matchproof.generators.tours.running import take_tour
from matchproof.generators.trial import FailedSteps, Failure, Trial
from matchproof.referee.odd_lots import Misplaced
from matchproof.rulebook.checks import Step
from matchproof.rulebook.library import shelf
from matchproof.rulebook.venue import Venue
from matchproof.scenario.playing import take_step
from matchproof.scenario.world import World

MOST_ROUNDS = 12  # of examples, where the first do not reach every rule
FLOW_ORDERS = 500  # in each episode


def _play(client: Client, reached: Counter[str], day: tuple[list[Step], str]) -> FailedSteps | None:
    steps, rule = day
    if client.transcript is not None:
        client.transcript.clear()
    world = World(client)
    try:
        for step in steps:
            take_step(world, step.text, step.table)
        world.finish()
    except (Mismatch, EngineError) as error:
        return FailedSteps(steps, error)
    reached[rule] += 1
    return None


def _given(
    strategy: SearchStrategy[Any], attempt: Callable[[Any], Failure | FailedSteps | None], search: Search, examples: int
) -> Callable[[], None]:
    def test(example: Any) -> None:
        try:
            search.note(attempt(example))
        except Unsupported as reason:
            search.unsupported = reason

    return search_settings(examples)(given(strategy)(test))


def _follow_flow(trial: Trial, search: Search, venues: list[Venue], mix: Mix, examples: int, seed: str) -> None:
    for number, venue in zip(range(-(-examples // 4)), cycle(venues)):
        flow = Flow(venue, replace(mix, deep=number % DEEP_EVERY == DEEP_EVERY - 1), f"{seed} {number}")
        try:
            search.failure = trial.attempt(flow.episode(FLOW_ORDERS))
        except Unsupported as reason:
            search.unsupported = reason
        if search.failure is not None:
            return


def _test(check: Property, trial: Trial, search: Search, options: Generation, seed: str) -> Callable[[], None]:
    fewer = -(-options.examples // 4)  # for examples that are long, or are run twice
    if (law := check.topic_law) is not None:
        scenarios = st.composite(lambda draw: law.scenario(Drawn(draw)))()
        play = partial(_play, trial.client, trial.reached)
        return seeded(_given(scenarios, play, search, options.examples), seed)
    contract = shelf().families[check.family][0]
    further = check.may_use & (trial.client.claims | contract.brings)
    mix = check.mix.adding(further, contract, trial.client.waivers.clauses)
    venues = mix.venues(check.family, options.target.venues)
    if not venues:
        raise Unsupported("none of the configured markets suits this property")
    if check.is_flow:
        return partial(_follow_flow, trial, search, venues, mix, options.examples, seed)
    if check.is_machine:
        machine: Any = seeded(lambda: OrderBookMachine(venues, mix, trial, search), seed)
        return partial(run_state_machine_as_test, machine, settings=search_settings(fewer))
    return seeded(
        _given(cases(venues, mix), trial.attempt, search, fewer if check.relation else options.examples), seed
    )


def explore(check: Property, trial: Trial, options: Generation, shrinking: bool = True) -> Failure | FailedSteps | None:
    """The first failure. Unsupported is raised if a rule was never reached, since that is no pass."""
    if check.tour is not None:
        return take_tour(check.tour, check.family, trial, options)
    search = Search(shrinking)
    for attempt in range(MOST_ROUNDS):
        search.run(_test(check, trial, search, options, f"{options.seed} {check.id} {attempt}"))
        options = replace(options, examples=max(options.examples, DEFAULT_EXAMPLES))  # for any further round
        missed = [rule for rule in check.must_reach if not trial.reached[rule]]
        if search.failure is not None or not missed:
            return search.failure
        if (search.unsupported or trial.client.declined) and attempt >= 1:
            break
    why = search.unsupported or next(iter(trial.client.declined), "")
    raise Unsupported(f"it never reached: {', '.join(missed)}" + (f"; {why}" if why else ""))


def _trial_for(check: Property, client: Client) -> Trial:
    if check.tour is None:
        return Trial(client, check.relation)
    client.at_extremes = check.tour.at_extremes
    return Trial(client, at_extremes=check.tour.at_extremes, holds_to_a_reading=check.tour.of_odd_lots)


def finds_a_failure(check: Property, client: Client, options: Generation) -> bool:
    return explore(check, _trial_for(check, client), options, shrinking=False) is not None


def check_property(check: Property, client: Client, options: Generation) -> dict[str, list[str]]:
    """Returns the readings that the engine's odd lots fit, where the property is of those."""
    trial, origin = _trial_for(check, client), f"{check.id} with seed {options.seed}"
    failure = explore(check, trial, options)
    client.limits.update(f"it refused {least:,} {measure}" for measure, least in trial.limits.items())
    if trial.holds_to_a_reading and failure is not None and not isinstance(failure.error, Misplaced):
        raise Unsupported("a fault that other checks show kept its odd lots from being judged")
    if isinstance(failure, Failure):
        raise counterexample(failure, trial, origin, options)
    if failure is not None:
        raise save_steps(failure.steps, failure.error, check.clauses[:1], check.capabilities, origin, options)
    return trial.readings if trial.holds_to_a_reading else {}
