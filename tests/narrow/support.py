"""Engines with one narrow fault, and putting some checks to them in this process."""

from functools import partial
from pathlib import Path

from matchproof.engines.client import Client
from matchproof.engines.in_process import InProcessEngine
from matchproof.engines.target import Target
from matchproof.reference_engine import ReferenceEngine
from matchproof.runner.examiner import Examiner
from matchproof.runner.loading import load_checks
from matchproof.runner.options import RunOptions
from matchproof.selftest.faults.vouching import reference_agrees

PRICE_TIME = ["price-time", "revise", "market-orders", "gtc", "ioc", "fok", "order-status"]


class Claiming:
    def __init__(self, factory, capabilities):
        self._engine, self._capabilities = factory(), capabilities

    def handle(self, request):
        reply = self._engine.handle(request)
        return reply | {"capabilities": self._capabilities} if request["op"] == "hello" else reply


def examine(factory, *ids, paths=(), out, pins=(), waived=(), until_wrong=False, **options):
    """The results of the checks whose ids start so."""
    target = Target(pins=tuple(pins))
    with Client(partial(InProcessEngine, factory), waived=waived, pins=pins) as client:
        examiner = Examiner(client, RunOptions(target, out=out, **options), vouch=reference_agrees)
        results = []
        for check in load_checks(paths):
            if check.id.startswith(ids or ""):
                results.append(examiner.examine_directly(check))
                if until_wrong and results[-1].status in ("failed", "errored"):
                    break
        return results


def saved_file(result):
    return Path(result.saved.split()[-1])


def check_saved(result, factory, out, **options):
    """A saved failure fails on the engine that it came from, and passes on a sound one."""
    (faulty,), (sound,) = (
        examine(each, paths=[saved_file(result)], out=out, quick=True, **options) for each in (factory, ReferenceEngine)
    )
    assert (faulty.status, sound.status) == (result.status, "passed"), (sound.message, result.steps)
