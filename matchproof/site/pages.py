"""Building the site, and writing it without harm to what else is in the folder."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matchproof.errors import MatchproofError
from matchproof.files import check_writable, write_text
from matchproof.generators.properties import properties
from matchproof.reports.failures import title_of
from matchproof.reports.html_pages import asset, environment
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.rulebook.library import shelf
from matchproof.runner.scope import clauses_in_use, notices_in_use
from matchproof.scenario.own_steps import phrases_of
from matchproof.site import comparing, contents, glossary, vocabulary
from matchproof.site.engines import Tested, not_met
from matchproof.site.pictures import pictures
from matchproof.site.search import search_index, search_synonyms
from matchproof.text import in_words

PACKAGE = "matchproof.site"
# At the head of each of our files. Only a file that has it is ever replaced or removed: never reword it.
MARK = "Written by matchproof rulebook, format 1."
RESULTS_PAGE = "results.html"


def _marked(name: str, text: str) -> str:
    return f"<!-- {MARK} -->\n{text}" if name.endswith(".html") else f"/* {MARK} */\n{text}"


def site_files(engines: Sequence[Tested] = ()) -> dict[str, str]:
    """The text of each file, by its name."""
    templates = environment(PACKAGE)
    templates.globals.update(
        contents=contents,
        comparing=comparing,
        glossary=glossary,
        not_met=not_met,
        title_of=title_of,
        in_words=in_words,
        own_phrases=phrases_of,
        vocabulary=vocabulary,
        sections=contents.sections(),
        entries=contents.entries(),
        pictures=pictures(),
        engines=engines,
        capabilities=known_capabilities(),
        property_count=len({each.slug for each in properties()}),
        fault_count=sum(section.fault_count for section in contents.sections().values()),
        clauses=clauses_in_use(),
        open_points=contents.points_in_use(),
        chosen=[each for each in shelf().chosen if shelf().named],
    )

    def page(name: str, template: str, **values: Any) -> tuple[str, str]:
        return name, templates.get_template(template).render(here=name, **values)

    plain = [
        "index.html",
        glossary.PAGE,
        "compare.html",
        "readings.html",
        "steps.html",
        "search.html",
        *[RESULTS_PAGE] * bool(engines),
    ]
    files = dict(page(name, name) for name in plain)
    files.update(page(contents.page_of(notice), "notice.html", notice=notice) for notice in notices_in_use().values())
    for kind in ("css", "js"):
        files[f"rulebook.{kind}"] = asset("matchproof.reports", f"common.{kind}") + asset(PACKAGE, f"rulebook.{kind}")
    files["rulebook.js"] += asset(PACKAGE, "search.js")
    files["rulebook-index.js"] = search_index()
    files["rulebook-search.js"] = asset(PACKAGE, "minisearch.js")
    files["rulebook-synonyms.js"] = search_synonyms()
    return {name: _marked(name, text) for name, text in files.items()}


def _is_ours(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    head = _marked(path.name, "").rstrip().encode()
    try:
        with path.open("rb") as file:
            return file.read(len(head)) == head
    except OSError:
        return False


def _earlier_pages(folder: Path) -> set[str]:
    """Those that the site already there leads to. A copy that someone made of one is theirs."""
    index = folder / "index.html"
    links = re.findall(r'href="([\w.-]+\.html)', index.read_text("utf-8", "replace")) if index.exists() else []
    return {RESULTS_PAGE, *links}


def write_site(folder: Path, engines: Sequence[Tested] = ()) -> None:
    """Write every file, or none if one of the names is taken by a file that is not ours."""
    files = site_files(engines)
    paths = [folder / name for name in files]
    try:
        taken = [path.name for path in paths if (path.is_symlink() or path.exists()) and not _is_ours(path)]
        if taken:
            raise MatchproofError(
                f"{folder} already holds {in_words(taken)}, which matchproof rulebook did not write. "
                "Nothing was changed. Choose another folder with --out."
            )
        for path in paths:
            check_writable(path)
        stale = [folder / name for name in _earlier_pages(folder) if name not in files]
        for path in paths:
            write_text(path, files[path.name])
        for path in filter(_is_ours, stale):
            path.unlink()
    except OSError as error:
        raise MatchproofError(f"Cannot write {folder}: {error.strerror}.") from None
