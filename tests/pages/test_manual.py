"""The generated pages of the manual are current, and the guide to features holds true."""

import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from matchproof.rulebook.tags import MODIFIERS
from matchproof.site.manual import REWRITE, rewrite
from matchproof.site.vocabulary import TAGS, topics
from matchproof.steps import vocabulary
from tests.conftest import ROOT

GUIDE = (ROOT / "docs/features.md").read_text()


@pytest.mark.parametrize("name", ["steps.md", "readings.md"])
def test_a_generated_page_is_current(name, tmp_path):
    assert CliRunner().invoke(rewrite, [str(tmp_path)]).exit_code == 0
    current = (tmp_path / name).read_bytes() == (ROOT / "docs" / name).read_bytes()
    assert current, f"docs/{name} is out of date. Run: {REWRITE}"


def test_every_step_and_tag_is_explained():
    assert {step for steps in topics().values() for step in steps} == set(vocabulary())
    assert [step.phrase.shown for step in vocabulary() if not step.meaning] == []
    assert set(MODIFIERS) <= TAGS.keys()


def test_the_guides_examples_pass_under_the_ids_that_it_gives(run):
    first, second = re.findall(r"```gherkin\n(.*?)```", GUIDE, re.S)
    Path("queue.feature").write_text(first)
    Path("sweep.feature").write_text(second)
    result = run("queue.feature", "sweep.feature")
    assert set(result.statuses.values()) == {"passed"}
    assert len(result.statuses) == 1 + 20
    named = re.findall(r"`((?:queue-|sweep/)[\w/-]+)`", GUIDE)
    assert len(named) > 1
    assert set(named) <= result.statuses.keys()
