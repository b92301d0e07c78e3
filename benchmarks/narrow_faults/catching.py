"""Whether a run catches a fault, and by what."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from matchproof.engines.client import Client
from matchproof.engines.in_process import InProcessEngine
from matchproof.generators.settings import DEFAULT_SEED
from matchproof.runner.examiner import Examiner
from matchproof.runner.options import RunOptions
from matchproof.runner.results import WRONG, Result
from matchproof.selftest.faults.fault import Fault
from matchproof.selftest.faults.vouching import reference_agrees
from matchproof.selftest.recording import Recording, recordings


def _first_failure(fault: Fault, chosen: Iterable[Recording], seed: int, quick: bool) -> Result | None:
    """A check is run only where the faulty engine answers its requests otherwise than the reference engine did."""
    engine = fault.engine()
    with TemporaryDirectory() as folder, Client(partial(InProcessEngine, lambda: engine)) as client:
        options = RunOptions(seed=seed, out=Path(folder), most_errors=0, quick=quick)
        examiner = Examiner(client, options, vouch=reference_agrees)
        results = (examiner.examine_directly(each.check) for each in chosen if not each.repeated_by(engine))
        return next((each for each in results if each.status in WRONG), None)


def caught_by(fault: Fault, seed: int = DEFAULT_SEED) -> tuple[str, Result | None]:
    """The first part of a default run that fails: "quick", "route" or "tour". Nothing, if the run passes."""
    binding = {quick: [each for each in recordings(seed, quick) if each.check.binding] for quick in (True, False)}
    notice = fault.clause.partition("-")[0]
    likeliest = sorted(binding[False], key=lambda each: not each.check.clauses[0].startswith(notice))
    parts = {
        "quick": binding[True],
        "tour": [each for each in likeliest if each.check.is_long],
        "route": [each for each in likeliest if not each.check.is_long],
    }
    for part, chosen in parts.items():
        if result := _first_failure(fault, chosen, seed, quick=part == "quick"):
            return part, result
    return "", None
