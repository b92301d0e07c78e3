"""Putting checks to an engine object without pytest, for tools that replay thousands."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from matchproof.engines.client import Client
from matchproof.engines.in_process import InProcessEngine
from matchproof.generators.settings import DEFAULT_EXAMPLES, DEFAULT_SEED
from matchproof.protocol.engine import Engine
from matchproof.rulebook.checks import Check
from matchproof.runner.examiner import Examiner
from matchproof.runner.options import RunOptions
from matchproof.runner.results import Result


def replay(
    checks: Iterable[Check],
    factory: Callable[[], Engine],
    seed: int = DEFAULT_SEED,
    quick: bool = True,
    examples: int = DEFAULT_EXAMPLES,
) -> Iterator[Result]:
    options = RunOptions(seed=seed, most_errors=0, quick=quick, examples=examples)
    with Client(partial(InProcessEngine, factory)) as client:
        yield from map(Examiner(client, options).examine_directly, checks)
