"""The search index. It is a script, since a page opened from disk may not fetch data."""

import json
import re
from collections.abc import Iterable, Iterator

from matchproof.rulebook.clauses import notices
from matchproof.site import glossary, vocabulary
from matchproof.site.contents import Entry, Section, entries, link_to, page_of, points_in_use, rulebook_of, sections

# Its kind, id, title and address; then words that are close to its subject, and further words that count for less.
Record = tuple[str, str, str, str, str, str]


def _once_each(texts: Iterable[str]) -> str:
    return " ".join(dict.fromkeys(word for text in texts for word in text.split()))


def _words_of(entry: Entry) -> str:
    first, written = entry.first, entry.first.written
    tables = [*written.examples, *(step.table for step in written.steps)]
    cells = (cell for table in tables for row in table for cell in row)
    steps = (step.text for case in entry.cases for step in case.steps)  # as run, so with each contract's name
    return _once_each([first.rule, first.description, *(step.text for step in written.steps), *steps, *cells])


def _clause(section: Section) -> Record:
    clause = section.clause
    contracts = (each.name for each in rulebook_of(notices()[clause.notice]).contracts)
    titles = (entry.title for entry in section.entries)
    close = _once_each([notices()[clause.notice].title, clause.reason, *contracts, *titles])
    # Not the scenarios' numbers: nearly every clause has an order of 10 lots somewhere.
    further = _once_each(re.sub(r"\d+", " ", _words_of(entry)) for entry in section.entries)
    title = f"{clause.title}. {clause.text}" if clause.title else clause.text
    return "Clause", clause.id, title, link_to(clause.id), close, f"{clause.source} {further}"


def _records() -> Iterator[Record]:
    """Among equal matches, the earlier is listed first."""
    yield from map(_clause, sections().values())
    for notice, term in glossary.terms():
        link = f"{glossary.PAGE}#{glossary.anchor_of(notice, term)}"
        yield "Term", "", f"{term.name[:1].upper()}{term.name[1:]}. {term.means}", link, "", ""
    for point in points_in_use().values():
        about = " ".join([*point.readings, *point.readings.values()])
        yield "Open point", point.id, point.question, f"readings.html#{point.id}", " ".join(point.clauses), about
    for slug, entry in entries().items():
        title = entry.title.replace("<", "[").replace(">", "]")
        yield "Scenario", slug, title, entry.link, " ".join(entry.clauses), _words_of(entry)
    for step in (step for steps in vocabulary.topics().values() for step in steps):
        title = f"{step.role.title()} {step.phrase.shown}"
        yield "Step", "", title, f"steps.html#{vocabulary.anchor_of(step)}", "", step.meaning
    for clause_id, section in sections().items():
        for law in section.laws:
            yield "Property", clause_id, law.title, link_to(clause_id, f"{clause_id}-properties"), law.slug, ""
        for each in section.planted:
            says, link = f"An engine that {each.fault.says}", link_to(clause_id, f"fault-{each.fault.id}")
            yield "Planted fault", each.fault.id, says, link, clause_id, " ".join(each.confined)


def search_index() -> str:
    """Each record ends with the title of the rulebook whose page it is on."""
    titles = {page_of(notice): notice.title for notice in notices().values()}
    records = ([*each, titles.get(each[3].partition("#")[0], "")] for each in _records())
    return "const SEARCH_INDEX = [\n" + ",\n".join(map(json.dumps, records)) + "\n];\n"


def search_synonyms() -> str:
    return f"const SEARCH_SYNONYMS = {json.dumps(glossary.synonyms())};\n"
