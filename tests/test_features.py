"""Feature files: what is refused before a run, and what a user's own may leave out."""

import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.errors import MatchproofError
from matchproof.rulebook.checks import Step
from matchproof.rulebook.features import FeatureFile
from matchproof.runner.loading import checked
from matchproof.scenario.variants import mirrored

TAGS = "@id-one @FND-rests @foundation @price-time"
STEPS = """
    Given a price-time future
    When A buys 10 at 98.00
    Then the only bid is A for 10 at 98.00
"""
GOOD = f"Feature: Mine\n  {TAGS}\n  Scenario: One{STEPS}"
OUTLINE = GOOD.replace("Scenario:", "Scenario Outline:").replace("buys 10", "buys <lots>")


def load(text, bundled=True):
    return checked([FeatureFile.parse(text, "mine.feature", bundled)])


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (GOOD.replace("@id-one ", ""), "no @id- tag"),
        (GOOD.replace("@FND-rests ", ""), "no clause tag"),
        (GOOD.replace("@foundation ", ""), "no basis tag"),
        (GOOD.replace(" @price-time", ""), "no capability tag"),
        (GOOD.replace("@foundation", "@foundation @stated"), "not several"),
        (GOOD.replace("@FND-rests", "@FND-rests @FND-rest"), "unknown tag @FND-rest. Nearest: FND-rests"),
        (GOOD.replace("@foundation", "@interpretation"), "go together"),
        (OUTLINE + "Examples:\n| lots |\n| 10 |", "needs a `case`"),
    ],
)
def test_a_bundled_scenario_must_be_fully_tagged(text, problem):
    assert load(GOOD)
    with pytest.raises(MatchproofError, match=re.escape(problem)):
        load(text)


@pytest.mark.parametrize("bundled", [True, False])
@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (GOOD + f"{TAGS.replace('one', 'two')}\nScenario: One{STEPS}", "mine.feature:8: a second scenario"),
        (GOOD + f"{TAGS}\nScenario: Two{STEPS}", "the id one is also"),
        (GOOD + "Scenario: Empty", "no steps"),
        (OUTLINE, "no Examples"),
        (OUTLINE + "Examples:\n| case | lots |", "no rows"),
        (OUTLINE + "Examples:\n| case | size |\n| ten | 10 |", "no Examples column fills <lots>"),
        (OUTLINE + "Examples:\n| case | lots |\n| ten | 10 |\n| ten | 10 |", "a `case` of its own"),
        (GOOD.replace("@foundation", "@foundation @skip"), "@skip would let"),
        (GOOD.replace("Feature:", "@xfail\nFeature:"), "@xfail would let"),
        (GOOD.rpartition("Then")[0], "checks nothing"),
        (GOOD.replace("Scenario:", "scenario:").replace(TAGS, ""), "is read as description"),
        (GOOD.replace("A buys", "A bys"), "mine.feature:5: no step reads"),
        (GOOD.replace("at 98.00\n    Then", "at 98.00, fill and kill\n    Then"), "is not among the terms"),
        (GOOD.replace("future", "future on 30 February 2013"), "is not a date"),
        (GOOD.replace("future", "future on Sunday 3 June 2013"), "is a Monday"),
        (GOOD + "And the bids are:\n| order | price |\n| A | 98 |", "columns should be"),
        (GOOD + "And the bids are:\n| order | price | lots |\n| A | 98,00 | 1 |", "price should be a plain decimal"),
        (GOOD + "And the bids are:", "needs a table"),
        (GOOD + "And the bids are:\n| order | price | lots |", "has no rows"),
        (GOOD + "nonsense", "mine.feature:7: not valid Gherkin"),
        ("", "holds no scenario"),
    ],
)
def test_whatever_would_pass_in_silence_is_refused(text, problem, bundled):
    with pytest.raises(MatchproofError, match=re.escape(problem)):
        load(text, bundled)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_a_users_feature_needs_no_tags_and_may_be_saved_any_way(run, encoding):
    Path("mine.feature").write_bytes(GOOD.replace(TAGS, "@wip").replace("\n", "\r\n").encode(encoding))
    assert run("mine.feature").statuses == {"mine-one": "passed"}


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (
            f"Feature: Mine\nScenario lost\nAnd the book is empty\nScenario: One{STEPS}",
            "mine.feature:3: this step would",
        ),
        (GOOD.replace("One\n", "One\nGivn a pro rata future\n"), "mine.feature:4: this step would not run"),
        (GOOD + "And the bids are:\n| order | price | lots |\n| A | 98 | 10 | 5", "mine.feature:9: the row must end"),
        (GOOD.replace("@foundation", "@both-side"), "Nearest: both-sides"),
        (GOOD.replace("@foundation", "@TPR-9.9"), "unknown tag @TPR-9.9"),
        (GOOD.replace("A buys", "A bys"), "Nearest: ORDER BUYS LOTS at (PRICE|market)"),
        (GOOD.replace("A buys", "A sels"), "as in 'A sells"),
        (GOOD + "And the only fils are", "Nearest: the only fills are:"),
    ],
)
def test_a_slip_that_gherkin_would_hide_is_refused(run, text, problem):
    Path("mine.feature").write_text(text)
    result = run("mine.feature")
    assert (result.exit_code, problem in result.stderr) == (2, True), result.stderr


