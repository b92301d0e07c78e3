"""Installs the real engines and runs the suite on each: python examples/engines/run.py"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

import click

if not __package__:  # run by its path
    sys.path[0] = str(Path(__file__).resolve().parents[2])

from examples.engines.catalogue import ROOT, read_engines
from examples.engines.installation import HERE, NotRun

ENGINES = read_engines()
FIX_ENGINE = "ordermatch"
NOT_PASSED = ("failed", "errored", "advisory")
COLUMNS = ("engine", "version", "passed", *NOT_PASSED, "unsupported", "faults", "conventions")

Report = dict[str, Any]


def run_suite(engine: str, file: Path, *more: str) -> Report:
    command = [str(HERE / FIX_ENGINE / "run"), "--out", str(file.with_suffix(""))]
    if engine != FIX_ENGINE:
        spec = "stdio:" + shlex.join(ENGINES[engine].command("{}_adapter"))
        command = [sys.executable, "-m", "matchproof", "run", "--engine", spec, "--out", str(file.with_suffix(""))]
    file.unlink(missing_ok=True)
    try:
        environment = os.environ | {"MATCHPROOF_PYTHON": sys.executable}
        done = subprocess.run(
            [*command, *more, "--json", str(file)], cwd=ROOT, env=environment, capture_output=True, text=True
        )
    except OSError as error:
        raise NotRun(f"{command[0]}: {error.strerror}") from None
    if not file.exists():
        raise NotRun(done.stderr.strip()[-2000:] or f"it exited with status {done.returncode}")
    file.with_suffix(".txt").write_text(done.stdout)
    report: Report = json.loads(file.read_text())
    return report


def is_known_property_failure(engine: str, result: Report) -> bool:
    actions = [step for step in result.get("steps", ()) if step.startswith("When ")]
    said = "\n".join([result.get("message", ""), *actions[-1:]])
    patterns = [finding.generated for finding in ENGINES[engine].findings if finding.generated]
    return result["id"].startswith("property-") and any(re.search(each, said, re.M) for each in patterns)


def surprises(engine: str, report: Report) -> list[str]:
    """Failures that no finding explains, and checks that a finding names but that no longer fail."""
    results = [each for each in report["scenarios"] if each["status"] in NOT_PASSED]
    failing = [each["id"] for each in results if not is_known_property_failure(engine, each)]
    named = [check for finding in ENGINES[engine].findings for check in finding.checks]
    pairs = [(check, name) for check in failing for name in named if f"{check}/".startswith(f"{name}/")]
    return [
        *(f"no finding explains {check}" for check in failing if all(check != each for each, _ in pairs)),
        *(f"{name} no longer fails" for name in named if all(name != each for _, each in pairs)),
    ]


def reproduce(engine: str) -> tuple[list[str], list[str]]:
    """What an engine's own API shows, and the surprises in that."""
    if engine == FIX_ENGINE:
        return [], []  # tests/fix/test_ordermatch.py shows its findings over raw FIX
    done = subprocess.run(ENGINES[engine].command("reproductions/{}"), cwd=ROOT, capture_output=True, text=True)
    lines = done.stdout.splitlines()
    shown = {line.partition(":")[0] for line in lines}
    problems = [f"{each.name} has no reproduction" for each in ENGINES[engine].findings if each.name not in shown]
    if done.returncode:
        problems.append(f"a finding no longer reproduces. {done.stderr[-2000:]}".strip())
    return lines, problems


def row(engine: str, report: Report) -> list[object]:
    unsupported = sum(each["status"] == "skipped" and "unclaimed" not in each for each in report["scenarios"])
    kinds = Counter(finding.kind for finding in ENGINES[engine].findings)
    found = [kinds[kind] for kind in ("fault", "convention")]
    counts = [report["summary"][status] for status in ("passed", *NOT_PASSED)]
    return [engine, report["engine"]["version"], *counts, unsupported, *found]


def surprises_with_waivers(engine: str, folder: Path) -> list[str]:
    """An engine whose faults, if any, can all be waived must then pass a whole run, routes and tours included."""
    findings = ENGINES[engine].findings
    if any(each.kind == "fault" and not each.waives for each in findings):
        return []
    reasons = {clause: each.name for each in findings for clause in each.waives}
    waivers = (f'{clause} = "{name}"' for clause, name in reasons.items())
    (config := folder / f"{engine}-waived.toml").write_text("\n".join(["[waivers]", *waivers, ""]))
    report = run_suite(engine, config.with_suffix(".json"), "--config", str(config))
    needless = [f"the waiver of {each['clause']} is not needed" for each in report["waivers"] if each["needless"]]
    return [*needless, *(f"with its findings waived: {cause['says']}" for cause in report["causes"])]


def examine(engine: str, folder: Path) -> tuple[list[object], list[str]]:
    report = run_suite(engine, folder / f"{engine}.json", "--quick")
    shown, problems = reproduce(engine)
    click.echo("\n  ".join([engine, *shown]))
    return row(engine, report), surprises(engine, report) + problems + surprises_with_waivers(engine, folder)


@click.command()
@click.option("--install-only", is_flag=True, help="Install the engines; run nothing.")
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), help="Keep each engine's reports here.")
@click.argument("chosen", nargs=-1, type=click.Choice(list(ENGINES)), metavar="[ENGINE]...")
def main(install_only: bool, out: Path | None, chosen: tuple[str, ...]) -> None:
    """Install the real engines at their pinned versions, and run the suite and the reproductions on each.

    The exit status is 0 if the failures are just those that the findings explain. Unless it is named, ordermatch is
    left out where it cannot be built.
    """
    rows: list[list[object]] = []
    problems: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = (out or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        for engine in chosen or ENGINES:
            try:
                if installation := ENGINES[engine].installation:
                    installation.install()
                if not install_only:
                    cells, found = examine(engine, folder)
                    rows.append(cells)
                    problems += [f"{engine}: {problem}" for problem in found]
            except NotRun as reason:
                if engine == FIX_ENGINE and not chosen:
                    click.echo(f"{engine} is left out: {reason}")
                else:
                    problems.append(f"{engine} was not run: {reason}")
    if rows:
        click.echo()
        for line in (COLUMNS, ["---"] * len(COLUMNS), *rows):
            click.echo(f"| {' | '.join(map(str, line))} |")
    if problems:
        raise click.ClickException("\n".join(["Not all went as the findings say.", *problems]))


if __name__ == "__main__":
    main()
