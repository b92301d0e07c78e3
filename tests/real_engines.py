"""What the tests of the real engines share."""

import subprocess
from contextlib import chdir

from examples.engines.examination import Examination, reproduce, reproduction_arguments, run_suite
from examples.engines.extraction import file_name, stand_alone
from matchproof.reports.reading import read_report
from tests.conftest import ROOT, invoke

QUICK = ["--quick", "--examples", "5"]

# One process runs them all, since some engines take seconds to import.
RUN_EACH = {
    ".py": "import runpy, sys\nfor file in {files}: runpy.run_path(file, run_name='__main__')",
    ".js": "for (const file of {files}) require(file);",
}


def quick_run(engine, folder):
    """In this process where it can be, so that the features are read once for all the engines."""
    if engine.launcher:
        return run_suite(engine, folder / engine.name, QUICK)
    with chdir(ROOT):
        done = invoke("run", "--engine", engine.spec, *QUICK, "--out", folder, "--json", folder / "run.json")
    assert done.exit_code in (0, 1), done.output
    return read_report(folder / "run.json")


def check_findings(engine, folder):
    """A quick run fails just what the findings explain, and each finding's own file prints what its heading says."""
    run = quick_run(engine, folder)
    examination = Examination(engine, run, None, *reproduce(engine))
    problems = list(examination.problems())
    assert not problems, problems
    assert run.summary["passed"] > 20

    files = [folder / file_name(engine, each) for each in engine.findings]
    for file, finding in zip(files, engine.findings, strict=True):
        file.write_text(stand_alone(engine, finding, run.engine.version, examination.shown[finding.name]))
    script = RUN_EACH[".js" if engine.is_node else ".py"].format(files=list(map(str, files)))
    if engine.is_node:
        (folder / "node_modules").symlink_to(engine.installation.folder)
    with reproduction_arguments(engine) as arguments:
        command = ["node", "-e", script] if engine.is_node else [engine.python, "-I", "-c", script]
        done = subprocess.run([*command, *arguments], cwd=folder, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    printed = [line for line in done.stdout.splitlines() if line.startswith("expected ")]
    assert printed == [examination.shown[each.name] for each in engine.findings]
