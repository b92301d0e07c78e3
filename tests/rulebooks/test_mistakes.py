"""A mistake in a folder gets its file, line and cause, and exit status 2."""

import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from matchproof.errors import MatchproofError
from matchproof.rulebook.library import open_shelf
from tests.conftest import invoke
from tests.rulebooks.conftest import edit, line_of

LAST = '{ step = "time" },'


def refusal(*words):
    result = invoke("run", "--list", *(each for word in words for each in ("--rulebook", word)))
    assert result.exit_code == 2
    return result.stderr


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("rulebook.toml", "format_version = 1", "format_version = 2", "needs a newer Matchproof"),
        ("rulebook.toml", 'tick = "0.5"', 'tik = "0.5"', "Nearest: tick"),
        ("rulebook.toml", 'tick = "0.5"', 'tick = "0.0"', "above 0"),
        ("rulebook.toml", 'tick = "0.5"', 'tick = "0,5"', "above 0"),
        ("rulebook.toml", 'tick = "0.5"', "tick = nan", "above 0"),
        ("rulebook.toml", 'tick = "0.5"', "tick = = 5", ""),
        ("rulebook.toml", 'lot = "0.001"', 'lot = "-1"', "above 0"),
        ("rulebook.toml", '"leveling"', '"levelling"', "no allocation step 'levelling'. Nearest: leveling"),
        ("rulebook.toml", 'share = "0.4"', 'share = "40"', "from 0 to 1"),
        ("rulebook.toml", 'share = "0.4"', 'cap = "0.4"', "the step time has no cap"),
        ("rulebook.toml", 'minimum = "0.002"', 'minimum = "0.0025"', "not a whole number of lots"),
        ("rulebook.toml", LAST, '{ step = "top" },', "can leave lots over"),
        ("rulebook.toml", LAST, '{ step = "time" }, { step = "top" },', "would never act"),
        ("rulebook.toml", LAST, '{ step = "makers" },', "needs a share"),
        ("rulebook.toml", LAST, '{ step = "function", function = "gone.py:f" },', "there is no file"),
        ("rulebook.toml", LAST, '{ step = "function", function = "../out.py:f" },', "FILE.py:NAME"),
        ("rulebook.toml", '["foundation"]', '["fundation"]', "Nearest: foundation"),
        ("rulebook.toml", '["foundation"]', '["."]', "circle"),
        ("rulebook.toml", '# except = ["FND-revise"]', 'except = ["FND-revize"]', "Nearest: FND-revise"),
        ("rulebook.toml", 'clause = "OWN-1"', 'clause = "OWN-2"', "not a testable clause"),
        ("rulebook.toml", 'clause = "OWN-1"', 'order_fields = { account = "AC{n}" }', "only blanks"),
        ("clauses.toml", 'id = "OWN-1"', 'id = "ACME-1"', "should start with"),
        ("clauses.toml", 'kind = "rule"', 'kind = "law"', '"rule"'),
        ("sharing.feature", "Given the Own future", "Given the Owen future", "Nearest: the Own future"),
        ("sharing.feature", "When S sells", "When S vends", "no step reads"),
    ],
)
def test_it_is_told_with_its_line(own, file, old, new, cause):
    edit(own / file, old, new)
    told = refusal(own)
    assert f"own/{file}:{line_of(own / file, new)}:" in told
    assert cause in told


def test_a_tag_must_be_a_clause(own):
    edit(own / "sharing.feature", "@OWN-1", "@OWN-7")
    assert "own/sharing.feature:" in refusal(own)
    assert "OWN-7" in refusal(own)


@pytest.mark.parametrize(
    ("code", "cause"),
    [("def f(:", "SyntaxError"), ("import no", "ModuleNotFoundError"), ("exit(0)", "SystemExit")],
)
def test_so_is_one_in_its_code(own, code, cause):
    (own / "steps.py").write_text(f"\n\n{code}\n")
    assert f"own/steps.py:3: {cause}" in refusal(own)


@pytest.mark.parametrize("file", ["rulebook.toml", "clauses.toml"])
def test_a_missing_file_is_named(own, file):
    (own / file).unlink()
    assert file in refusal(own)


def test_an_unknown_rulebook_is_never_taken_for_another(own):
    assert "Nearest: metals" in refusal("metal")


def test_two_rulebooks_cannot_share_a_name(own):
    shutil.copytree(own, "copy")
    assert "both have the name own" in refusal(own, "copy")


def test_code_in_a_folder_that_was_only_included_is_not_run(own):
    invoke("init", "--rulebook", "outer")
    edit("outer/rulebook.toml", '["foundation"]', '["../own"]')
    (own / "steps.py").write_text("open('ran', 'w').close()")
    assert "Code is loaded only from a folder that you name" in refusal("outer")
    assert not Path("ran").exists()
    assert invoke("run", "--list", "--rulebook", "outer", "--rulebook", own).exit_code == 0


def test_init_overwrites_nothing(own):
    (own / "clauses.toml").write_text("mine")
    assert invoke("init", "--rulebook", own).exit_code == 2
    assert (own / "clauses.toml").read_text() == "mine"


VALUES = [
    "0",
    "-1",
    "1e400",
    "0.1",
    "inf",
    "true",
    '""',
    '"x"',
    '"0.3"',
    "[]",
    "[1]",
    '["x"]',
    "{}",
    "[{}]",
    "2025-06-02",
]
KEYS = ["name", "includes", "except", "lot", "allocation", "price", "day", "order_fields", "hours", "by_name", "aims"]


@settings(max_examples=250, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data())
def test_any_damage_is_read_or_refused_by_name(own, data):
    path = own / data.draw(st.sampled_from(["rulebook.toml", "clauses.toml"]))
    sound = path.read_text()
    lines = sound.splitlines()
    at = data.draw(st.integers(0, len(lines) - 1))
    key = data.draw(st.sampled_from([lines[at].partition("=")[0], *KEYS]))
    lines[at] = data.draw(st.just("") | st.text(max_size=8) | st.sampled_from(VALUES).map(f"{key} = ".__add__))
    path.write_text("\n".join(lines))
    try:
        assert open_shelf([str(own)]).chosen[0].notice.clauses
    except MatchproofError as error:
        assert str(error).startswith("own")
    finally:
        path.write_text(sound)


@pytest.mark.parametrize("tags", ["@ONW-1", "@OWN-1 @ONW-1"])
def test_a_slip_in_a_tags_prefix_is_named(own, tags):
    edit(own / "sharing.feature", "@OWN-1", tags)
    told = refusal(own)
    assert ("unknown tag @ONW-1. Nearest: OWN-1" in told, "no clause tag" in told) == (True, False)


def test_a_scenario_that_the_bundled_engine_fails_is_doubted_and_no_waiver_is_offered(own):
    edit(own / "rulebook.toml", 'tick = "0.5"', 'tick = "0.7"')
    result = invoke("run", "--quick", "--rulebook", own, "--clause", "OWN-1", "--examples", 1)
    assert (result.exit_code, "[waivers]" in result.stdout) == (1, False)
    assert "the scenario and its contract may disagree" in result.stdout
