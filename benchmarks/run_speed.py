"""A run's time beside that of the first release, and on two jobs: python benchmarks/run_speed.py [TURNS]

It needs the git history, and two idle cores. Every figure is wall time of a whole command on the bundled engine.
"""

import subprocess
import sys
from tempfile import TemporaryDirectory

from timing import MATCHPROOF, ROOT, compile_our_source, measure, report

RELEASE = "8b06626"  # it had no routes, tours or common order types
ITS_RULEBOOKS = ("foundation", "time-pro-rata", "metals", "reserved-quantity", "split-the-spread", "daily-settlement")


def main(turns: int) -> int:
    """The commands take so many turns, and the best of each counts."""
    compile_our_source()
    run, notices = [*MATCHPROOF, "run"], [f"--rulebook={each}" for each in ITS_RULEBOOKS]
    with TemporaryDirectory() as folder:
        source = f"git+{ROOT.as_uri()}@{RELEASE}"
        subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-deps", "-t", folder, source], check=True)
        commands = {
            f"a run of {RELEASE}": ["env", f"PYTHONPATH={folder}", *run],
            "its rulebooks, with --quick": [*run, *notices, "--quick"],
            "its rulebooks": [*run, *notices],
            "every default rulebook": run,
            "the same, with --jobs 2": [*run, "--jobs", "2"],
        }
        rounds = [[measure(each).seconds for each in commands.values()] for _ in range(turns)]
    release, quick, same_rules, whole, two_jobs = best = [min(each) for each in zip(*rounds, strict=True)]
    for name, seconds in zip(commands, best, strict=True):
        print(f"{name:32}{seconds:7.1f} s")
    targets = [
        (f"{quick / release:.2f} times the release's, for a quick run of its rules", "0.8", quick <= 0.8 * release),
        (f"{same_rules / release:.2f} times, for a default run of its rules", "3", same_rules <= 3 * release),
        (f"{whole / release:.2f} times, with the common order types too", "3", whole <= 3 * release),
        (f"{whole / two_jobs:.2f} times as fast on two jobs", "1.6 or more", whole >= 1.6 * two_jobs),
    ]
    return report(targets)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 1))
