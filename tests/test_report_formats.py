"""Markdown, JUnit and the badge; and that whatever an engine says stays text in each."""

from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from matchproof.protocol.engine import Greeting
from matchproof.reports.badge import GREEN, badge_words
from matchproof.reports.junit import junit_report
from matchproof.reports.markdown import markdown_report
from matchproof.rulebook.clauses import clauses
from matchproof.rulebook.library import shelf
from matchproof.runner import Result, Run, RunOptions
from matchproof.runner.digest import features_digest
from matchproof.runner.loading import load_checks
from matchproof.runner.results import STATUSES
from matchproof.text import printable
from tests.conftest import scripted

# What we use of junit-10.xsd: each element's required attributes, its optional ones, and its children.
JUNIT = {
    "testsuites": ("time", "name tests failures errors", "testsuite"),
    "testsuite": ("name tests failures errors time", "skipped", "properties testcase"),
    "properties": ("", "", "property"),
    "property": ("name value", "", ""),
    "testcase": ("name time", "classname", "skipped failure error"),
    **dict.fromkeys(["skipped", "failure", "error"], ("", "message", "")),
}
PIECES = [
    "`",
    "```",
    "\n",
    "\r",
    "\0",
    "\x1b[2J",
    "\ud800",
    "\uffff",
    "<b>",
    "]]>",
    "[a](b)",
    "# ",
    "|",
    "\\",
    "*",
    " ",
]
HOSTILE = st.lists(st.sampled_from(PIECES), max_size=8).map("".join)


def saying(text, count=1):
    results = [
        Result(f"{status}-{number}", "A name", ["FND-time"], "stated", status, message=text)
        for number in range(count)
        for status in STATUSES
    ]
    return Run(RunOptions(), Greeting(text, text, frozenset()), results)


@given(HOSTILE)
def test_junit_keeps_to_its_schema_whatever_the_engine_says(text):
    root = ElementTree.fromstring(junit_report(saying(text)).encode())
    for element in root.iter():
        required, optional, children = (set(each.split()) for each in JUNIT[element.tag])
        assert required <= set(element.attrib) <= required | optional
        assert {child.tag for child in element} <= children
    assert [root[0].get(name) for name in ("tests", "failures", "errors", "skipped")] == ["5", "1", "1", "2"]


def shape(markdown):
    tokens = MarkdownIt("commonmark").enable("table").parse(markdown)
    return [each.type for token in tokens for each in (token, *(token.children or ()))]


@given(HOSTILE)
def test_markdown_has_one_shape_whatever_the_engine_says(text):
    assert shape(markdown_report(saying(text))) == shape(markdown_report(saying("plain")))


def test_markdown_fits_in_a_comment():
    text = markdown_report(saying("long " * 2000, count=30))
    assert len(text) < 65_536
    assert text.endswith("```\n\nThe rest does not fit here. The JSON report holds it all.\n")


@pytest.mark.parametrize("command", ["::add-mask::x", "  ::error::x", "a\n::error::x", "a ##[error]x", "##vso[x]"])
def test_an_engine_cannot_give_commands_to_a_ci_server(command):
    shown = printable(command)
    assert "##" not in shown
    assert not any(line.strip().startswith("::") for line in shown.splitlines())
    assert printable("std::vector ## [1]") == "std::vector ## [1]"


def test_only_the_whole_rulebook_earns_a_green_badge():
    in_use = {name for each in shelf().in_use for name in shelf().clauses_of(each)}
    testable = [each.id for each in clauses().values() if each.testable and each.id in in_use]
    results = [Result(each, each, [each], "stated", "passed") for each in testable]
    run = Run(RunOptions(), Greeting("", "", frozenset()), results, dict.fromkeys(testable, 1))
    assert badge_words(run) == (f"conforms, all {len(testable)} clauses", GREEN)
    results[0].status = "skipped"
    assert badge_words(run)[0] == f"{len(testable) - 1} of {len(testable)} clauses verified"
    assert badge_words(run)[1] != GREEN


def test_a_run_writes_each_format(run):
    words = ("--engine", scripted("fault", "tpr-earlier-formula"), "--clause", "TPR-3.3", "--seed", 9)
    result = run(*words, "--markdown", "summary.md", "--badge", "badge.svg")
    assert (result.report["seed"], result.report["filters"]["clauses"]) == (9, ["TPR-3.3"])
    assert ElementTree.parse("badge.svg").getroot()[0].text == "matchproof: does not conform"
    summary = Path("summary.md").read_text()
    for words in (
        "| All | 2 | 2 | 0 | 0 | 0 |",
        "#### TPR-3.3-updated",
        result.report["suite"]["features_digest"],
    ):
        assert words in summary


def test_the_digest_follows_the_steps_and_not_the_titles(tmp_path):
    steps = "\n".join(next(check for check in load_checks() if check.id == "tpr-example-updated").lines())

    def digest(title, text):
        (tmp_path / "own.feature").write_text(f"Feature: {title}\n@id-own\nScenario: {title}\n{text}\n")
        return features_digest(load_checks([tmp_path]))

    assert digest("One", steps) == digest("Other", steps) != digest("One", steps.replace(" 14 ", " 15 "))
