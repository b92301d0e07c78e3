"""A JSON report read back, whole or damaged."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.errors import MatchproofError
from matchproof.reports.json_report import json_report
from matchproof.reports.reading import read_report
from matchproof.reports.stored import StoredFile
from tests.conftest import ROOT, scripted

FAULTY = ("--engine", scripted("fault", "tpr-earlier-formula"), "--clause", "TPR-3.3")


def test_a_report_read_back_is_written_the_same(run):
    result = run(*FAULTY, "--timeout", 7, "--seed", 5, "--strict", "--require", "TPR-3.3")
    again = read_report(Path("report.json"))
    assert json_report(again) == Path("report.json").read_text()
    assert again.options.replay_command("tpr-example-updated") in result.stdout


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format_version": 1', '"format_version": 2', "Upgrade Matchproof"),
        ('"failed": 2', '"failed": 0', "the summary says 0 failed, but 2 are listed"),
        ('"status": "failed"', '"status": "broken"', r"scenarios\[0\].status should be"),
        ('"header": [', '"header": ["more",', "rows do not fit its header"),
        ('"seed": 3714', '"seed": 3714, "seed": 1', "seed appears twice"),
        ('"seed": 3714', '"shard": {"index": 3, "count": 2}', "there is no shard 3/2"),
    ],
)
def test_a_damaged_report_is_an_error_with_its_line(tmp_path, old, new, message):
    text = (ROOT / "tests/stored/report-1.json").read_text()
    (tmp_path / "report.json").write_text(text.replace(old, new, 1))
    with pytest.raises(MatchproofError, match=message) as caught:
        read_report(tmp_path / "report.json")
    line = text[: text.index(old)].count("\n") + ("header" not in old)  # a table starts a line above its header
    assert f"report.json:{line}: " in str(caught.value)


JSON = st.recursive(
    st.none() | st.integers() | st.text('{}[],:"\\\na'),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text('{[,:"\\a', max_size=2), inner, max_size=3),
    max_leaves=8,
)


@given(JSON, JSON, st.sampled_from([None, 0, 2]))
def test_an_error_is_placed_on_the_line_of_its_value(before, after, indent):
    data = {"before": before, "list": [after, {"x": before, "here": "MARK"}, after]}
    text = json.dumps(data, indent=indent)
    line = next(number for number, each in enumerate(text.split("\n"), 1) if "MARK" in each)
    error = StoredFile(Path("file"), text, data).error(["list", 1, "here"], "wrong")
    assert isinstance(error, MatchproofError)
    assert str(error) == f"file:{line}: wrong"
