"""Putting scenarios to an engine object without pytest, for tools that replay thousands."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from matchproof.adapters.in_process import InProcessEngine
from matchproof.protocol.client import Client
from matchproof.protocol.engine import Engine
from matchproof.rules.checks import Scenario
from matchproof.runner.examiner import Examiner
from matchproof.runner.options import RunOptions
from matchproof.runner.results import Result


def replay(scenarios: Iterable[Scenario], factory: Callable[[], Engine]) -> Iterator[Result]:
    with Client(partial(InProcessEngine, factory)) as client:
        yield from map(Examiner(client, RunOptions(most_errors=0), names_readings=False).examine_directly, scenarios)
