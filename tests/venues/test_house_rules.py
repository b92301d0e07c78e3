"""A user's rulebook can use all that the venues' do."""

from pathlib import Path

import pytest

from matchproof.engines.spec import open_client
from matchproof.engines.target import Target
from matchproof.protocol.schema import documents
from matchproof.rulebook.house_rules import FURTHER_TYPES, HOUSE_RULES
from tests.conftest import ROOT
from tests.rulebooks.conftest import line_of, misreading  # noqa: F401
from tests.test_protocol_page import conversation_in, meaning, words_of

PAGE = (ROOT / "docs/order-types.md").read_text().partition("\n## House rules\n")[2]
RULEBOOK = """\
format_version = 1
name = "mixed"
title = "Mixed"
includes = ["foundation", "orders"]
except = [{excepts}]

[[contract]]
name = "mixed"
title = "a mixed future"
capability = "mixed"
tick = "0.5"
allocation = [{{ step = "time" }}]

[contract.rules]
{rules}
"""
CLAUSES = """\
[notice]
prefix = "MIX"
name = "Mixed's rules"
dates = "From 2025."

[[clause]]
id = "MIX-1"
kind = "rule"
paragraph = "1"
text = "A post-only order that would take is killed. Market orders have protection, and trades keep to a range."
"""
RULES = """\
post-only-crossing = { is = "killed", clause = "MIX-1" }
protected-orders = { clause = "MIX-1" }
price-range = { clause = "MIX-1" }
"""


def write(rules=RULES, excepts=""):
    (folder := Path("mixed")).mkdir()
    (folder / "rulebook.toml").write_text(RULEBOOK.format(rules=rules, excepts=excepts))
    (folder / "clauses.toml").write_text(CLAUSES)
    return ["--rulebook", folder]


def test_the_rules_of_several_venues_mix_in_one_contract(run):
    result = run(*write(), "--clause", "MIX-1", "--examples", 10, whole=True)
    assert result.exit_code == 0, result.output
    passed = {each for each, status in result.statuses.items() if status == "passed"}
    assert passed >= {"property-market/protected-orders", "property-market/price-range"}


def test_a_point_that_the_contract_settles_binds(run, misreading):  # noqa: F811
    engine = misreading('"killed"', '"slides"')
    result = run(*write(), "--engine", engine, "--only", "property-market/post-only", whole=True)
    assert result.exit_code == 1, result.output
    assert "MIX-1" in result.report["causes"][0]["clauses"]


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ('price-ranges = { clause = "MIX-1" }', "price-ranges is no open point"),
        ('price-range = { is = "wide", clause = "MIX-1" }', "takes a clause and no choice"),
        ('reserves = { is = "first", clause = "MIX-1" }', "before-refill, whole-by-time"),
        ('stop-trigger = { clause = "MIX-1" }', "needs is = one of"),
        ('price-range = { clause = "MIX-2" }', "MIX-2 is not a testable clause"),
        ("price-range = {}", "clause"),
    ],
)
def test_a_mistake_in_the_rules_is_named_with_its_line(run, rule, cause):
    result = run(*write(rule))
    assert (result.exit_code, cause in result.output) == (2, True), result.output
    assert f"{line_of('mixed/rulebook.toml', rule)}" in result.output.partition("rulebook.toml")[2]


@pytest.mark.parametrize(("name", "left_out"), [("stp-decrement", "ord-stp-decrement"), ("fnd-time", "fnd-time/")])
def test_a_capability_or_a_scenario_can_be_excepted(run, name, left_out):
    words = [*write(), "--clause", "FND-time", "--clause", "ORD-stp"]
    assert any(each.startswith(left_out) for each in run(*words).statuses)
    Path("mixed/rulebook.toml").write_text(RULEBOOK.format(rules=RULES, excepts=f'"{name}"'))
    after = run(*words).statuses
    assert after and not any(each.startswith(left_out) for each in after)


def test_an_exception_that_names_nothing_is_a_mistake(run):
    result = run(*write(excepts='"stp-decrements"'))
    assert (result.exit_code, "stp-decrements" in result.output) == (2, True), result.output


def test_the_page_names_every_rule_choice_type_and_field():
    schema = documents()["house-rules"]
    choices = {choice for each in HOUSE_RULES.values() for choice in each.choices}
    words = {*HOUSE_RULES, *choices, *FURTHER_TYPES, *schema["x-capabilities"], *words_of(schema["$defs"])}
    assert {word for word in words if f"`{word}`" not in PAGE and f'"{word}"' not in PAGE} == set()


def test_the_reference_engine_answers_as_the_page_does():
    conversation = conversation_in(PAGE)
    with open_client(Target()) as client:
        assert [meaning(client.ask(request)) for request, _ in conversation] == [meaning(r) for _, r in conversation]
    assert len(conversation) > 2
