"""What changed between two runs: for the terminal, as Markdown and as JSON."""

import json
from collections.abc import Iterator
from dataclasses import asdict

from rich.console import Console

from matchproof.reports import verdict
from matchproof.reports.gate.comparing import DIRECTIONS, Change, Difference
from matchproof.reports.gate_text import transition
from matchproof.reports.markdown_text import block, document, escaped, span, table
from matchproof.rulebook.clauses import clauses
from matchproof.runner.results import STATUSES, WRONG, Run
from matchproof.text import counted, listed, one_line

FORMAT_VERSION = 1
MOST_SHOWN_FOR_A_CLAUSE = 5
_IN_BOTH = ("worse", "better", "changed")


def _headline(difference: Difference) -> str:
    counts = ", ".join(f"{difference.count(direction)} {direction}" for direction in _IN_BOTH)
    start = "GOT WORSE" if difference.exit_status else "NOTHING GOT WORSE"
    return f"{start}: {counts}, of {counted(difference.in_common, 'scenario')} in both reports."


def _remarks(difference: Difference) -> Iterator[str]:
    old, new = difference.old, difference.new
    for what, (before, after) in difference.conditions.items():
        yield f"The runs differ in {what}: {before or 'none'} -> {after or 'none'}"
    for age, run, direction in (("old", old, "removed"), ("new", new, "added")):
        if run.stopped:
            yield f"The {age} run is not whole. {run.stopped}"
        if alone := [change for change in difference.changes if change.direction == direction]:
            wrong = sum((change.was or change.now) in WRONG for change in alone)
            names = listed([change.id for change in alone])
            yield f"Only in the {age} report: {counted(len(alone), 'scenario')}, {wrong} failed or errored ({names})"
    if gained := new.engine.capabilities - old.engine.capabilities:
        yield f"Now claims: {', '.join(sorted(gained))}"
    if lost := old.engine.capabilities - new.engine.capabilities:
        yield f"No longer claims: {', '.join(sorted(lost))}"
    for point, both in difference.readings.items():
        yield f"Reading of {point}: " + " -> ".join(" or ".join(fits) or "none known" for fits in both)


def _clause_title(clause: str) -> str:
    return f"{clause}  {clauses()[clause].source}" if clause in clauses() else clause or "No clause"


def _change_lines(changes: list[Change], verbose: bool) -> Iterator[str]:
    shown = changes if verbose else changes[:MOST_SHOWN_FOR_A_CLAUSE]
    for change in shown:
        words = "fails differently" if change.was == change.now else transition(change.was, change.now)
        yield f"{change.direction:8} {words:19} {change.id}"
    if len(shown) < len(changes):
        yield f"and {len(changes) - len(shown)} more"
    yield from dict.fromkeys(change.diagnosis for change in changes if change.diagnosis)


def print_difference(console: Console, difference: Difference, verbose: bool) -> None:
    for age, run in (("Old", difference.old), ("New", difference.new)):
        console.print(one_line(f"{age}: {run.engine_title} ({run.options.target.label})"), style="bold")
        console.print(f"     {verdict.totals(run)}")
    for clause, changes in difference.by_clause(*(DIRECTIONS if verbose else _IN_BOTH)).items():
        console.print(f"\n{one_line(_clause_title(clause))}", style="bold")
        for line in _change_lines(changes, verbose):
            console.print(f"  {one_line(line)}", style={"worse": "red", "better": "green"}.get(line.partition(" ")[0]))
    console.print()
    for remark in _remarks(difference):
        console.print(one_line(remark))
    console.print(_headline(difference), style="bold red" if difference.exit_status else "bold green")


def difference_markdown(difference: Difference) -> str:
    old, new = difference.old, difference.new
    remarks = [one_line(remark) for remark in _remarks(difference)]
    return document(
        [
            f"## Matchproof: from {span(old.engine_title)} to {span(new.engine_title)}",
            f"**{_headline(difference)}**",
            table(["report", *STATUSES], [["old", *old.summary.values()], ["new", *new.summary.values()]]),
            block(remarks) if remarks else "",
            *(
                f"### {escaped(_clause_title(clause))}\n\n{block(map(one_line, _change_lines(changes, False)))}"
                for clause, changes in difference.by_clause(*_IN_BOTH).items()
            ),
        ]
    )


def _side(run: Run) -> dict[str, object]:
    return {"name": run.engine.name, "version": run.engine.version, "summary": run.summary}


def difference_json(difference: Difference) -> str:
    data = {
        "format": "matchproof-comparison",
        "format_version": FORMAT_VERSION,
        "old": _side(difference.old),
        "new": _side(difference.new),
        "summary": {direction: difference.count(direction) for direction in DIRECTIONS},
        "conditions": difference.conditions,
        "readings": difference.readings,
        "changes": [asdict(change) for change in difference.changes],
    }
    return json.dumps(data, indent=1) + "\n"
