"""Running checks on pytest, sealed off from the project that the user stands in."""

import json
import os
from collections.abc import Callable, Iterator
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
RESULT_PROPERTY = "matchproof"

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


class Collector:
    """The plugin that runs pytest and gathers the results."""

    def __init__(self, checks: list[Check], on_result: Callable[[Result], None]) -> None:
        self._checks, self._on_result = checks, on_result
        self._results: dict[str, Result] = {}
        self._error: BaseException | None = None

    def fail(self, error: BaseException) -> None:
        self._error = self._error or error

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        text = dict(report.user_properties).get(RESULT_PROPERTY)
        if report.when == "call" and isinstance(text, str):
            result = Result.from_json(json.loads(text))
            self._results[result.id] = result
            self._on_result(result)

    def pytest_exception_interact(self, node: pytest.Item | pytest.Collector, call: pytest.CallInfo[None]) -> None:
        if call.excinfo:
            self.fail(call.excinfo.value)
        node.session.shouldfail = "the suite itself failed"

    def pytest_internalerror(self, excinfo: pytest.ExceptionInfo[BaseException]) -> bool:
        self.fail(excinfo.value)
        return True

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self.fail(excinfo.value)

    def run(self, *arguments: str) -> list[Result]:
        with _without_inherited_options():
            status = pytest.main([*_ARGUMENTS, *arguments], plugins=[self])
        if self._error is not None:
            raise self._error
        if status != pytest.ExitCode.OK or len(self._results) != len(self._checks):
            ran = f"{len(self._results)} of {len(self._checks)}"
            raise MatchproofError(f"pytest ran {ran} scenarios (status {status}).")
        return [self._results[check.id] for check in self._checks]


class _OneJob(Collector):
    def __init__(self, checks: list[Check], examiner: Examiner, on_result: Callable[[Result], None]) -> None:
        super().__init__(checks, on_result)
        self._examiner = examiner

    def pytest_configure(self, config: pytest.Config) -> None:
        config.stash[CHECKS], config.stash[EXAMINER] = self._checks, self._examiner


def run_on_pytest(checks: list[Check], examiner: Examiner, on_result: Callable[[Result], None]) -> list[Result]:
    return _OneJob(checks, examiner, on_result).run()
