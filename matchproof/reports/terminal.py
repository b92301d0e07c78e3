"""A run as the terminal shows it."""

import textwrap
from collections import Counter
from collections.abc import Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from matchproof.reports import verdict
from matchproof.reports.console import plain_console, progress  # noqa: F401 - released under these names
from matchproof.reports.failures import cause_lines, failure_lines
from matchproof.reports.gate.judging import Gate
from matchproof.reports.gate_text import TITLES, finding_words, gate_headline, sections
from matchproof.rulebook.checks import Check
from matchproof.rulebook.clauses import notices
from matchproof.rulebook.readings import open_points
from matchproof.runner.causes import causes_of
from matchproof.runner.coverage import by_clause
from matchproof.runner.results import STATUSES, Result, Run, Status, tally
from matchproof.runner.verdicts import by_rulebook
from matchproof.text import counted, listed, one_line

COLOURS = {
    Status.PASSED: "green",
    Status.FAILED: "red",
    Status.ERRORED: "magenta",
    Status.SKIPPED: "dim",
    Status.ADVISORY: "yellow",
}
MOST_CAUSES_SHOWN = 8
MOST_REASONS_SHOWN = 10
MOST_UNCLAIMED_SHOWN = 12
MOST_FINDINGS_SHOWN = 10
VERDICT_STYLES = ("bold green", "bold red", "bold yellow")  # by exit status


def _count_cells(results: Sequence[Result]) -> list[Text]:
    counts = tally(results).items()
    return [Text(str(number), COLOURS[status]) if number else Text(".", "dim") for status, number in counts]


def clause_table(run: Run) -> Table:
    """A row for each notice, then one for each of its clauses unless the whole notice was skipped."""
    table = Table(box=None, pad_edge=False, header_style="bold")
    table.add_column("notice and clause", no_wrap=True)
    for status in STATUSES:
        table.add_column(status, justify="right")
    grouped = by_clause(run.results)
    for notice in notices().values():
        own = {clause.id: grouped[clause.id] for clause in notice.clauses if clause.id in grouped}
        results = list({result.id: result for each in own.values() for result in each}.values())
        if results:
            table.add_row(notice.title, *_count_cells(results), style="bold")
        if any(result.status != Status.SKIPPED for result in results):
            for clause, each in own.items():
                table.add_row(f"  {clause}", *_count_cells(each))
    if untagged := [result for result in run.results if not result.clauses]:
        table.add_row("No clause", *_count_cells(untagged), style="bold")
    return table


def _print_block(console: Console, lines: list[str], status: Status) -> None:
    console.print()
    console.print(lines[0], style=f"bold {COLOURS[status]}")
    console.print("\n".join(lines[1:]))


def _print_causes(console: Console, run: Run, verbose: bool, gate: Gate | None) -> None:
    in_full = verbose or bool(run.options.only)
    accepted = gate.accepted if gate and not in_full else {}
    causes = causes_of(each for each in run.results if each.id not in accepted)
    shown = causes if verbose else causes[:MOST_CAUSES_SHOWN]
    for number, cause in enumerate(shown, 1):
        title, *rest = cause_lines(cause, run.options, in_full)
        _print_block(console, [f"Cause {number} of {len(causes)}: {title}", *rest], cause.results[0].status)
        for result in cause.results[1:] if verbose else ():
            _print_block(console, failure_lines(result, run.options, with_steps=True), result.status)
    if rest_of_them := causes[len(shown) :]:
        console.print(f"\n{counted(len(rest_of_them), 'more cause')}, which --verbose shows", style="bold")
    for cause in rest_of_them[:MOST_REASONS_SHOWN]:
        console.print(one_line(f"  {len(cause.results):5}  {listed(cause.clauses)}  {cause.says}"))
    advisories = [each for each in run.results if each.status == Status.ADVISORY] if in_full else []
    for result in advisories if verbose else {each.slug: each for each in reversed(advisories)}.values():
        _print_block(console, failure_lines(result, run.options, with_steps=True), result.status)


def _print_readings(console: Console, run: Run, verbose: bool) -> None:
    """Where the notices are silent: the reading that the engine takes, if it is not our default."""
    points, taken = open_points(), run.readings
    usual = [point for point, readings in taken.items() if points[point].default in readings and not verbose]
    if taken or run.untold:
        console.print("\nOpen points, where the notices are silent", style="bold")
    for point in (points[name] for name in taken if name not in usual):
        fits = taken[point.id]
        console.print(
            f"  {point.id} = {' or '.join(fits)}" if fits else f"  {point.id} fits no known reading", style="yellow"
        )
        console.print(f"    {point.question} {point.readings[fits[0]] if len(fits) == 1 else ''}".rstrip())
        if not fits:
            showing = [each for each in run.results if point.id in each.readings]
            example = min(showing, key=lambda each: (each.status == Status.PASSED, len(each.readings[point.id])))
            console.print(f"    See it: {run.options.replay_command(example.id)}")
    named = taken.keys() - usual
    advisories = (each for each in run.results if each.status == Status.ADVISORY and not (each.waived or each.untold))
    unnamed = [each.id for each in advisories if named.isdisjoint(each.readings)]
    if run.untold:
        console.print(f"  A fault disturbed {listed(run.untold, 5)}, so the reading could not be told.")
    if unnamed:
        console.print(one_line(f"  Also advisory: {listed(unnamed)}. --only ID shows one."), style="yellow")
    if usual:
        console.print(f"  The engine takes our default reading on {len(usual)} of the {len(taken)} tested.")


