"""The search index. It is a script, since a page opened from disk may not fetch data."""

import json
from collections.abc import Iterator

from matchproof.rulebook import vocabulary
from matchproof.rulebook.contents import entries, link_to, sections
from matchproof.rules.clauses import notices
from matchproof.rules.readings import open_points

Record = tuple[str, str, str, str, str]  # its kind, its id, its title, its address, and further words to match


def _records() -> Iterator[Record]:
    """Among equal matches, the earlier is listed first."""
    for clause in (section.clause for section in sections().values()):
        about = f"{notices()[clause.notice].title} {clause.source} {clause.reason}"
        yield "Clause", clause.id, clause.text, link_to(clause.id), about
    for point in open_points().values():
        about = " ".join([*point.clauses, *point.readings, *point.readings.values()])
        yield "Open point", point.id, point.question, f"readings.html#{point.id}", about
    for slug, entry in entries().items():
        first, written = entry.first, entry.first.written
        tables = [*written.examples, *(step.table for step in written.steps)]
        cells = (cell for table in tables for row in table for cell in row)
        words = " ".join([*first.clauses, first.description, *(step.text for step in written.steps), *cells]).split()
        title = entry.title.replace("<", "[").replace(">", "]")
        yield "Scenario", slug, title, entry.link, " ".join(dict.fromkeys(words))
    for step in (step for steps in vocabulary.topics().values() for step in steps):
        yield (
            "Step",
            "",
            f"{step.role.title()} {step.phrase.shown}",
            f"steps.html#{vocabulary.anchor_of(step)}",
            step.meaning,
        )
    for clause_id, section in sections().items():
        for law in section.laws:
            yield "Property", clause_id, law.title, link_to(clause_id, f"{clause_id}-properties"), law.slug
        for each in section.planted:
            says = f"An engine that {each.fault.says}"
            about = " ".join([clause_id, *each.confined])
            yield "Planted fault", each.fault.id, says, link_to(clause_id, f"fault-{each.fault.id}"), about


def search_index() -> str:
    return "const SEARCH_INDEX = [\n" + ",\n".join(map(json.dumps, _records())) + "\n];\n"
