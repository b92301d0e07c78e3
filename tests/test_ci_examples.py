"""The pipelines in examples/ci: actionlint reads the workflows, and a shell runs the commands of all three."""

import os
import shlex
import shutil
import subprocess
import sysconfig
from importlib.util import find_spec

import pytest

from tests.conftest import MATCHPROOF, ROOT, scripted

EXAMPLES = ROOT / "examples/ci"


def need(found, what):
    if not found:
        (pytest.fail if os.environ.get("MATCHPROOF_NO_SKIP") == "1" else pytest.skip)(f"needs {what}")
    return found


@pytest.mark.parametrize("name", ["github-actions.yml", "github-actions-sharded.yml"])
def test_actionlint_takes_the_workflow_and_not_a_misspelt_one(name):
    found = shutil.which("actionlint", path=os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]]))
    actionlint = need(found, "actionlint, which .ci/install-actionlint installs")
    text = (EXAMPLES / name).read_text()
    good, bad = (
        subprocess.run([actionlint, "-"], input=each, capture_output=True, text=True, timeout=60)
        for each in (text, text.replace("cancelled()", "canceled()"))
    )
    assert (good.returncode, good.stdout, bad.returncode) == (0, "", 1)


def jobs_of(name):
    """Each job as its commands, less the install, and the variables that the server gives it."""
    need(find_spec("yaml"), "PyYAML, from the test extra")
    import yaml

    pipeline = yaml.safe_load((EXAMPLES / name).read_text())
    if name == "gitlab-ci.yml":
        count = pipeline["shard"]["parallel"]
        for index in range(1, count + 1):
            yield pipeline["shard"]["script"], {"CI_NODE_INDEX": str(index), "CI_NODE_TOTAL": str(count)}
        yield pipeline["gate"]["script"], {}
        return
    for job in pipeline["jobs"].values():
        commands = [step["run"] for step in job["steps"] if "run" in step and "pip install" not in step["run"]]
        shards = job.get("strategy", {}).get("matrix", {}).get("shard", [1])
        for index in shards:
            yield commands, {"SHARD": str(index), "SHARDS": str(len(shards))}


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.yml")))
def test_the_commands_pass_a_known_failure_and_fail_a_new_one(name, run, tmp_path):
    engine = scripted("fault", "tpr-earlier-formula")
    run("--engine", engine, "--clause", "TPR-3.3", "--baseline", "matchproof-baseline.json", "--update-baseline")
    narrowed = f'matchproof() {{ [ "$1" != run ] || set -- "$@" --clause TPR-3.3; {shlex.join(MATCHPROOF)} "$@"; }}'

    def status_of(commands, variables):
        environment = os.environ | variables | {"ENGINE": engine, "GITHUB_STEP_SUMMARY": "job-summary"}
        script = "\n".join([narrowed, *commands])
        return subprocess.run(["bash", "-ec", script], env=environment, capture_output=True, timeout=120).returncode

    jobs = list(jobs_of(name))
    assert {status_of(*job) for job in jobs} == {0}
    assert "GATE PASSED" in (tmp_path / "reports/summary.md").read_text()
    baseline = tmp_path / "matchproof-baseline.json"
    baseline.write_text(baseline.read_text().replace('"failed"', '"passed"'))
    assert status_of(*jobs[-1]) == 1
