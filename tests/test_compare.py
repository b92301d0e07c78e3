"""`matchproof compare`"""

import json
from pathlib import Path

import pytest

from tests.conftest import invoke, scripted


@pytest.fixture
def report(run):
    def report(name, *words):
        run(*words)
        return Path("report.json").rename(name)

    return report


def test_changes_are_shown_by_clause_and_only_the_worse_fail(report):
    sound = report("sound.json", "--clause", "TPR-3.3")
    faulty = report("faulty.json", "--clause", "TPR-3.3", "--engine", scripted("fault", "tpr-earlier-formula"))
    worse = invoke("compare", sound, faulty, "--json", "changes.json", "--markdown", "changes.md")
    lines = [" ".join(line.split()) for line in worse.stdout.splitlines()]
    place = lines.index("TPR-3.3-updated London Notice 3714, paragraph 3.3")
    assert lines[place + 1] == "worse passed -> failed tpr-example-updated"
    assert (worse.exit_code, lines[-1]) == (
        1,
        "GOT WORSE: 2 worse, 0 better, 0 changed, of 4 scenarios in both reports.",
    )
    assert json.loads(Path("changes.json").read_text())["summary"]["worse"] == 2
    assert "### TPR-3.3-updated" in Path("changes.md").read_text()
    better, same = invoke("compare", faulty, sound), invoke("compare", faulty, faulty)
    assert (better.exit_code, same.exit_code) == (0, 0)
    assert "0 worse, 2 better" in better.stdout
    assert "0 worse, 0 better, 0 changed" in same.stdout


def test_it_says_what_else_differs(report):
    common = ("--only", "tpr-open-equal-shares")
    old = report("old.json", *common, "--only", "fnd-trade-price")
    new = report("new.json", *common, "--seed", 1, "--engine", scripted("reading", "equal_shares=later"))
    shown = invoke("compare", old, new).stdout
    for words in ("differ in seed: 3714 -> 1", "Only in the old report", "equal-shares: earlier -> later"):
        assert words in shown
    narrow = report("narrow.json", "--only", "fnd-trade-price", "--engine", scripted("claims", "price-time"))
    dropped = invoke("compare", old, narrow)
    assert (dropped.exit_code, "No longer claims: " in dropped.stdout) == (1, True)
    apart = invoke("compare", new, narrow)
    assert (apart.exit_code, "no scenario in common" in apart.stderr) == (2, True)
