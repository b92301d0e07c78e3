"""Running Hypothesis so that a seed always gives the same examples, and nothing is left on disk."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar
from unittest import mock

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity, configuration, settings
from hypothesis.errors import Flaky

from matchproof.errors import EngineError, Unsupported
from matchproof.generators.trial import FailedSteps, Failure

Test = TypeVar("Test", bound=Callable[..., Any])
SHRINK_ATTEMPTS = 100  # for Hypothesis; `shrinking` then polishes the requests themselves


class _Found(AssertionError):
    pass


class _Enough(BaseException):
    """Ends a search at once: Hypothesis lets through whatever is not an Exception."""


class Search:
    """Keeps the smallest failure that Hypothesis comes across."""

    def __init__(self, shrinking: bool) -> None:
        self.failure: Failure | FailedSteps | None = None
        self.unsupported: Unsupported | None = None
        self._shrinks_left = SHRINK_ATTEMPTS if shrinking else 0

    def note(self, failure: Failure | FailedSteps | None) -> None:
        if self.failure is not None:
            self._shrinks_left -= 1
        if failure is not None and (self.failure is None or len(failure) <= len(self.failure)):
            self.failure = failure
        if self.failure is not None and (self._shrinks_left <= 0 or isinstance(self.failure.error, EngineError)):
            raise _Enough
        if failure is not None:
            raise _Found

    def run(self, test: Callable[[], None]) -> None:
        with _sealed(), suppress(_Found, _Enough):
            try:
                test()
            except Flaky:  # an engine that answers differently each time; the first failure stands
                if self.failure is None:
                    raise


def search_settings(examples: int) -> settings:
    """Every setting is given, so that no profile of the surrounding project applies."""
    return settings(
        max_examples=examples,
        stateful_step_count=25,
        phases=(Phase.generate, Phase.shrink),
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        print_blob=False,
        verbosity=Verbosity.quiet,
        suppress_health_check=list(HealthCheck),
        backend="hypothesis",
    )


def seeded(test: Test, seed: str) -> Test:
    return hypothesis.seed(seed)(test)


def _without_local_constants() -> AbstractContextManager[object]:
    """Hypothesis mixes in constants from whichever modules happen to be loaded, and has no setting to stop that.

    Where its private parts are not as we know them, a seed is merely less repeatable.
    """
    providers = sys.modules.get("hypothesis.internal.conjecture.providers")
    if not (hasattr(providers, "_get_local_constants") and (constants := getattr(providers, "Constants", None))):
        return nullcontext()
    return mock.patch.object(providers, "_get_local_constants", constants)


@contextmanager
def _sealed() -> Iterator[None]:
    """Hypothesis keeps caches in its home folder, even with no database."""
    with TemporaryDirectory(prefix="matchproof-") as folder, _without_local_constants():
        home = getattr(configuration, "__hypothesis_home_directory", None)
        configuration.set_hypothesis_home_dir(Path(folder))
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(home)
