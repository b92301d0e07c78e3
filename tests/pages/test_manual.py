"""The generated pages of the manual are current, and the guide to features holds true."""

import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from matchproof.rulebook.tags import MODIFIERS
from matchproof.site.manual import REWRITE, rewrite
from matchproof.site.vocabulary import TAGS, topics
from matchproof.steps import vocabulary
from tests.conftest import ROOT, invoke

GUIDE = (ROOT / "docs/write-a-rulebook.md").read_text()
FORMAT = (ROOT / "docs/rulebook-format.md").read_text()


@pytest.mark.parametrize("name", ["steps.md", "readings.md"])
def test_a_generated_page_is_current(name, tmp_path):
    assert CliRunner().invoke(rewrite, [str(tmp_path)]).exit_code == 0
    current = (tmp_path / name).read_bytes() == (ROOT / "docs" / name).read_bytes()
    assert current, f"docs/{name} is out of date. Run: {REWRITE}"


def test_every_step_and_tag_is_explained():
    assert {step for steps in topics().values() for step in steps} == set(vocabulary())
    assert [step.phrase.shown for step in vocabulary() if not step.meaning] == []
    assert set(MODIFIERS) <= TAGS.keys()


def features_in(page):
    return re.findall(r"```gherkin\n(Feature:.*?)```", page, re.S)


def test_the_guides_rulebook_passes_with_its_clause_and_scenario(run):
    assert invoke("init", "--rulebook", "acme").exit_code == 0
    contract, clause, _ = re.findall(r"```toml\n(.*?)```", GUIDE, re.S)
    rulebook, clauses = Path("acme/rulebook.toml"), Path("acme/clauses.toml")
    rulebook.write_text(rulebook.read_text().partition("[[contract]]")[0] + contract)
    clauses.write_text(f"{clauses.read_text()}\n{clause}")
    Path("acme/prices.feature").write_text(features_in(GUIDE)[0])
    result = run("--rulebook", "acme", "--clause", "ACME-2")
    assert result.statuses == {"acme-best-price": "passed", "acme-best-price/mirrored": "passed"}


def test_the_guides_examples_pass_under_the_ids_that_it_gives(run):
    _, first, second = features_in(GUIDE + FORMAT)
    Path("queue.feature").write_text(first)
    Path("sweep.feature").write_text(second)
    result = run("queue.feature", "sweep.feature")
    assert set(result.statuses.values()) == {"passed"}
    assert len(result.statuses) == 1 + 20
    named = re.findall(r"`((?:queue-|sweep/)[\w/-]+)`", GUIDE + FORMAT)
    assert len(named) > 1
    assert set(named) <= result.statuses.keys()
