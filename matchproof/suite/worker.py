"""A worker of `run --jobs`: it opens an engine of its own, asks for checks one at a time, and says how things ended."""

import gc
import signal
from collections.abc import Iterator
from contextlib import suppress
from multiprocessing.connection import Connection
from types import FrameType

from matchproof.errors import MatchproofError
from matchproof.generators.properties import properties
from matchproof.rulebook.checks import Check, Scenario
from matchproof.rulebook.library import using
from matchproof.runner.examiner import Examiner
from matchproof.runner.options import RunOptions
from matchproof.selftest.faults.fitting import fitting_readings
from matchproof.selftest.faults.vouching import reference_agrees
from matchproof.suite.in_turn import examine_in_turn

_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def _ignore_signals() -> None:
    for number in _SIGNALS:
        signal.signal(number, signal.SIG_IGN)


def _interrupt(number: int, frame: FrameType | None) -> None:
    _ignore_signals()  # a second one would break off the closing of the engine
    raise KeyboardInterrupt


def _turns(parent: Connection) -> Iterator[int]:
    while True:
        parent.send(("ready", None))
        if (place := parent.recv()) is None:
            return
        yield place


def _work(parent: Connection, options: RunOptions, sent: list[Scenario | str], capabilities: frozenset[str]) -> str:
    """Returns why it stopped early, if it did."""
    with using(options.target.rulebooks):
        by_id = {each.id: each for each in properties()}
        checks: list[Check] = [by_id[check] if isinstance(check, str) else check for check in sent]
        examiner = Examiner.open(options, fitting_readings, reference_agrees)
        with examiner.client as client:
            try:
                if client.greeting.capabilities != capabilities:
                    raise MatchproofError("The engine claims other capabilities each time that it is started.")
                examine_in_turn(checks, _turns(parent), examiner, lambda result: parent.send(("result", result)))
            finally:
                _ignore_signals()
    return examiner.stopped


def main(descriptor: int) -> None:
    with suppress(KeyboardInterrupt, EOFError, ConnectionError), Connection(descriptor) as parent:
        for number in _SIGNALS:
            signal.signal(number, _interrupt)
        gc.set_threshold(*parent.recv())
        options, *work = parent.recv()
        try:
            ending = "done", _work(parent, options, *work)
        except Exception as error:  # noqa: BLE001 - the parent tells it, without a traceback
            text = str(error) if isinstance(error, MatchproofError) else f"A worker failed, with {error!r}."
            ending = "error", options.target.redact(text)
        _ignore_signals()
        parent.send(ending)
    gc.freeze()  # Python would go through every object as it ends
