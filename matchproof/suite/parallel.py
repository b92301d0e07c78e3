"""Spreading checks over pytest-xdist's workers, each with an engine of its own."""

import json
import os
import pickle
import shlex
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import pytest

from matchproof.errors import MatchproofError
from matchproof.protocol.engine import Greeting
from matchproof.rulebook.checks import Check, Scenario
from matchproof.runner.options import RunOptions
from matchproof.runner.results import Result
from matchproof.suite.under_pytest import Collector

WORK, ENDING = "matchproof_work", "matchproof_ending"  # keys in a worker's input and output


class _Controller(Collector):
    def __init__(self, checks: list[Check], on_result: Callable[[Result], None], work: bytes) -> None:
        super().__init__(checks, on_result)
        self._work = work
        self._running: dict[str, int] = {}  # each worker's process id
        self.stopped = ""

    def pytest_xdist_newgateway(self, gateway: Any) -> None:
        channel = gateway.remote_exec("import os; channel.send(os.getpid())")
        self._running[gateway.id] = channel.receive()
        channel.waitclose()

    def pytest_configure_node(self, node: Any) -> None:
        node.workerinput[WORK] = self._work  # through a pipe: the options may hold secrets

    def pytest_testnodedown(self, node: Any, error: object) -> None:
        self._running.pop(node.gateway.id, None)
        ending = json.loads(getattr(node, "workeroutput", {}).get(ENDING, "{}"))
        self.stopped = self.stopped or ending.get("stopped", "")
        if "error" in ending or error:
            self.fail(MatchproofError(ending.get("error", f"A worker ended before its work was done ({error}).")))

    def fail(self, error: BaseException) -> None:
        """A worker may be waiting on a hung engine. Left to xdist it would be killed, and the engine would stay."""
        super().fail(error)
        while self._running:
            with suppress(ProcessLookupError):
                os.kill(self._running.popitem()[1], signal.SIGTERM)

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self) -> None:
        self._running.clear()  # xdist now reaps them, and their ids may be used again


def run_on_workers(
    checks: list[Check], options: RunOptions, engine: Greeting, on_result: Callable[[Result], None]
) -> tuple[list[Result], str]:
    """The results, and why the run stopped early if it did."""
    sendable = [check if isinstance(check, Scenario) else check.id for check in checks]
    controller = _Controller(checks, on_result, pickle.dumps((options, sendable, engine.capabilities)))
    python = shlex.join([sys.executable, "-PS", str(Path(__file__).with_name("worker_launcher.py"))])
    results = controller.run(
        *("-p", "xdist.plugin", "-p", "matchproof.suite.worker", "-p", "no:tmpdir"),
        *(f"--tx={min(options.jobs, len(checks))}*popen//python={python}", "--dist=worksteal"),
        "--max-worker-restart=0",
    )
    return results, controller.stopped
