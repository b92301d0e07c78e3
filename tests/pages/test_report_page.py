"""What the HTML report says."""

from dataclasses import replace
from pathlib import Path

import pytest

from matchproof.reports.html import html_report
from matchproof.reports.reading import read_report
from matchproof.runner.results import Result
from tests.conftest import scripted
from tests.pages.conftest import MARKUP, Parsed, with_many_failures


def text_of(run):
    return Parsed(html_report(run)).text


def test_the_verdict_and_its_causes_come_first(reports):
    text = text_of(read_report(reports / "faulty.json"))
    parts = [
        "Does not conform: 2 scenarios failed or errored.",
        "1 cause of 2 failures",
        "The run was limited by --clause TPR-3.3 --clause STS-example --clause TPR-2.5",
        "The worked example under the updated formula",
        "T198.00050147-7",  # the notice gives T1 14 lots, and 7 under the earlier formula
        "Diagnosis. These are the answers of an engine that ",
        "fault tpr-earlier-formula' --only tpr-example-updated",
        "stopped here",
        '"op": "submit", "id": "T8"',
        "1 more case with this cause",
        "What this verdict does not cover",
        "clauses not tested",
    ]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)


def test_run_writes_the_page_with_a_propertys_shrunk_failure(run):
    engine = scripted("fault", "tpr-earlier-formula")
    result = run("--engine", engine, "--only", "property-allocation/time-pro-rata", "--html", "report.html")
    page = Parsed(Path("report.html").read_text("utf-8"))
    assert result.exit_code == 1
    assert "failure-property-allocation/time-pro-rata" in page.ids
    assert " ".join(result.report["scenarios"][0]["saved"].split()) in page.text
    assert "steps" in page.values("class")


def test_a_pass_says_how_little_it_may_cover(reports):
    text = text_of(read_report(reports / "modest.json"))
    assert "Conforms in what was tested, which is not the whole rulebook." in text
    assert "Scenarios skipped for 1 unclaimed capability" in text
    assert "No scenario failed." in text


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda run: replace(run, results=[]), "No verdict"),
        (lambda run: replace(run, stopped="The run stopped early."), "The run stopped early."),
        (lambda run: replace(run, configuration=["gold is called GC."]), "gold is called GC."),
        (lambda run: replace(run, options=replace(run.options, shard=(2, 3))), "--shard 2/3"),
        (lambda run: replace(run, options=replace(run.options, paths=(Path("mine"),))), "says nothing of the rulebook"),
    ],
)
def test_an_unusual_run_is_called_what_it_is(reports, change, said):
    run = read_report(reports / "good.json")
    assert said not in text_of(run)
    assert said in text_of(change(run))


def test_readings_and_advisory_results_are_told_apart_from_failures(reports):
    run = read_report(reports / "good.json")
    taken = {"equal-shares": ["later"], "cap-span": [], "later-volumes": ["remaining"]}
    run.results.append(Result("tie", "A tie", ["TPR-2.3"], "interpretation", "advisory", readings=taken))
    other, _, usual = text_of(run).partition("The same as our default")
    assert "Conforms" in other and "Failures" not in other
    assert "does not count against the engine" in other
    assert "The later order's." in other
    assert "Fits no known reading" in other
    assert "What each order has left." in usual


def test_steps_that_are_not_gherkin_are_shown_as_they_are(reports):
    run = read_report(reports / "good.json")
    run.results = [Result("odd", "Odd", ["XYZ-1"], "stated", "failed", steps=["a line", "Given gold"])]
    assert "a line Given gold" in text_of(run)


@pytest.mark.parametrize("name", ["good", "faulty", "modest", "markup"])
def test_the_page_stands_alone_and_its_links_arrive(site, name):
    page = Parsed((site / f"report-{name}.html").read_text("utf-8"))
    assert page.values("src") == []
    assert set(page.values("href")) <= {"data:,", *(f"#{each}" for each in page.ids)}
    assert len(page.ids) == len(set(page.ids))


@pytest.mark.parametrize("name", ["report-markup", "index", "results", "time-pro-rata", "split-the-spread"])
def test_what_an_engine_says_stays_text(site, name):
    html = (site / f"{name}.html").read_text("utf-8")
    page = Parsed(html)
    tags = [tag for tag, _ in page.elements]
    assert f"{MARKUP}\\u202e\\x1b[31m\\ud800" in page.text
    assert (tags.count("img"), tags.count("script")) == (0, 1)
    assert not {"\u202e", "\x1b"} & set(html)


def test_the_baselines_findings_and_the_waivers_are_shown(run):
    Path("matchproof.toml").write_text('[waivers]\nFND-tick = "We round"\n')
    chosen = ("--quick", "--only", "tpr-example-updated", "--baseline", "baseline.json")
    run("--engine", "reference", *chosen, "--update-baseline")
    run("--engine", scripted("fault", "tpr-earlier-formula"), *chosen, "--html", "report.html")
    text = Parsed(Path("report.html").read_text("utf-8")).text
    assert "GATE FAILED: 2 got worse." in text and "tpr-example-updated/mirrored passed -> failed" in text
    assert "FND-tickWe round0 checks" in text


def test_every_failure_is_accounted_for_in_a_small_page(reports):
    run = with_many_failures(read_report(reports / "faulty.json"))
    html = html_report(run)
    page = Parsed(html)
    assert {f"failure-{each.id}" for each in run.results} <= set(page.ids)
    assert "40 causes of 2,000 failures" in page.text and "28 more causes1,400" in page.text.replace(
        "causes 1", "causes1"
    )
    assert len(html) < 1_500_000
