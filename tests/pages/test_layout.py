"""The layout itself, on failing results: no figure is split, and nothing is cut off without a sign."""

import re
import shutil
import socket

import pytest

from matchproof.reports.html import html_report
from matchproof.reports.reading import read_report
from tests.pages.conftest import do_without, with_many_failures
from tests.pages.test_in_browser import UNFOLD, expect

KINDS = ["index.html", "time-pro-rata.html", "reserved-quantity.html", "results.html", "glossary.html", "compare.html"]
KINDS += ["readings.html", "steps.html", "search.html?q=iceberg", "report-faulty.html", "report-audit.html"]
FLAWS = r"""() => {
  const flaws = [], page = document.documentElement;
  if (page.scrollWidth > page.clientWidth) flaws.push("the page is wider than the screen");
  for (const cell of document.querySelectorAll("td, th")) {
    const words = cell.textContent.trim(), box = cell.getBoundingClientRect();
    if (!box.width || !/^[-+]?\d[\d.,]*$/.test(words)) continue;
    const range = document.createRange();
    range.selectNodeContents(cell);
    const lines = [...range.getClientRects()];
    if (new Set(lines.map((each) => Math.round(each.top))).size > 1) flaws.push(`${words} is split`);
    if (lines.some((each) => each.right > box.right + 1)) flaws.push(`${words} is wider than its cell`);
  }
  for (const row of document.querySelectorAll(".comparison tr")) {
    const tops = new Set([...row.cells].map((cell) => Math.round(cell.getBoundingClientRect().top)));
    if (tops.size > 1) flaws.push("a row of a comparison is stacked");
  }
  for (const each of document.querySelectorAll("main :is(table, svg, pre, .tag, .card)")) {
    const box = each.getBoundingClientRect(), frame = each.closest(".scroll");
    const edge = frame ? frame.getBoundingClientRect().right : page.clientWidth;
    const hasSign = frame && getComputedStyle(frame, "::before").display === "block";
    if (box.width && box.right > edge + 2 && !hasSign) flaws.push(`cut off: ${each.textContent.trim().slice(0, 60)}`);
  }
  return flaws;
}"""
SETTLED = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => requestAnimationFrame(done))))"
A4 = 718  # pixels, within margins of a centimetre


@pytest.mark.parametrize("address", KINDS)
def test_figures_are_whole_and_nothing_is_cut_off(visit, address):
    page = visit(address)
    page.evaluate(UNFOLD)
    views = [(width, "screen", scheme) for width in (1280, 390) for scheme in ("light", "dark")]
    for width, media, scheme in [*views, (A4, "print", "light")]:
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(media=media, color_scheme=scheme)
        page.evaluate(SETTLED)
        flaws = [each for each in page.evaluate(FLAWS) if "</title>" not in each and "longlong" not in each]
        assert flaws == [], (width, media, scheme)


def test_the_check_of_the_layout_sees_a_garbled_table(visit):
    page = visit("time-pro-rata.html", width=390)
    page.evaluate(UNFOLD)
    page.add_style_tag(content=".comparison td { overflow-wrap: anywhere !important; max-width: 1px; display: block }")
    assert {"98.000 is split", "a row of a comparison is stacked"} <= set(page.evaluate(FLAWS))


def test_the_header_of_the_results_stays_in_view(visit):
    page = visit("results.html#MET")
    page.evaluate("scrollBy(0, 1500)")
    expect(page.locator("#MET thead th").last).to_be_in_viewport()


def test_the_home_page_of_twelve_rulebooks_is_short(visit, whole_site):
    assert visit("all/index.html").evaluate("document.querySelector('#pictures').offsetTop") < 1000


def pages_in(pdf):
    return len(re.findall(rb"/Type\s*/Page\b", pdf))


def test_the_summary_prints_on_two_pages_and_a_filter_is_named(visit, site, reports):
    run = with_many_failures(read_report(reports / "faulty.json"))
    (site / "report-many.html").write_text(html_report(run), "utf-8")
    page = visit("report-many.html?words=case-1999")
    page.emulate_media(media="print")
    expect(page.get_by_text("Filtered by words “case-1999”.")).to_be_visible()
    page.evaluate("document.body.classList.add('summary-alone')")
    assert pages_in(page.pdf(format="A4", margin=dict.fromkeys(("top", "bottom", "left", "right"), "1cm"))) <= 2


def test_in_print_the_clauses_not_tested_are_listed(visit):
    page = visit("report-faulty.html")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    expect(page.locator("#limits .ids").first.get_by_text("MET-3.1", exact=True)).to_be_visible()


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        do_without("Firefox, which .ci/install-browser installs")
    from marionette_driver.marionette import Marionette

    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    log = str(tmp_path_factory.mktemp("firefox") / "gecko.log")
    driver = Marionette("127.0.0.1", port=port, bin=program, headless=True, gecko_log=log)
    driver.start_session()
    yield driver
    driver.quit(in_app=False)


@pytest.mark.parametrize("address", KINDS)
def test_each_kind_of_page_opens_in_firefox(firefox, site, address):
    firefox.navigate(f"{site.as_uri()}/{address}")
    firefox.execute_script(UNFOLD)
    firefox.execute_async_script(f"{SETTLED}.then(arguments[0])")
    assert [each for each in firefox.execute_script(f"return ({FLAWS})()") if "</title>" not in each] == []
    shown_by_a_script = {"search": "#matches li", "report-faulty": "#filter", "time-pro-rata": "#unfold"}
    selector = shown_by_a_script.get(address.partition(".")[0], "h1")
    assert firefox.find_element("css selector", selector).is_displayed()
