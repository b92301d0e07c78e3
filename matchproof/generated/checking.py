"""Checking one property against an engine."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from hypothesis import given
from hypothesis.stateful import run_state_machine_as_test

from matchproof.errors import Unsupported
from matchproof.generated.cases import cases
from matchproof.generated.exploring import Search, search_settings, seeded
from matchproof.generated.machine import OrderBookMachine
from matchproof.generated.mix import ORDER_CAPABILITIES
from matchproof.generated.properties import Property
from matchproof.generated.saving import counterexample
from matchproof.generated.trial import Failure, Trial
from matchproof.protocol.client import Client
from matchproof.protocol.engine import Message
from matchproof.runner.options import RunOptions

MOST_ROUNDS = 12  # of examples, where the first do not reach every rule


def _test(check: Property, trial: Trial, search: Search, options: RunOptions, seed: str) -> Callable[[], None]:
    mix = check.mix
    if check.kind == "machine":  # it uses whatever the engine claims
        claimed = trial.client.greeting.capabilities & (ORDER_CAPABILITIES | {"order-status"})
        mix = replace(mix, uses=claimed, splits=check.algorithm == "split-the-spread")
    venues = mix.venues(check.algorithm, options.target.venues)
    if not venues:
        raise Unsupported("none of the configured markets suits this property")
    if check.kind == "machine":
        machine = seeded(lambda: OrderBookMachine(venues, mix, trial, search), seed)
        return partial(run_state_machine_as_test, machine, settings=search_settings(-(-options.examples // 4)))

    def test(requests: list[Message]) -> None:
        try:
            search.note(trial.attempt(requests))
        except Unsupported as reason:
            search.unsupported = reason

    examples = options.examples if check.relation is None else -(-options.examples // 4)
    return seeded(search_settings(examples)(given(cases(venues, mix))(test)), seed)  # type: ignore[no-any-return]


def explore(check: Property, trial: Trial, options: RunOptions) -> Failure | None:
    """The first failure. Unsupported is raised if a rule was never reached, since that is no pass."""
    search = Search()
    for attempt in range(MOST_ROUNDS):
        search.run(_test(check, trial, search, options, f"{options.seed} {check.id} {attempt}"))
        missed = [rule for rule in check.must_reach if not trial.reached[rule]]
        if search.failure is not None or not missed:
            return search.failure
        if (search.unsupported or trial.unsupported) and attempt >= 1:
            break
    why = search.unsupported or next(iter(trial.unsupported), "")
    raise Unsupported(f"it never reached: {', '.join(missed)}" + (f"; {why}" if why else ""))


def check_property(check: Property, client: Client, options: RunOptions) -> None:
    trial = Trial(client, check.relation)
    if (failure := explore(check, trial, options)) is not None:
        raise counterexample(failure, trial, f"{check.id} with seed {options.seed}", options)
