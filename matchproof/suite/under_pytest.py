"""Running checks on pytest, sealed off from the project that the user stands in."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest

import matchproof.suite
from matchproof.errors import MatchproofError
from matchproof.rulebook.checks import Check
from matchproof.runner.examiner import Examiner
from matchproof.runner.results import Result

CHECKS = pytest.StashKey[list[Check]]()
EXAMINER = pytest.StashKey[Examiner]()
RESULTS = pytest.StashKey[list[Result]]()

_SUITE = Path(matchproof.suite.__file__).parent
_ARGUMENTS = [
    str(_SUITE / "test_conformance.py"),
    *("-c", str(_SUITE / "sealed.ini"), f"--rootdir={_SUITE}", "--noconftest", "--disable-plugin-autoload"),
    *("-p", "pytest_bdd.plugin", "-p", "no:cacheprovider", "-p", "no:terminal", "-p", "no:faulthandler"),
    *("-p", "no:unraisableexception", "-p", "no:threadexception", "-p", "no:logging"),
    *("--import-mode=importlib", "--assert=plain", "--capture=no"),
]


@contextmanager
def _without_inherited_options() -> Iterator[None]:
    inherited = {name: os.environ.pop(name) for name in list(os.environ) if name.startswith("PYTEST_")}
    try:
        yield
    finally:
        os.environ.update(inherited)


class _Run:
    """The plugin that gives pytest its checks, each in its turn, and keeps what goes wrong."""

    def __init__(
        self, checks: list[Check], examiner: Examiner, on_result: Callable[[Result], None], turns: Iterable[int]
    ) -> None:
        self._checks, self._examiner, self._on_result, self._turns = checks, examiner, on_result, turns
        self.error: BaseException | None = None
        self.results: list[Result] = []

    def _fail(self, error: BaseException) -> None:
        self.error = self.error or error

    def pytest_configure(self, config: pytest.Config) -> None:
        config.stash[CHECKS], config.stash[EXAMINER], config.stash[RESULTS] = self._checks, self._examiner, self.results

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        items = session.items
        for count, place in enumerate(() if self.error else self._turns, start=1):
            # Told of any other to come, pytest keeps the fixtures that they share.
            item, other = items[place], items[place - 1] if len(items) > 1 else None
            item.ihook.pytest_runtest_protocol(item=item, nextitem=other)
            if len(self.results) != count:
                self._fail(MatchproofError(f"pytest did not run {self._checks[place].id}."))
            if self.error:
                break
            self._on_result(self.results[-1])
        return True

    def pytest_exception_interact(self, call: pytest.CallInfo[None]) -> None:
        if call.excinfo:
            self._fail(call.excinfo.value)

    def pytest_internalerror(self, excinfo: pytest.ExceptionInfo[BaseException]) -> bool:
        self._fail(excinfo.value)
        return True

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self._fail(excinfo.value)


def run_on_pytest(
    checks: list[Check], examiner: Examiner, on_result: Callable[[Result], None], turns: Iterable[int] | None = None
) -> list[Result]:
    """`turns` are the places of the checks to run; without them, all are run."""
    run = _Run(checks, examiner, on_result, range(len(checks)) if turns is None else turns)
    with _without_inherited_options():
        status = pytest.main(_ARGUMENTS, plugins=[run])
    if run.error is not None:
        raise run.error
    if status != pytest.ExitCode.OK:
        raise MatchproofError(f"pytest ran {len(run.results)} of {len(checks)} scenarios (status {status}).")
    return run.results
