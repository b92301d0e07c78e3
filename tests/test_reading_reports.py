"""A JSON report read back, whole or damaged."""

import json
from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st

from matchproof.errors import MatchproofError
from matchproof.reports.json_report import json_report
from matchproof.reports.reading import read_report
from matchproof.reports.stored import StoredFile
from tests.conftest import scripted

FAULTY = ("--engine", scripted("fault", "tpr-earlier-formula"), "--clause", "TPR-3.3")


def test_a_report_read_back_is_written_the_same(run):
    result = run(*FAULTY, "--timeout", 7, "--seed", 5, "--strict", "--require", "TPR-3.3")
    again = read_report(Path("report.json"))
    assert json_report(again) == Path("report.json").read_text()
    assert again.options.replay_command("tpr-example-updated") in result.stdout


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
