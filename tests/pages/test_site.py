"""What the rulebook's pages say, and how the command treats the folder."""

import json
import re
from collections import Counter
from dataclasses import replace

import pytest

from matchproof.generators.properties import properties
from matchproof.reports.reading import read_report
from matchproof.rulebook.library import bundled
from matchproof.runner.loading import rulebook_scenarios
from matchproof.runner.results import Result
from matchproof.runner.scope import clauses_in_use, notices_in_use
from matchproof.selftest.faults.catalogue import faults
from matchproof.site import comparing, engines
from matchproof.site.contents import entries, link_to, points_in_use, sections
from matchproof.site.pages import site_files
from matchproof.steps import vocabulary
from tests.conftest import invoke
from tests.pages.conftest import Parsed

NOTICE_PAGES = [
    "foundation",
    "time-pro-rata",
    "metals",
    "reserved-quantity",
    "split-the-spread",
    "daily-settlement",
    "orders",
    "fix-reports",
]


@pytest.fixture(scope="module")
def html(site):
    return {path.name: path.read_text("utf-8") for path in site.glob("*.html") if not path.name.startswith("report-")}


@pytest.fixture(scope="module")
def pages(html):
    return {name: Parsed(text) for name, text in html.items()}


def under(html, clause):
    page = html[link_to(clause).partition("#")[0]]
    return Parsed(re.search(rf'<section class="clause" id="{re.escape(clause)}">.*?</section>', page, re.S)[0])


def contents_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_every_link_and_search_result_arrives(site, pages):
    index = json.loads((site / "rulebook-index.js").read_text().partition("=")[2].rstrip(";\n"))
    links = [(name, link) for name, page in pages.items() for link in page.values("href") + page.values("src")]
    places = {name: set(page.ids) for name, page in pages.items()}
    for name, link in {*links, *(("search.html", record[3]) for record in index)}:
        file, _, anchor = link.partition("#")
        assert link == "data:," or (site / (file or name)).is_file(), link
        assert not anchor or anchor in places[file or name], link
    assert {*clauses_in_use(), *entries(), *points_in_use()} <= {record[1] for record in index}
    assert [name for name, page in pages.items() if len(page.ids) > len(places[name])] == []


def test_links_to_clauses_are_stable():
    assert [link_to(notice.clauses[0].id).partition(".html")[0] for notice in notices_in_use().values()] == NOTICE_PAGES
    assert link_to("TPR-2.4-cap") == "time-pro-rata.html#TPR-2.4-cap"


def test_each_written_scenario_is_printed_once(pages):
    printed = Counter(each for name in NOTICE_PAGES for each in pages[f"{name}.html"].ids)
    assert {printed[scenario.slug] for scenario in rulebook_scenarios()} == {1}


def test_each_clause_has_its_words_and_all_that_tests_it(html):
    found = {clause: under(html, clause) for clause in clauses_in_use()}
    for clause in clauses_in_use().values():
        assert clause.text in found[clause.id].text
        assert clause.reason in found[clause.id].text
        assert not clause.paragraph or clause.source in found[clause.id].text
    for check in rulebook_scenarios():
        for clause in check.clauses:
            assert any(link.endswith(f"#{check.slug}") for link in found[clause].values("href")), check.id
    for check in properties():
        assert all(check.slug in found[clause].text for clause in check.clauses)
    for fault in faults().values():
        text = found[fault.clause].text
        assert fault.says in text or all(part in text for part in fault.says.rsplit(", ", 1)), fault
    assert sum(section.fault_count for section in sections().values()) == len(faults())


def test_an_outline_is_printed_with_its_blanks_its_examples_and_its_repeats(html):
    text = under(html, "RQ-3.2-refill").text
    assert "Given any contract" in text
    assert "When S sells sale at 98.00" in text
    assert "through-two24670" in text
    assert (
        "Run as 20 cases: for each of the 2 examples; under price-time, pro rata, time pro rata, priority pro rata and "
        "split the spread; as written and with bids and offers swapped. Under time pro rata it is an interpretation."
    ) in text


def test_the_register_and_the_vocabulary_are_whole(pages):
    register, steps = pages["readings.html"].text, pages["steps.html"].text
    assert all(words in register for point in points_in_use().values() for words in point.readings.values())
    assert "is a reconstruction" in register
    assert all(step.phrase.shown in steps for step in vocabulary())
    assert all(words in steps for words in ("fill or kill", "a collar of LOTS", "@both-sides", "@iceberg"))


def test_each_engine_stands_beside_each_clause(html):
    text = under(html, "TPR-3.3-updated").text
    assert "(good.json) Verified 2 passed" in text
    assert "(faulty.json) Not met 2 failed" in text
    assert "(modest.json) Not tested 2 skipped" in text
    assert "These are the answers of an engine that " in text
    assert "(faulty.json) Verified 2 passed" in under(html, "TPR-3.3-previous").text
    assert "Verified" not in under(html, "MET-3.1").text


def test_reports_may_follow_one_flag_or_several(reports, tmp_path):
    good, faulty = reports / "good.json", reports / "faulty.json"
    result = invoke("rulebook", "--report", good, faulty, "--out", tmp_path / "one")
    assert "with the results of 2 engines" in result.stdout
    assert result.stderr == ""
    invoke("rulebook", "--out", tmp_path / "two", "--report", good, f"--report={faulty}", good)
    assert contents_of(tmp_path / "one") == contents_of(tmp_path / "two")
    assert invoke("rulebook", "--out", tmp_path / "three", good).exit_code == 2


