"""Steps of one's own, raw phrases, and our steps in a plain pytest-bdd project."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.conftest import ROOT, scripted

HEAD = "import pytest\nfrom pytest_bdd import given, parsers, then, when\n"
BOOK = '{"op": "book", "symbol": "L"}'
SALE = '{"op": "submit", "id": "S", "symbol": "L", "side": "sell", "price": "100", "quantity": "0.001"}'


@pytest.fixture
def play(own, run):
    def play(*steps, code="", words=()):
        lines = ["Feature: F", "@id-mine @OWN-1", "Scenario: S", "Given the Own future", "When A buys 0.005 at 100"]
        (own / "mine.feature").write_text("\n".join([*lines, *steps]))
        if code:
            (own / "steps.py").write_text(HEAD + code)
        return run("--rulebook", own, "--only", "mine", *words)

    return play


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(("bids", "status"), [(1, 0), (2, 1)])
def test_a_step_shares_the_market_and_its_assert_decides(play, bids, status, jobs):
    code = f"""
@when("I look", target_fixture="seen")
def look(matchproof_engine):
    return matchproof_engine.handle({BOOK})

@then(parsers.parse("I see {{count:d}} bids"))
def see(seen, count):
    assert len(seen["bids"]) == count, "not so many"
"""
    result = play("When I look", f"Then I see {bids} bids", code=code, words=("--jobs", jobs))
    assert result.exit_code == status
    assert ("not so many" in result.stdout) == bool(status)


def test_a_slip_in_a_step_is_the_folders_mistake(play):
    result = play("Then it goes wrong", code='@then("it goes wrong")\ndef wrong():\n    {}["key"]\n')
    assert result.exit_code == 2
    assert "own/steps.py:5: KeyError" in result.output


def test_a_field_missing_from_a_reply_is_the_engines(play):
    code = f'@then("it has depth")\ndef depth(matchproof_engine):\n    matchproof_engine.handle({BOOK})["depth"]\n'
    assert play("Then it has depth", code=code).statuses == {"mine": "failed"}


def test_a_loosely_worded_step_cannot_pass_an_included_scenario(own, run):
    (own / "steps.py").write_text(HEAD + '@then(parsers.re(".*"))\ndef anything():\n    pass\n')
    faulty = scripted("fault", "fnd-last-in-first")
    assert run("--rulebook", own, "--rulebook", "foundation", "--clause", "FND-time", "--engine", faulty).exit_code == 1


def test_any_field_goes_out_as_it_is_written(play):
    terms = 'with the field tags set to ["a, b", {"c": 1}], with the field urgent set to true'
    result = play(f"When B buys 0.001 at 99, {terms}", "Then B is accepted", words=("--trace", "trace.jsonl"))
    assert result.exit_code == 0
    assert '"tags":["a, b",{"c":1}],"urgent":true' in Path("trace.jsonl").read_text()


@pytest.mark.parametrize(
    ("request_", "outcome", "status"),
    [
        (BOOK, 'the reply holds {"bids": [{"price": "100.00"}], "offers": []}', 0),
        (BOOK, 'the reply holds {"bids": []}', 1),
        (BOOK, 'the reply holds {"bids": [{"id": "A"}, {"id": "A"}]}', 1),
        (BOOK, "the reply is an error", 1),
        ('{"op": "halt"}', "the reply is an error", 0),
        ('{"op": "halt"}', "the only bid is A for 0.005 at 100", 1),
        (SALE, 'the reply holds {"events": [{"event": "trade", "buy": "A"}]}', 0),
        (SALE, "the only fill is 0.001 with A at 100", 0),
        (SALE, 'the reply holds {"events": [{"event": "accepted"}]}', 1),
        ('{"symbol": "L"}', "the reply is an error", 2),
    ],
)
def test_any_request_can_be_sent_and_all_that_it_causes_must_be_stated(play, request_, outcome, status):
    assert play(f"When the engine is sent {request_}", f"Then {outcome}").exit_code == status


class TestInAPytestBddProject:
    @pytest.fixture
    def pytest_here(self, tmp_path):
        for name, text in re.findall(r"(?s)```\w+\n# (\S+)\n(.*?)```", (ROOT / "docs/gate-in-ci.md").read_text()):
            (tmp_path / name).write_text(text)
        command = [sys.executable, "-P", "-m", "pytest", "-q"]
        return lambda *words: subprocess.run([*command, *words], cwd=tmp_path, capture_output=True, text=True)

    def test_the_manuals_project_passes(self, pytest_here):
        assert "1 passed" in pytest_here().stdout

    def test_a_wrong_fill_fails(self, pytest_here, tmp_path):
        feature = tmp_path / "book.feature"
        feature.write_text(feature.read_text().replace("fill is 10", "fill is 9"))
        assert "The fills differ" in pytest_here().stdout

    def test_so_does_one_that_no_step_states(self, pytest_here, tmp_path):
        feature = tmp_path / "book.feature"
        feature.write_text(re.sub("the only fill is .*", "there are no offers", feature.read_text()))
        assert "states no fills" in pytest_here().stdout

    def test_pytest_bdd_knows_each_phrase_apart(self, pytest_here, tmp_path):
        feature = tmp_path / "book.feature"
        feature.write_text(feature.read_text().replace("S sells", "S vends"))
        assert "StepDefinitionNotFoundError" in pytest_here().stdout
