"""Both kinds of page in Chromium, opened from disk. `visit` fails on console errors and on network requests."""

from urllib.parse import urljoin

import pytest

from tests.pages.conftest import MARKUP
from tests.pages.test_site import NOTICE_PAGES

PAGES = [f"{name}.html" for name in (*NOTICE_PAGES, "index", "glossary", "compare", "readings", "steps", "results")]
PAGES += ["search.html?q=price", "report-faulty.html", "report-modest.html", "report-markup.html", "report-audit.html"]
UNFOLD = "document.querySelectorAll('details').forEach((fold) => (fold.open = true))"
# The least contrast (WCAG 2) between any text and the nearest background behind it, and the page's own brightness.
CONTRAST = """() => {
  const light = (colour) => {
    const [r, g, b] = colour.match(/[\\d.]+/g).map((c) => (c <= 10 ? c / 3294.6 : ((c / 255 + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const behind = (e, colour = getComputedStyle(e).backgroundColor) =>
    colour.startsWith("rgba") ? behind(e.parentElement) : light(colour);
  const ratios = [...document.querySelectorAll("body :not(svg *, script, option)")]
    .filter((e) => [...e.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim()))
    .map((e) => light(getComputedStyle(e).color) / behind(e));
  return [Math.min(...ratios.map((ratio) => Math.max(ratio, 1 / ratio))), behind(document.body)];
}"""


def expect(thing):
    from playwright.sync_api import expect  # only once the browser fixture has found it

    return expect(thing)


def focused(page):
    return page.locator(":focus")


@pytest.mark.parametrize("address", PAGES)
def test_a_page_fits_a_phone_when_all_is_unfolded(visit, address):
    page = visit(address, width=360)
    page.evaluate(UNFOLD)
    expect(page.locator("h1")).to_have_count(1)
    assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("address", ["time-pro-rata.html", "steps.html", "results.html", "compare.html", *PAGES[-2:]])
def test_text_is_legible_in_light_and_dark(visit, address, scheme):
    least_contrast, brightness = visit(address, color_scheme=scheme).evaluate(CONTRAST)
    assert least_contrast >= 4.5
    assert (brightness > 0.5) == (scheme == "light")


def test_a_pictures_labels_stay_inside_it(visit):
    strays = """() => [...document.querySelectorAll("svg text")].filter((text) => {
      const box = text.getBBox(), frame = text.ownerSVGElement.viewBox.baseVal;
      return text.textContent && (box.x < -2 || box.x + box.width > frame.width + 2 || box.y > frame.height);
    }).map((text) => text.textContent)"""
    page = visit("index.html")
    for name in NOTICE_PAGES[1:6]:  # the five notices have pictures
        page.goto(urljoin(page.url, f"{name}.html"))
        expect(page.locator("figure svg").first).to_be_visible()
        assert page.evaluate(strays) == []


def test_links_lead_from_the_contents_to_a_clause_and_its_open_point(visit):
    page = visit("index.html")
    page.locator("main").get_by_role("link", name="Time pro rata").click()
    page.get_by_role("navigation", name="Contents").get_by_role("link", name="TPR-2.4-cap").click()
    clause = page.locator("[id='TPR-2.4-cap']")
    expect(clause.locator(".text")).to_be_in_viewport()
    clause.locator(".more summary", has_text="open point").click()
    clause.locator(".more").get_by_role("link", name="What does the priority order's cap count?").click()
    expect(page.locator("#cap-span")).to_be_in_viewport()


@pytest.mark.parametrize(
    ("address", "shown"),
    [
        ("metals.html#met-session-week", "#met-session-week .steps"),
        ("time-pro-rata.html#fault-tpr-earlier-formula", "#fault-tpr-earlier-formula"),
        ("report-faulty.html#failure-tpr-example-updated/mirrored", ":target .comparison"),
        ("report-faulty.html#MET-3.1", "tr:target"),
        ("report-faulty.html#100%", "h1"),
    ],
)
def test_a_link_unfolds_what_it_points_to(visit, address, shown):
    expect(visit(address).locator(shown)).to_be_in_viewport()


def test_search_by_keyboard_alone(visit):
    page = visit("metals.html")
    page.keyboard.press("/")
    page.keyboard.type("tpr-2.3")
    page.keyboard.press("Enter")
    expect(page.locator("#matches a").first).to_have_attribute("href", "time-pro-rata.html#TPR-2.3")
    page.keyboard.press("Control+a")
    page.keyboard.type("Icebergs TURNS")
    page.keyboard.press("ArrowDown")
    expect(focused(page)).to_have_text("Within one sale, two icebergs take turns")
    page.keyboard.press("Enter")
    expect(page.locator("#rq-time-in-one-sale .ladder").first).to_be_in_viewport()
    page.go_back()
    expect(page.get_by_role("searchbox")).to_have_value("Icebergs TURNS")


def searched(page, query):
    page.get_by_role("searchbox").fill(query)
    return page.locator("#matches small").all_text_contents()


def test_a_clause_is_found_by_a_question_or_by_the_words_around_it(visit):
    page = visit("search.html")
    for query in ("does a 10-lot order earn priority in gold?", "10-lot priority", "gold priority 10"):
        assert searched(page, query)[0] == "Clause MET-7.2-threshold", query
    for query in ("what happens to an iceberg's place when it refills?", "iceberg place refills"):
        assert searched(page, query)[0] == "Clause RQ-3.2-time", query
    assert "Clause RQ-3.2-time" in searched(page, "iceberg refill")[:12]
    assert "Clause MET-7.2-threshold" in searched(page, "mini-silver flag")


