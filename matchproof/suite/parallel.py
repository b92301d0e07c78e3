"""Spreading checks over workers, each with an engine of its own. Whichever is free takes the next check."""

import gc
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from multiprocessing.connection import Connection, Pipe, wait
from typing import cast

from matchproof.errors import MatchproofError
from matchproof.protocol.engine import Greeting
from matchproof.rulebook.checks import Check, Scenario
from matchproof.runner.options import RunOptions
from matchproof.runner.results import Result

# With our path in the place of its own, no file in the user's folder can pass for a module that it needs.
_START = "import sys; sys.path[:] = sys.argv[2:]; from matchproof.suite.worker import main; main(int(sys.argv[1]))"


@contextmanager
def _worker() -> Iterator[Connection]:
    """In a session of its own, it hears of Ctrl-C once, from us, and can close its engine in peace."""
    ours, theirs = Pipe()
    with theirs:
        command = [sys.executable, "-P", "-c", _START, str(theirs.fileno()), *sys.path]
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()], start_new_session=True
        )
    with process, ours:
        try:
            yield ours
        except BaseException:
            process.terminate()  # it may be waiting on a hung engine
            raise


def run_on_workers(
    checks: list[Check], options: RunOptions, engine: Greeting, on_result: Callable[[Result], None]
) -> tuple[list[Result], str]:
    """The results, and why the run stopped early if it did. `worker.main` is the other side of the exchange."""
    sendable = [check if isinstance(check, Scenario) else check.id for check in checks]
    turns, results, stopped = iter(range(len(checks))), dict[str, Result](), ""
    with ExitStack() as workers:
        busy = [workers.enter_context(_worker()) for _ in range(min(options.jobs, len(checks)))]
        try:
            for worker in busy:
                worker.send(gc.get_threshold())
                worker.send((options, sendable, engine.capabilities))  # not as arguments: they may hold secrets
            while busy:
                for worker in cast(list[Connection], wait(busy)):
                    match worker.recv():
                        case "ready", None:
                            worker.send(next(turns, None))
                        case "result", result:
                            results[result.id] = result
                            on_result(result)
                        case "done", why:
                            stopped = stopped or why
                            busy.remove(worker)
                        case "error", message:
                            raise MatchproofError(message)
        except (EOFError, ConnectionError):
            raise MatchproofError("A worker ended before its work was done. Was it killed?") from None
    return [results[check.id] for check in checks], stopped
