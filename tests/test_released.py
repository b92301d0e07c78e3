"""What a program written against a release relies on. Add lists to tests/stored for each release; never change one."""

import importlib
import inspect
import subprocess
import sys
from pkgutil import resolve_name

import pytest

from matchproof.rulebook.features import FeatureFile
from matchproof.scenario.vocabulary import bind, definition_of
from matchproof.steps import vocabulary
from tests.conftest import ROOT

STORED = ROOT / "tests/stored"


def released(pattern):
    lines = [line for path in sorted(STORED.glob(pattern)) for line in path.read_text().splitlines()]
    assert lines
    return lines


def test_every_released_module_can_be_imported():
    for name in released("modules-*.txt"):
        assert importlib.import_module(name)


@pytest.mark.parametrize("line", released("api-*.txt"), ids=lambda line: line.split()[0])
def test_public_names_keep_their_parameters(line):
    name, *parameters = line.split()
    found = resolve_name(name)
    if parameters:
        now = [each for each in inspect.signature(found).parameters.values() if each.name != "self"]
        assert [each.name for each in now[: len(parameters)]] == parameters
        assert all(each.default is not each.empty for each in now[len(parameters) :])


def test_every_released_wording_is_still_read_as_the_same_kind_of_step():
    vocabulary()
    (scenario,) = FeatureFile.parse("\n".join(released("steps-*.feature")), "steps.feature").scenarios
    assert len(scenario.steps) > 150
    for step in scenario.steps:
        bind(step.text, step.table)
        assert definition_of(step.text).role == step.keyword.lower()


def test_a_moved_module_is_the_same_one_under_both_names():
    assert importlib.import_module("matchproof.fix.ledger") is importlib.import_module("matchproof.engines.fix.ledger")


def test_a_moved_module_still_runs_as_a_command(tmp_path):
    subprocess.run([sys.executable, "-P", "-m", "matchproof.rulebook.manual", tmp_path], check=True)
    assert (tmp_path / "steps.md").exists()
