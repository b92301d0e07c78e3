"""One declaration is enough, and the core knows no notice."""

import ast
import os
import re
import shutil
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.errors import MatchproofError
from matchproof.rulebook.library import shelf
from matchproof.rulebook.terms import TERMS
from matchproof.scenario.phrases import LISTS
from matchproof.selftest.faults.fault import Fault, entries, setting
from matchproof.site.schema_enums import with_enums
from matchproof.steps import vocabulary
from tests.conftest import ROOT


@pytest.fixture
def package(tmp_path):
    """A copy of the package as a wheel lays it out, to be changed."""
    copy, ignore = tmp_path / "site/matchproof", shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "matchproof", copy, ignore=ignore)
    for folder in ("features", "steps", "reference_engine", "schemas"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=ignore)
    return copy


def python(package, *words, status=0):
    environment = os.environ | {"PYTHONPATH": str(package.parent)}
    command = [sys.executable, "-P", *map(str, words)]
    result = subprocess.run(command, cwd=package.parent.parent, env=environment, capture_output=True, text=True)
    assert result.returncode == status, result.stdout + result.stderr
    return result.stdout


def command(package, line):
    return python(package, "-m", "matchproof", *line.split())


@pytest.mark.slow
def test_without_the_swaps_folder_the_rest_works_and_so_does_the_folder(package, tmp_path):
    shutil.move(package / "features/split_the_spread", tmp_path / "swaps")
    listed = command(package, "run --list")
    assert "tpr-example-updated" in listed
    assert "split-the-spread" not in listed
    assert "CONFORMS" in command(package, "run --clause FND-cancel --clause TPR-3.3 --clause RQ-3.2-refill")
    for line in ("soak --orders 1000", "smoke", "rulebook --out pages", "selftest --clause FND-tick"):
        command(package, line)
    command(package, "explain --contract gold --resting 10,30 --incoming 8")
    assert "13 of its 13 clauses verified" in command(package, "run --rulebook swaps --clause STS")


def test_a_bundled_rulebook_outside_the_default_is_mentioned_to_an_engine_that_claims_it(package):
    file = package / "features/split_the_spread/rulebook.toml"
    file.write_text(file.read_text().replace("default = true", ""))
    assert "--rulebook split-the-spread" in command(package, "run --clause FND-status")


def test_one_declaration_of_a_term_reaches_steps_flow_capabilities_fix_and_csv(package, tmp_path):
    terms = package / "rulebook/terms.py"
    declared = """TERMS = [
    Term(phrase="with feeling", field="feeling", value=True, capability="gtc", fix=Fix(9999, "Y"), csv=("felt",),
         generate=lambda order, venue, chance, passive: order.update(feeling=True), law=Law()),"""
    terms.write_text(terms.read_text().replace("TERMS = [", declared, 1))
    steps = "Given a price-time future\nWhen A buys 1 at 98, with feeling\nThen A is accepted"
    (tmp_path / "f.feature").write_text(f"Feature: F\nScenario: S\n{steps}")
    for line in ("run f.feature", "soak --orders 50"):
        command(package, f"{line} --trace sent.jsonl")
        assert '"feeling":true' in (tmp_path / "sent.jsonl").read_text()
    (tmp_path / "probe.py").write_text(PROBE)
    assert python(package, "probe.py").split() == ["gtc", "9999", "feeling"]


PROBE = """
from matchproof.audit.orders_csv import COLUMNS
from matchproof.engines.fix.dialect import Dialect
from matchproof.rulebook.capabilities import needed_for

print(*needed_for({"op": "submit", "feeling": True}), Dialect.standard().tags["feeling"])
print(*(column.name for column in COLUMNS if column.name == "feeling"))
"""


@pytest.mark.parametrize("term", TERMS, ids=lambda term: term.phrase)
def test_each_term_is_in_the_schemas(term):
    schemas = "".join(path.read_text() for path in (ROOT / "schemas/protocol").glob("*.json"))
    for word in filter(None, (term.field, term.capability, term.order_type, term.value is not True and term.value)):
        assert re.search(rf"[\" ]{word}[\", ]", schemas)


def test_the_schemas_lists_of_names_are_current():
    for path in (ROOT / "schemas/protocol").glob("*.json"):
        assert with_enums(path.read_text()) == path.read_text(), path


JSON = st.recursive(
    st.booleans() | st.integers() | st.text(max_size=9) | st.sampled_from(["a, b", "x and y", '"]', "{"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=4,
)


@given(st.lists(st.sampled_from(TERMS), max_size=4), st.dictionaries(st.sampled_from(["memo", "x.y", "trader"]), JSON))
def test_terms_are_read_back_as_they_were_written(terms, further):
    vocabulary()
    fields = {"symbol": "M"}
    for term in terms:
        fields |= {term.field: "7"} | term.fixed_fields
    fields |= further
    assert LISTS["terms"].read(LISTS["terms"].write(fields)) == fields


def test_few_modules_name_a_contract():
    names = {word for each in shelf().contracts.values() for word in (each.name, each.title)} - {"plain"}
    naming = set()
    for path in (ROOT / "matchproof").rglob("*.py"):
        tree = ast.parse(path.read_text())
        docstrings = {each.value for each in ast.walk(tree) if isinstance(each, ast.Expr)}
        texts = (each.value for each in ast.walk(tree) if isinstance(each, ast.Constant) and each not in docstrings)
        if any(re.search(rf"\b({'|'.join(names)})\b", str(text)) for text in texts) and "faults" not in path.parts:
            naming.add(path.relative_to(ROOT))
    assert len(naming) <= 5, naming


@pytest.mark.parametrize(
    "change", [setting("allocation:gone", 1), setting("gone:name", 1), entries("allocation:STEPS", {"gone": None})]
)
def test_a_fault_whose_target_has_gone_is_an_error(change):
    with pytest.raises(MatchproofError, match="lacks"):
        Fault("stale", "FND-time", "does nothing", change).engine()