def test_a_number_matches_whole(visit):
    page = visit("search.html")
    assert "Clause MET-14.3" in searched(page, "gold midway 100")
    assert "Clause MET-14.3" not in searched(page, "gold priority 10")
    searched(page, "10")
    assert set(page.locator("#matches mark").all_text_contents()) == {"10"}


def test_with_no_full_match_the_closest_are_shown_clauses_first(visit):
    page = visit("search.html")
    found = searched(page, "iceberg refill zebra")
    expect(page.get_by_role("status")).to_contain_text("These come closest")
    is_clause = [each.startswith("Clause") for each in found]
    assert "Clause RQ-3.2-time" in found
    assert is_clause == sorted(is_clause, reverse=True)
    assert not all(is_clause)
    assert searched(page, "zebra") == []
    expect(page.get_by_role("status")).to_have_text("No match for “zebra”.")


def test_a_query_is_only_words(visit):
    page = visit("search.html")
    page.get_by_role("searchbox").fill(MARKUP)
    expect(page.get_by_role("status")).to_contain_text(f"“{MARKUP}”.")
    step = "Then LOTS lot[s] of ORDER (is|are) cancelled"
    page.get_by_role("searchbox").fill(step)
    expect(page.locator("#matches a").first).to_have_text(step)


def test_the_keyboard_skips_to_the_text_opens_a_scenario_and_fills_its_blanks(visit):
    page = visit("reserved-quantity.html")
    page.keyboard.press("Tab")
    expect(focused(page)).to_be_in_viewport()
    for key in ("Enter", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(focused(page)).to_have_text("Close every scenario")
    expect(focused(page)).to_have_css("outline-style", "solid")
    expect(page.locator(".scenario:not([open])")).to_have_count(0)
    page.locator("#rq-refill > summary").focus()
    for key, step in (("Tab", "S sells sale at"), ("Space", "S sells 10 at"), ("ArrowDown", "S sells 24 at")):
        page.keyboard.press(key)
        expect(page.locator("#rq-refill .steps")).to_contain_text(step)


def test_failures_are_filtered_and_the_filter_can_be_linked_to(visit):
    page = visit("report-faulty.html")
    shown = page.locator(".failure:not([hidden])")
    expect(shown).to_have_count(2)
    page.keyboard.press("/")
    page.keyboard.type("updated/MIRRORED")
    expect(page.get_by_role("status")).to_have_text("1 of 2 shown.")
    expect(visit(page.url.rpartition("/")[2]).locator(".failure:visible")).to_contain_text(["sides swapped"])
    page.get_by_role("button", name="Clear").click()
    expect(shown).to_have_count(2)
    page.get_by_label("Fault").select_option(index=1)
    expect(shown).to_have_count(2)
    page.get_by_label("Notice").select_option("STS")
    expect(shown).to_have_count(0)
    page.evaluate("location.hash = 'failure-tpr-example-updated'")
    expect(page.locator(":target .comparison")).to_be_in_viewport()
    expect(visit("report-faulty.html#failures?words=mirrored").get_by_role("status")).to_have_text("1 of 2 shown.")


def test_a_link_within_the_page_keeps_the_filter_and_back_restores_it_and_the_place(visit):
    page = visit("report-faulty.html?words=updated")
    box, link = page.get_by_role("searchbox"), page.locator(".failure[open] .rule a").first
    page.evaluate("scrollBy(0, 37)")
    link.scroll_into_view_if_needed()
    place = page.evaluate("scrollY")
    link.click()
    assert "?words=updated#TPR-" in page.url and page.evaluate("scrollY") != place
    box.fill("mirrored")
    page.go_back()
    expect(box).to_have_value("updated")
    expect(page.get_by_role("status")).to_have_text("2 of 2 shown.")
    page.wait_for_function(f"scrollY === {place}")


def test_failures_are_filtered_by_status_and_an_engines_words_do_not_run(visit):
    page = visit("report-markup.html")
    page.get_by_label("Status").select_option("errored")
    expect(page.locator(".failure:visible .title")).to_have_text(["Crashed"])
    assert page.title().startswith(MARKUP)


def test_the_replay_command_is_copied_whole(visit):
    page = visit("report-faulty.html", permissions=["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Copy").first.click()
    expect(focused(page)).to_have_text("Copied")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.startswith("matchproof run --engine 'stdio:")
    assert copied.endswith("' --only tpr-example-updated")


@pytest.mark.parametrize(
    ("address", "card"), [("split-the-spread.html", ".scenario"), ("report-faulty.html", ".fold:not(.on-demand)")]
)
def test_print_unfolds_the_page_on_white_without_controls(visit, address, card):
    page = visit(address, color_scheme="dark")
    folded = page.locator(f"{card}:not([open])").count()
    page.evaluate(
        f"addEventListener('beforeprint', () => (printed = document.querySelectorAll('{card}[open]').length))"
    )
    assert page.pdf().startswith(b"%PDF")
    assert page.evaluate("printed") == page.locator(card).count()
    assert page.locator(f"{card}:not([open])").count() == folded > 0
    page.emulate_media(media="print")
    expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
    expect(page.locator(":is(nav, form, button):visible")).to_have_count(0)


@pytest.mark.parametrize("address", ["time-pro-rata.html", "report-faulty.html"])
def test_a_page_reads_without_scripts(visit, address):
    page = visit(address, java_script_enabled=False)
    expect(page.locator(".card[open] table").first).to_be_visible()
    expect(page.locator("button:visible")).to_have_count(0)