def test_harmless_slips_are_mended(run):
    table = "And the  bids are:\n| Order | price | lots |\n|---|---|---:|\n| A | 98 | 10 |"
    Path("mine.feature").write_text(GOOD.replace("A buys 10 at 98.00", "A  buys 10 at 98.00.") + table)
    assert run("mine.feature").statuses == {"one": "passed"}


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ("When S sells 4 at 98.00\nThen the only bid is A for 6 at 98.00", "states no fills"),
        ("When S sells 4 at 99.00, immediate or cancel\nThen nothing trades", "were cancelled; no step says so"),
        ("When S sells 0 at 98.00\nThen nothing trades", "should be taken, but was refused"),
        ("When S sells 4 at 99.00\nThen S is refused", "should be refused"),
        ("When S sells 4 at 99.00\nThen the book is unchanged", "should not have changed"),
    ],
)
def test_half_an_outcome_does_not_pass(run, steps, message):
    Path("mine.feature").write_text(GOOD + steps)
    result = run("mine.feature")
    assert result.exit_code == 1
    assert message in result.stdout


def test_a_scenario_with_no_market_is_the_users_error_not_the_engines(run):
    Path("mine.feature").write_text(GOOD.replace("Given a price-time future", ""))
    result = run("mine.feature")
    assert result.exit_code == 2
    assert "mine.feature:5: no market is set up" in result.stderr


def test_mirroring_swaps_sides_and_reflects_prices():
    (scenario,) = load(GOOD + "When S sells 4 at 98.25\nAnd T sells 4 at 99.00, showing 2\nThen nothing trades")
    assert mirrored(scenario).lines()[1:5] == [
        "When A sells 10 at 99.00",
        "Then the only offer is A for 10 at 99.00",
        "When S buys 4 at 98.75",
        "And T buys 4 at 98.00, showing 2",
    ]


@given(st.lists(st.lists(st.text("ab |\\1-", max_size=5).map(str.strip), min_size=2, max_size=2), max_size=3))
def test_a_table_is_read_back_as_it_was_written(rows):
    step = Step("Given", "a table", tuple(map(tuple, rows)), line=3)
    parsed = FeatureFile.parse("\n".join(["Feature: F", "Scenario: S", *step.lines()]), "f.feature")
    assert parsed.scenarios[0].steps == (step,)


@given(st.data())
def test_a_damaged_feature_loads_or_is_refused_clearly(data):
    start = data.draw(st.integers(0, len(GOOD)))
    text = GOOD[:start] + data.draw(st.text(max_size=4)) + GOOD[start + data.draw(st.integers(0, 9)) :]
    try:
        assert load(text, bundled=False)
    except MatchproofError as error:
        assert re.search(r"mine\.feature:\d+: ", str(error))