def _print_skips(console: Console, run: Run, verbose: bool) -> None:
    skipped = [result for result in run.results if result.status == Status.SKIPPED]
    if skipped:
        console.print("\nSkipped", style="bold")
    if unclaimed := [result.unclaimed for result in skipped if result.unclaimed]:
        names = [name for name, _ in Counter(name for each in unclaimed for name in each).most_common()]
        if not verbose and (more := len(names) - MOST_UNCLAIMED_SHOWN) > 1:
            names[MOST_UNCLAIMED_SHOWN:] = [f"or {more} more, which --verbose lists"]
        line = f"  {len(unclaimed):5}  the engine does not claim {', '.join(names)}"
        console.print(textwrap.fill(line, console.width, subsequent_indent=" " * 9, break_on_hyphens=False))
    if declined := sum(bool(result.declined or result.limits) for result in skipped):
        console.print(f"  {declined:5}  the engine declined a request")
    reasons = Counter(each.message for each in skipped if not (each.unclaimed or each.declined or each.limits))
    shown = reasons.most_common(None if verbose else MOST_REASONS_SHOWN)
    for reason, number in shown:
        console.print(f"  {number:5}  {one_line(reason)}")
    if rest := reasons.total() - sum(number for _, number in shown):
        console.print(f"  {rest:5}  for other reasons, which --verbose lists")


def _print_declined(console: Console, run: Run) -> None:
    for title, reasons in verdict.not_taken(run).items():
        if reasons:
            console.print(f"\n{title}", style="bold")
        for reason, number in reasons.most_common(MOST_REASONS_SHOWN):
            console.print(f"  {number:5}  {one_line(reason)}")


def _print_routes(console: Console, run: Run) -> None:
    if lines := list(verdict.routes_in_words(run)):
        console.print("\nRoutes", style="bold")
    for line in lines[: MOST_REASONS_SHOWN + 1]:
        console.print(textwrap.fill(one_line(line), console.width, initial_indent="  ", subsequent_indent="    "))


def _print_gate(console: Console, gate: Gate, verbose: bool) -> None:
    console.print(
        f"\n{'Recorded in' if gate.updated else 'Against'} the baseline {one_line(str(gate.path))}", style="bold"
    )
    blocking = {finding.kind for finding in gate.blocking}
    for kind, findings in sections(gate).items():
        console.print(f"  {TITLES[kind]} ({len(findings)})", style="red" if kind in blocking else None)
        shown = findings if verbose else findings[: 0 if kind == "new" else MOST_FINDINGS_SHOWN]
        for finding in shown:
            console.print(one_line(f"    {finding.id}  {finding_words(finding)}"))
        if 0 < len(shown) < len(findings):
            console.print(f"    and {len(findings) - len(shown)} more, which --verbose lists")
    if not gate.findings:
        console.print("  No change.")


def _print_rulebooks(console: Console, run: Run) -> None:
    verdicts = by_rulebook(run)
    width = max((len(each.rulebook.title) for each in verdicts), default=0)
    words_width = max((len(verdict.rulebook_words(each)[0]) for each in verdicts), default=0)
    for each in verdicts:
        words, covered = verdict.rulebook_words(each)
        line = f"{each.rulebook.title:{width}}  {words:{words_width}}  {covered}"
        console.print(one_line(line), style=VERDICT_STYLES[each.exit_status].removeprefix("bold "))
    for remark in verdict.rulebook_remarks(run):
        console.print(one_line(remark))
    if verdicts:
        console.print()


def print_run(console: Console, run: Run, verbose: bool = False, gate: Gate | None = None) -> None:
    if gate:
        console.print(gate_headline(gate, run), style=VERDICT_STYLES[gate.exit_status])
    console.print(one_line(f"{run.engine_title} ({run.options.target.label}), seed {run.options.seed}"), style="bold")
    if gate:
        _print_gate(console, gate, verbose)
    if verbose:
        console.print()
        console.print(clause_table(run))
    _print_causes(console, run, verbose, gate)
    _print_skips(console, run, verbose)
    _print_declined(console, run)
    _print_routes(console, run)
    _print_readings(console, run, verbose)
    console.print()
    _print_rulebooks(console, run)
    if run.stopped:
        console.print(one_line(run.stopped), style="bold red")
    console.print(verdict.totals(run))
    console.print(verdict.headline(run), style=VERDICT_STYLES[run.exit_status])
    console.print(verdict.coverage_sentence(run))
    if run.options.target.spec == "reference":
        console.print(
            "This was the bundled engine. Name your own with --engine, or in matchproof.toml.", style="yellow"
        )
    if gate:  # again, for a log that is read from its end
        console.print(gate_headline(gate, run), style=VERDICT_STYLES[gate.exit_status])


def print_list(console: Console, checks: Sequence[Check]) -> None:
    lines = (f"{check.id}  [{check.basis}] {' '.join(check.clauses)}  {check.name}" for check in checks)
    console.file.write("".join(one_line(line) + "\n" for line in lines))
