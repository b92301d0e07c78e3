"""Running checks on pytest, sealed off from the project that the user stands in."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest

import matchproof.suite
from matchproof.errors import MatchproofError
from matchproof.rules.checks import Check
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
    *("--import-mode=importlib", "--assert=plain", "--capture=no"),
]


@contextmanager
def _without_inherited_options() -> Iterator[None]:
    inherited = {name: os.environ.pop(name) for name in list(os.environ) if name.startswith("PYTEST_")}
    try:
        yield
    finally:
        os.environ.update(inherited)


class _Collector:
    """The plugin that hands pytest its work and gathers the results."""

    def __init__(self, checks: list[Check], examiner: Examiner, on_result: Callable[[Result], None]) -> None:
        self._checks, self._examiner, self._on_result = checks, examiner, on_result
        self.results: dict[str, Result] = {}
        self.error: BaseException | None = None

    def pytest_configure(self, config: pytest.Config) -> None:
        config.stash[CHECKS], config.stash[EXAMINER] = self._checks, self._examiner

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        data = dict(report.user_properties).get(RESULT_PROPERTY)
        if report.when == "call" and isinstance(data, dict):
            result = self.results[data["id"]] = Result.from_json(data)
            self._on_result(result)

    def pytest_exception_interact(self, node: pytest.Item | pytest.Collector, call: pytest.CallInfo[None]) -> None:
        self.error = self.error or (call.excinfo.value if call.excinfo else None)
        node.session.shouldfail = "the suite itself failed"

    def pytest_internalerror(self, excinfo: pytest.ExceptionInfo[BaseException]) -> bool:
        self.error = excinfo.value
        return True

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self.error = self.error or excinfo.value


def run_on_pytest(checks: list[Check], examiner: Examiner, on_result: Callable[[Result], None]) -> list[Result]:
    collector = _Collector(checks, examiner, on_result)
    with _without_inherited_options():
        status = pytest.main(list(_ARGUMENTS), plugins=[collector])
    if collector.error is not None:
        raise collector.error
    if status != pytest.ExitCode.OK or len(collector.results) != len(checks):
        raise MatchproofError(f"pytest ran {len(collector.results)} of {len(checks)} scenarios (status {status}).")
    return [collector.results[check.id] for check in checks]
