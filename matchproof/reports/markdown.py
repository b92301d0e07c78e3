"""A run as Markdown, for a pull request or a job's summary."""

from collections.abc import Iterator

from matchproof.reports import verdict
from matchproof.reports.failures import cause_lines
from matchproof.reports.gate.judging import Gate
from matchproof.reports.gate_text import TITLES, finding_words, gate_headline, sections
from matchproof.reports.markdown_text import block, document, escaped, span, table
from matchproof.rulebook.clauses import notices
from matchproof.rulebook.readings import open_points
from matchproof.runner.causes import causes_of
from matchproof.runner.results import STATUSES, Run, tally
from matchproof.runner.verdicts import by_rulebook
from matchproof.text import counted

MOST_FAILURES_SHOWN = 20
MOST_FINDINGS_SHOWN = 20


def _notice_table(run: Run) -> str:
    rows = []
    for notice in notices().values():
        own = {clause.id for clause in notice.clauses}
        if results := [result for result in run.results if not own.isdisjoint(result.clauses)]:
            rows.append([notice.title, *tally(results).values()])
    return table(["notice", *STATUSES], [*rows, ["All", *run.summary.values()]])


def _gate_parts(gate: Gate) -> Iterator[str]:
    for kind, findings in sections(gate).items():
        yield f"### {TITLES[kind]} ({len(findings)})"
        if kind != "new":
            lines = [f"- {span(each.id)}: {escaped(finding_words(each))}" for each in findings[:MOST_FINDINGS_SHOWN]]
            yield "\n".join(lines + [f"- and {len(findings) - len(lines)} more"] * (len(findings) > len(lines)))


def _readings(run: Run) -> Iterator[str]:
    unusual = {point: fits for point, fits in run.readings.items() if open_points()[point].default not in fits}
    if unusual:
        yield "### Open points that the engine reads in another way"
        yield "\n".join(
            f"- {span(point)}: {' or '.join(map(span, fits)) or 'no known reading'}" for point, fits in unusual.items()
        )
    if run.untold:
        yield f"A fault disturbed {', '.join(map(span, run.untold))}, so the reading could not be told."


def _declined(run: Run) -> Iterator[str]:
    for title, reasons in verdict.not_taken(run).items():
        if reasons:
            yield f"### {title}"
            yield "\n".join(f"- {count}: {span(why)}" for why, count in reasons.most_common(MOST_FINDINGS_SHOWN))


def _routes(run: Run) -> Iterator[str]:
    if lines := list(verdict.routes_in_words(run)):
        yield "### Routes"
        yield "\n".join(escaped(f"- {line}") for line in lines[:MOST_FINDINGS_SHOWN])


def _causes(run: Run, gate: Gate | None) -> Iterator[str]:
    accepted = gate.accepted if gate else {}
    causes = causes_of(each for each in run.results if each.id not in accepted)
    if causes:
        yield "### Failures, by cause"
    for cause in causes[:MOST_FAILURES_SHOWN]:
        title, *rest = cause_lines(cause, run.options)
        yield f"#### {escaped(title)}\n\n" + block(rest)
    if hidden := sum(len(each.results) for each in causes[MOST_FAILURES_SHOWN:]):
        yield f"{counted(hidden, 'more failure')} not shown. The JSON report holds each one."


def _parts(run: Run, gate: Gate | None) -> Iterator[str]:
    yield f"## Matchproof: {span(run.engine_title)}"
    if gate:
        yield f"**{escaped(gate_headline(gate, run))}**"
    yield f"**{escaped(verdict.headline(run))}** {escaped(run.stopped)}".rstrip()
    yield escaped(verdict.coverage_sentence(run))
    yield "\n".join(
        escaped(f"- {each.rulebook.title}: {'; '.join(verdict.rulebook_words(each))}") for each in by_rulebook(run)
    )
    yield escaped(" ".join(verdict.rulebook_remarks(run)))
    yield _notice_table(run)
    facts = {"engine": run.options.target.label, **run.conditions}
    yield "\n".join(f"- {what.capitalize()}: {span(value)}" for what, value in facts.items() if value)
    yield from _gate_parts(gate) if gate else ()
    yield from _readings(run)
    yield from _declined(run)
    yield from _routes(run)
    yield from _causes(run, gate)


def markdown_report(run: Run, gate: Gate | None = None) -> str:
    return document(_parts(run, gate))
