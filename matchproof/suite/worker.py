"""The pytest plugin in each worker of `run --jobs`: it opens an engine of its own and says how things ended."""

import json
import pickle
import signal
from collections.abc import Generator
from contextlib import ExitStack
from types import FrameType
from typing import Any

import pytest

from matchproof.errors import MatchproofError
from matchproof.generators.properties import properties
from matchproof.rulebook.library import using
from matchproof.runner.examiner import Examiner
from matchproof.selftest.faults.fitting import fitting_readings
from matchproof.selftest.faults.vouching import reference_agrees
from matchproof.suite.parallel import ENDING, WORK
from matchproof.suite.under_pytest import CHECKS, EXAMINER

_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def _ignore_signals() -> None:
    for number in _SIGNALS:
        signal.signal(number, signal.SIG_IGN)


def _interrupt(number: int, frame: FrameType | None) -> None:
    _ignore_signals()  # a second one would break off the closing of the engine
    raise KeyboardInterrupt


class _Worker:
    def __init__(self, config: Any) -> None:
        self._config = config
        self._options, checks, self._capabilities = pickle.loads(config.workerinput[WORK])
        in_use = ExitStack()
        in_use.enter_context(using(self._options.target.rulebooks))
        config.add_cleanup(in_use.close)
        by_id = {each.id: each for each in properties()}
        config.stash[CHECKS] = [by_id[check] if isinstance(check, str) else check for check in checks]
        self._examiner: Examiner | None = None
        self._ending: dict[str, str] = {}

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self) -> None:
        if self._examiner is None:
            for number in _SIGNALS:
                signal.signal(number, _interrupt)
            self._examiner = self._config.stash[EXAMINER] = Examiner.open(
                self._options, fitting_readings, reference_agrees
            )
            if self._examiner.client.greeting.capabilities != self._capabilities:
                raise MatchproofError("The engine claims other capabilities each time that it is started.")

    def pytest_exception_interact(self, node: pytest.Item | pytest.Collector, call: pytest.CallInfo[None]) -> None:
        node.session.shouldfail = "the suite itself failed"
        if call.excinfo is not None:
            error = call.excinfo.value
            text = str(error) if isinstance(error, MatchproofError) else f"A worker failed, with {error!r}."
            self._ending.setdefault("error", self._options.target.redact(text))

    @pytest.hookimpl(wrapper=True)
    def pytest_runtestloop(self) -> Generator[None, object, object]:
        try:
            return (yield)
        finally:
            _ignore_signals()
            if self._examiner is not None:
                self._examiner.client.close()
                self._ending["stopped"] = self._examiner.stopped
            self._config.workeroutput[ENDING] = json.dumps(self._ending)


def pytest_configure(config: pytest.Config) -> None:
    if hasattr(config, "workerinput"):
        config.pluginmanager.register(_Worker(config))