def test_a_report_on_other_features_is_flagged_or_refused(reports, tmp_path):
    data, file = json.loads((reports / "good.json").read_text()), tmp_path / "report.json"
    data["suite"]["features_digest"] = "sha256:" + "0" * 64
    file.write_text(json.dumps(data))
    assert "another version of the suite" in invoke("rulebook", "--out", tmp_path / "old", "--report", file).stderr
    assert "another version of the suite" in (tmp_path / "old/metals.html").read_text("utf-8")
    data["filters"]["paths"] = ["mine.feature"]
    for text, said in ((json.dumps(data), "says nothing of the rulebook"), ("{", "report.json:1")):
        file.write_text(text)
        result = invoke("rulebook", "--out", tmp_path / "new", "--report", file)
        assert (result.exit_code, said in result.stderr, (tmp_path / "new").exists()) == (2, True, False)


def test_a_rebuild_replaces_only_its_own_files(reports, tmp_path):
    invoke("rulebook", "--out", tmp_path, "--report", reports / "good.json")
    theirs = {"notes.txt": b"mine", "kept.html": (tmp_path / "results.html").read_bytes()}
    for name, data in theirs.items():
        (tmp_path / name).write_bytes(data)
    assert invoke("rulebook", "--out", tmp_path).exit_code == 0
    assert contents_of(tmp_path) == theirs | {name: text.encode() for name, text in site_files().items()}
    (tmp_path / "results.html").write_text("mine")
    assert invoke("rulebook", "--out", tmp_path).exit_code == 0
    assert (tmp_path / "results.html").read_text() == "mine"


@pytest.mark.parametrize(
    "take", [lambda path: path.write_text("mine"), lambda path: path.mkdir(), lambda path: path.symlink_to("elsewhere")]
)
def test_a_name_that_is_taken_stops_the_build_before_it_writes(tmp_path, take):
    take(tmp_path / "steps.html")
    before = contents_of(tmp_path)
    result = invoke("rulebook", "--out", tmp_path)
    assert result.exit_code == 2
    assert "already holds steps.html" in result.stderr
    assert contents_of(tmp_path) == before


def test_a_folder_that_cannot_be_made_is_an_error(tmp_path):
    (tmp_path / "file").touch()
    result = invoke("rulebook", "--out", tmp_path / "file/site")
    assert (result.exit_code, "is not a folder" in result.stderr) == (2, True)


def site_for(run):
    return site_files([engines.Tested("Mine", run)])


def test_a_mirrored_failure_stands_under_the_steps_that_failed(reports):
    run = read_report(reports / "faulty.json")
    run.results = [replace(each, status="passed") if each.id == "tpr-example-updated" else each for each in run.results]
    card = re.search(r'id="tpr-example-updated".*?<div class="notes">', site_for(run)["time-pro-rata.html"], re.S)[0]
    text = Parsed(card).text
    assert text.index("S sells 250") < text.index("S buys 250") < text.index("Expected against actual")


def test_what_is_not_met_is_shown_open_and_what_is_partly_verified_says_why(reports):
    run = read_report(reports / "faulty.json")
    said = {"message": "The lots do not add up.", "cause": "It loses lots.", "blamed": ["TPR-2.1"]}
    run.results += [Result("property-allocation/time-pro-rata", "Shares", ["TPR-2.1"], "derived", "failed", **said)]
    next(each for each in run.results if "TPR-2.5" in each.clauses).declined = {"no Euribor today": 1}
    files = site_for(run)
    section = re.search(r'id="TPR-2.1">.*?</section>', files["time-pro-rata.html"], re.S)[0]
    assert re.search(r'id="TPR-2.1-engine-1".*?<details class="fold" open><summary>It loses lots', section, re.S)
    assert (
        Parsed(section).text.count("The lots do not add up.") == 2 and "generated orders failed" in Parsed(section).text
    )
    assert "1 case had requests declined: no Euribor today" in under(files, "TPR-2.5").text
    not_met = files["results.html"].partition('id="not-met"')[2].partition('id="all"')[0]
    assert 'href="time-pro-rata.html#TPR-2.1-engine-1"' in not_met and "TPR-2.5" not in not_met


def test_each_bundled_clause_has_a_title_and_each_rulebook_a_glossary():
    assert all(clause.title for each in bundled().values() for clause in each.notice.clauses)
    assert all(each.notice.glossary for each in bundled().values())


def test_a_clause_links_its_terms_to_the_glossary(html):
    assert "glossary.html#RQ-term-reserved-quantity" in under(html, "RQ-2.3").values("href")


def test_the_venues_stand_side_by_side(pages):
    text = pages["compare.html"].text
    assert re.search(r"its size is reduced\? It keeps its place. CME-priority.*?BIN-amend.*?CB-amend.*?XET-prio", text)
    # Of 70 lots against 20, 5, 100, 50 and 25, pro rata gives 7, 0, 35, 17 and 8, and time the other 3 to the first.
    assert "algorithm C CME Globex: pro-rata, time 10035178" in text


@pytest.mark.parametrize("sharing", comparing.sharings(), ids=lambda each: each.title)
def test_the_one_book_is_shared_whole(sharing):
    assert sum(sharing.fills) == comparing.SALE
    assert all(lots <= size for lots, size in zip(sharing.fills, comparing.BOOK.values(), strict=True))
