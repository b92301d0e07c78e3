"""The scoreboard of real engines, drawn from a run on the reference engine with a fault planted in it."""

from dataclasses import replace

import pytest

from examples.engines.catalogue import Finding, read_engines
from examples.engines.examination import Examination
from examples.engines.scoreboard import write_scoreboard
from examples.engines.standings import cells
from matchproof.reports.reading import read_report
from matchproof.runner.loading import load_checks
from tests.conftest import invoke, scripted
from tests.pages.conftest import MARKUP, Parsed
from tests.pages.test_in_browser import CONTRAST, UNFOLD

NO_TICK = Finding("no-tick", "convention", f"It has no `tick`. {MARKUP}", checks=("fnd-tick",))
ANY_REVISION = Finding("zero-means-market", "fault", "It takes any revision.", checks=("fnd-revise-invalid/off-tick",))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("scoreboard")


@pytest.fixture(scope="module")
def examination(folder):
    """It borrows an engine's name, for the source of its reproductions."""
    engine = replace(read_engines()["lightmatchingengine"], findings=(NO_TICK, ANY_REVISION))
    reports = ["--json", folder / "run.json", "--html", folder / f"{engine.name}.html", "--out", folder]
    chosen = ["--only", "fnd-tick", "--only", "fnd-revise-invalid", "--only", "fnd-ioc-part"]
    invoke("run", "--quick", "--engine", scripted("fault", "fnd-no-tick"), *chosen, *reports)
    run = read_report(folder / "run.json")
    return Examination(engine, run, None, {each.name: "expected 1; got 2" for each in engine.findings})


@pytest.fixture(scope="module")
def board(examination, folder):
    return write_scoreboard([examination], {"other": "no compiler"}, folder)


def test_a_cell_tells_a_fault_from_a_convention_and_a_pass_from_what_was_not_tried(examination):
    def words(*findings):
        changed = replace(examination, engine=replace(examination.engine, findings=findings))
        found = cells(changed, {each.id: each for each in load_checks()})
        return [found[name].word for name in ("price-time", "revise", "ioc", "fok", "nonesuch")]

    assert words(NO_TICK, ANY_REVISION) == ["convention", "fault", "passed", "not tested", "not claimed"]
    assert words(NO_TICK)[1] == "unexplained"
    assert words(NO_TICK, replace(ANY_REVISION, capabilities=("ioc",)))[2] == "fault"


def test_every_link_leads_somewhere_and_nothing_is_fetched(board):
    page = Parsed(board.read_text())
    links = [each for each in page.values("href") if each != "data:,"]
    assert any("#failure-fnd-tick" in each for each in links)
    for path, _, anchor in (each.partition("#") for each in links):
        target = (board.parent / (path or board.name)).read_text()
        assert not anchor or anchor in Parsed(target).ids
    assert page.values("src") == []
    assert "other was not run: no compiler" in page.text


@pytest.mark.slow
@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_a_cell_leads_to_its_case_on_a_page_that_fits_and_can_be_read(browser, board, width, scheme):
    troubles = []
    with browser.new_context(viewport={"width": width, "height": 800}, color_scheme=scheme, offline=True) as context:
        page = context.new_page()
        page.on("console", lambda message: troubles.append(message.text))
        page.on("pageerror", lambda error: troubles.append(error.message))
        page.goto(board.as_uri())
        page.locator(".board").get_by_label("convention: no-tick").first.click()
        shown = page.locator(".finding[open]").inner_text()
        assert "should be refused" in shown
        assert "def no_tick()" in shown
        page.evaluate(UNFOLD)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.evaluate(CONTRAST)[0] >= 4.5
    assert troubles == []
