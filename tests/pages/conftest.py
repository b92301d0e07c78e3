"""Reports and sites to look at, and a browser to look with."""

import os
import shutil
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from matchproof.errors import Comparison
from matchproof.reports.html import html_report
from matchproof.reports.json_report import json_report
from matchproof.reports.reading import read_report
from matchproof.rulebook.library import bundled
from matchproof.runner.results import Result
from tests.conftest import ROOT, invoke, scripted

MARKUP = "</title></script></code>\"'><img src=x onerror=alert(1)><script>alert(2)</script>{{ 7*7 }}"
QUIET_CHROMIUM = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)


class Parsed(HTMLParser):
    """A page's elements, each as its tag and attributes, and its text."""

    def __init__(self, html):
        super().__init__()
        self.elements, self._text = [], []
        self.feed(html)
        self.text = " ".join("".join(self._text).split())
        self.ids = self.values("id")

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data):
        if self.lasttag not in ("script", "style"):
            self._text.append(data)

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.elements if attribute in attributes]


@pytest.fixture(scope="session")
def reports(tmp_path_factory):
    """A folder with the JSON reports of a good, a faulty and a modest engine, and one that says markup."""
    folder = tmp_path_factory.mktemp("reports")
    chosen = ["--clause", "TPR-3.3", "--clause", "STS-example", "--clause", "TPR-2.5"]
    engines = {
        "good": "reference",
        "faulty": scripted("fault", "tpr-earlier-formula"),
        "modest": scripted("claims", "split-the-spread"),
    }
    for name, spec in engines.items():
        invoke("run", "--engine", spec, *chosen, "--json", folder / f"{name}.json", "--out", folder)
    run = read_report(folder / "faulty.json")
    said = f"{MARKUP}\u202e\x1b[31m\ud800{'long' * 100}"
    exchanges = [{"request": {"op": "book"}, "reply": {said: said}}, {"request": {"op": "book"}, "excerpt": said}]
    failure = next(each for each in run.results if each.status == "failed")
    evidence = {"comparison": Comparison(["order", ""], [[said, said]]), "exchanges": exchanges, "traceback": said}
    run.results = [
        replace(failure, message=said, **evidence),
        Result("sts-example-50", "Crashed", ["STS-example-50"], "example", "errored", message=said),
        Result("sts-example-10y", "Unsupported", ["STS-example-10y"], "example", "skipped", message=said),
    ]
    run.engine = replace(run.engine, name=said, version=said, capabilities=frozenset({said}))
    (folder / "markup.json").write_text(json_report(run))
    return folder


def with_many_failures(run):
    failure, words = next(each for each in run.results if each.status == "failed"), "It goes wrong at some length. " * 5
    results = [replace(failure, id=f"case-{at}", cause=f"{words}{at % 40}") for at in range(2000)]
    waivers = tuple((f"FND-{at}", words) for at in range(9))
    return replace(
        run, results=results, options=replace(run.options, target=replace(run.options.target, waivers=waivers))
    )


@pytest.fixture(scope="session")
def site(reports, tmp_path_factory):
    """The rulebook with all four reports, and beside its pages each one's HTML report."""
    folder = tmp_path_factory.mktemp("site")
    files = [reports / f"{name}.json" for name in ("good", "faulty", "modest", "markup")]
    assert invoke("rulebook", "--out", folder, "--report", *files).exit_code == 0
    for file in files:
        (folder / f"report-{file.stem}.html").write_text(html_report(read_report(file)), "utf-8")
    invoke("audit", ROOT / "examples/audit/orders.csv", "--contract", "plain", "--html", folder / "report-audit.html")
    return folder


@pytest.fixture(scope="session")
def whole_site(site):
    """Of every bundled rulebook, in a folder of the other site."""
    named = [word for name in bundled() for word in ("--rulebook", name)]
    assert invoke("rulebook", "--out", site / "all", *named).exit_code == 0
    return site / "all"


def do_without(what):
    give_up = pytest.fail if os.environ.get("MATCHPROOF_NO_SKIP") == "1" else pytest.skip
    give_up(f"needs {what}")


@pytest.fixture(scope="module")
def browser():
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        do_without("Playwright, which comes with the test extra")
    if not (chromium := shutil.which("chromium")):
        do_without("Chromium, which .ci/install-browser installs")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)


@pytest.fixture
def visit(browser, site):
    """Opens a page from disk. Any console error, dialog or request beyond the folder fails the test."""
    contexts, troubles = [], []

    def visit(address, width=1280, **settings):
        contexts.append(browser.new_context(viewport={"width": width, "height": 800}, offline=True, **settings))
        page = contexts[-1].new_page()
        page.on("console", lambda message: troubles.append(message.text))
        page.on("pageerror", lambda error: troubles.append(error.message))
        page.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url.startswith(site.as_uri()) or troubles.append(request.url))
        page.goto(f"{site.as_uri()}/{address}")
        return page

    yield visit
    for context in contexts:
        context.close()
    assert troubles == []
