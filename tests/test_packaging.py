"""The product as it is installed: from a wheel, from a git URL, and inside someone else's project."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.conftest import ROOT, matchproof, scripted

pytestmark = pytest.mark.slow

FOLDERS = ("matchproof", "features", "reference_engine", "schemas", "steps")
HOSTILE_PROJECT = {
    "conftest.py": "def pytest_collection_modifyitems(items):\n    items.clear()\n",
    "pytest.ini": "[pytest]\naddopts = -k nothing_at_all\n",
    "steps/__init__.py": "raise SystemExit('their steps')",
    "features/theirs.feature": "Feature: Theirs\n  Scenario: Empty\n",
    "their_plugin.py": "raise SystemExit('their plugin')",
}


def call(*words, **keywords):
    result = subprocess.run(list(map(str, words)), capture_output=True, text=True, **keywords)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A copy of the source, so that building leaves nothing in the checkout."""
    copy = tmp_path_factory.mktemp("source")
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / file, copy)
    return copy


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    out = tmp_path_factory.mktemp("dist")
    call(sys.executable, "-m", "build", "--outdir", out, source)  # by way of the sdist
    return next(out.glob("*.whl"))


def test_the_wheel_holds_every_file_under_one_name(source, wheel):
    held = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    assert held == {
        "matchproof/" + path.relative_to(source).as_posix().removeprefix("matchproof/")
        for folder in FOLDERS
        for path in (source / folder).rglob("*")
        if path.is_file()
    }


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_install_into_an_empty_environment_runs_the_suite(source, wheel, origin, tmp_path):
    if origin == "git":
        call("git", "init", "-q", cwd=source)
        call("git", "add", *FOLDERS, "pyproject.toml", "README.md", "LICENSE", cwd=source)
        call("git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "test", cwd=source)
    call(sys.executable, "-m", "venv", tmp_path / "env")
    call(tmp_path / "env/bin/pip", "install", "-q", wheel if origin == "wheel" else f"git+{source.as_uri()}")
    chosen = ["--quick"] if origin == "wheel" else ["--quick", "--clause", "TPR"]
    assert "0 failed, 0 errored, 0 skipped" in call(tmp_path / "env/bin/matchproof", "run", *chosen, cwd=tmp_path)
    words = ["--pyargs", "matchproof.suite", "-k", "tpr-example", "--strict-markers"]
    assert "4 passed" in call(tmp_path / "env/bin/pytest", *words, cwd=tmp_path)


def test_nothing_in_a_users_project_changes_a_run(tmp_path):
    for name, text in HOSTILE_PROJECT.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    before = set(tmp_path.rglob("*"))
    inherited = {"PYTEST_ADDOPTS": "-k nothing", "PYTEST_PLUGINS": "their_plugin", "PYTHONPATH": str(tmp_path)}
    result = matchproof("run", "--clause", "TPR-3.3", cwd=tmp_path, env=os.environ | inherited)
    assert "4 passed, 0 failed" in result.stdout
    assert set(tmp_path.rglob("*")) == before


@pytest.mark.parametrize(
    ("spec", "status", "said"),
    [
        (scripted("fault", "tpr-earlier-formula"), 1, "2 failed, 2 passed"),
        (scripted("claims", "price-time"), 1, "no verdict"),
        ("stdio:no-such-program", 2, "Cannot start"),
    ],
)
def test_plain_pytest_gives_the_same_verdict(tmp_path, spec, status, said):
    words = ["--pyargs", "matchproof.suite", "--matchproof-engine", spec, "-k", "tpr-example"]
    result = subprocess.run([sys.executable, "-m", "pytest", *words], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == status
    assert said in result.stdout


def test_plain_pytest_finds_the_projects_configuration_from_a_subfolder(tmp_path):
    (tmp_path / "pytest.ini").touch()
    (tmp_path / "matchproof.toml").write_text(
        f"[engine]\nspec = {json.dumps(scripted('fault', 'tpr-earlier-formula'))}"
    )
    (tmp_path / "tests").mkdir()

    def output(*words):
        command = [sys.executable, "-m", "pytest", *words]
        return subprocess.run(command, cwd=tmp_path / "tests", capture_output=True, text=True).stdout

    assert "2 failed" in output("--pyargs", "matchproof.suite", "-k", "tpr-example-updated")
    assert "No Matchproof scenario ran" in output("--matchproof-engine", "reference")
