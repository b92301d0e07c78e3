"""Runs the suite and the reproductions on one engine."""

import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from matchproof.reports.reading import read_report
from matchproof.reports.verdict import needless_waivers
from matchproof.runner.loading import load_checks
from matchproof.runner.results import WRONG, Result, Run

from .catalogue import ROOT, Engine
from .explanations import surprises, unexplained
from .installation import NotRun
from .ordermatch.ordermatch_process import ordermatch


@dataclass(frozen=True)
class Examination:
    engine: Engine
    quick: Run  # with no waivers, so that each finding shows
    whole: Run | None  # with the conventions waived, for the verdict
    shown: dict[str, str]  # what each finding's reproduction printed
    reproduction_error: str = ""

    @property
    def whole_failures(self) -> list[Result]:
        return [each for each in self.whole.results if each.status in WRONG] if self.whole else []

    def problems(self) -> Iterator[str]:
        """All that is not as the engine's findings say."""
        yield from surprises(self.engine.findings, self.quick.results)
        yield from (f"{each.name} has no reproduction" for each in self.engine.findings if each.name not in self.shown)
        if self.reproduction_error:
            yield self.reproduction_error
        for run in filter(None, (self.quick, self.whole)):
            if run.stopped:
                yield f"a run stopped early: {run.stopped}"
        if self.whole:
            yield from (f"the waiver of {clause} is not needed" for clause in needless_waivers(self.whole))
            for result in unexplained(self.engine.faults, self.whole_failures):
                yield f"with its conventions waived, no fault explains {result.id}"
            if self.engine.faults and not self.whole_failures:
                yield "with its conventions waived it fails nothing, though it has faults"


def run_suite(engine: Engine, stem: Path, options: Sequence[str], reuse: bool = False) -> Run:
    """Leaves the reports in STEM.json, STEM.html and STEM.txt."""
    file = stem.with_suffix(".json")
    if reuse and file.exists():
        kept = read_report(file)
        if {each.id for each in kept.results} <= {each.id for each in load_checks()}:  # else the suite has changed
            return kept
    if engine.launcher:
        command = [str(engine.launcher)]
    else:
        command = [sys.executable, "-m", "matchproof", "run", "--engine", engine.spec]
    command += [*options, "--out", str(stem), "--json", str(file), "--html", str(stem.with_suffix(".html"))]
    file.unlink(missing_ok=True)
    environment = os.environ | {"MATCHPROOF_PYTHON": sys.executable}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    if not file.exists():
        raise NotRun(done.stderr.strip()[-2000:] or f"it exited with status {done.returncode}")
    stem.with_suffix(".txt").write_text(done.stdout)
    return read_report(file)


def run_with_waivers(engine: Engine, folder: Path, reuse: bool) -> Run:
    reasons = {clause: each.name for each in engine.conventions for clause in each.waives}
    waivers = "".join(f'"{clause}" = "{name}"\n' for clause, name in reasons.items())
    settings = engine.launcher.with_name("matchproof.toml").read_text() if engine.launcher else ""
    config = folder / f"{engine.name}-waived.toml"
    config.write_text(f"{settings}\n[waivers]\n{waivers}")
    return run_suite(engine, config.with_suffix(""), ["--config", str(config)], reuse)


@contextmanager
def reproduction_arguments(engine: Engine) -> Iterator[list[str]]:
    """ordermatch is a server, so its reproductions are given the port of one that is running."""
    if engine.name != "ordermatch":
        yield []
        return
    with ordermatch() as port:
        yield [str(port)]


def reproduce(engine: Engine) -> tuple[dict[str, str], str]:
    """What the engine's own API shows of each finding, and what went wrong, if anything did."""
    with reproduction_arguments(engine) as arguments:
        command = [*engine.command("reproductions/{}"), *arguments]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    shown = {name: said for name, _, said in (line.partition(": ") for line in done.stdout.splitlines())}
    return shown, f"a finding no longer reproduces. {done.stderr[-2000:]}".strip() if done.returncode else ""


def examine(engine: Engine, folder: Path, *, is_quick: bool = False, reuse: bool = False) -> Examination:
    quick = run_suite(engine, folder / engine.name, ["--quick"], reuse)
    whole = None if is_quick else run_with_waivers(engine, folder, reuse)
    return Examination(engine, quick, whole, *reproduce(engine))
