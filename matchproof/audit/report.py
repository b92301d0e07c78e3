"""An audit's result, for a terminal and as JSON. schemas/audit.json defines the second."""

import json
from dataclasses import asdict

from rich.console import Console

from matchproof import __version__
from matchproof.audit.findings import Count, Finding, Tally
from matchproof.protocol.engine import Message
from matchproof.reports.verdict import VERDICTS
from matchproof.rulebook.clauses import clauses
from matchproof.text import comparison_lines, counted, one_line

FORMAT_VERSION = 1
MOST_SHOWN = 20


def total(counts: dict[str, Count]) -> int:
    return sum(each.count for each in counts.values())


def by_first_line(counts: dict[str, Count]) -> list[tuple[str, Count]]:
    return sorted(counts.items(), key=lambda item: item[1].first_line)


def caveats(tally: Tally) -> list[str]:
    advisory = []
    if tally.smallest_misplaced is not None:
        advisory.append(
            f"Advisory: the odd lots of {counted(tally.misplaced, 'allocation')} fit no known reading. The smallest is "
            f"at line {tally.smallest_misplaced.line}. Pin the venue's reading with --reading to make them findings."
        )
    if not tally.bounds_only:
        return advisory
    return [
        *advisory,
        f"Of those checked, {counted(tally.bounds_only, 'pro rata allocation')} could be held to bounds only: each "
        "order got its least share and the total was exact, but who got the odd lots is not judged.",
    ]


def unit_in_words(tally: Tally) -> str:
    return f"The counts are of {tally.unit}."


def _finding_data(finding: Finding) -> Message:
    data: Message = {"line": finding.line, "last_line": finding.last_line, "clauses": list(finding.clauses)}
    data |= {"message": finding.message, "expected": finding.expected, "actual": finding.actual}
    if finding.comparison is not None:
        data["comparison"] = asdict(finding.comparison)
    return data | {name: text for name in ("symbol", "time", "scenario") if (text := getattr(finding, name))}


def json_report(tally: Tally, source: str, format_name: str) -> str:
    data = {
        "format": "matchproof-audit",
        "format_version": FORMAT_VERSION,
        "suite": {"version": __version__},
        "log": {"name": source, "format": format_name, "place": tally.place, "unit": tally.unit},
        "verdict": VERDICTS[tally.exit_status],
        "summary": {
            "checked": tally.checked,
            "findings": tally.found,
            "unverifiable": total(tally.unverifiable),
            "passed_over": total(tally.passed_over),
        },
        "findings_by_clause": dict(tally.by_clause.most_common()),
        "findings": [_finding_data(finding) for finding in tally.findings],
        "advisories": [_finding_data(each) for each in [tally.smallest_misplaced] if each],
        "unverifiable": [{"reason": why, **asdict(each)} for why, each in by_first_line(tally.unverifiable)],
        "passed_over": [{"reason": why, **asdict(each)} for why, each in by_first_line(tally.passed_over)],
        "notes": tally.notes + caveats(tally),
    }
    return json.dumps(data, indent=1) + "\n"


def _print_finding(console: Console, finding: Finding, counted_by: str, style: str = "bold red") -> None:
    first, *others = finding.clauses
    place = f"{counted_by.capitalize()} {finding.line}" + f" (to {finding.last_line})" * (
        finding.last_line != finding.line
    )
    console.print(f"\n{place}  {first}  {one_line(finding.message)}", style=style)
    lines = [clauses()[first].source + f"; or else {', '.join(others)}" * bool(others)]
    lines += [", ".join(filter(None, (finding.symbol, finding.time)))] * bool(finding.time)
    table = comparison_lines(finding.comparison)
    lines += table or [f"expected: {finding.expected}", f"actual:   {finding.actual}"]
    lines += [""] * bool(table and finding.scenario) + [f"Saved as {finding.scenario}"] * bool(finding.scenario)
    for line in lines:
        console.print(f"  {one_line(line)}".rstrip())


def print_report(console: Console, tally: Tally, source: str, format_name: str) -> None:
    console.print(one_line(f"Audit of {source} ({format_name})"), style="bold")
    for note in (unit_in_words(tally), *tally.notes):
        console.print(one_line(note))
    shown = tally.findings[:MOST_SHOWN]
    for finding in shown:
        _print_finding(console, finding, tally.place)
    if tally.found > len(shown):
        more = f"--json FILE lists up to {tally.most_findings:,}, and --line N shows one"
        console.print(f"\n{counted(tally.found - len(shown), 'finding')} not shown: {more}.")
    if tally.found:
        console.print("\nFindings by clause", style="bold")
        for clause, count in tally.by_clause.most_common():
            console.print(f"  {count:>9,}  {clause}")
    for title, counts in (("Unverifiable, because", tally.unverifiable), ("Passed over", tally.passed_over)):
        if counts:
            console.print(f"\n{title}", style="bold")
        for reason, each in by_first_line(counts):
            console.print(f"  {each.count:>9,}  {reason} (first at {tally.place} {each.first_line})")
    if tally.smallest_misplaced is not None:
        _print_finding(console, tally.smallest_misplaced, tally.place, "bold yellow")
    for caveat in caveats(tally):
        console.print(f"\n{caveat}")
    totals = f"{tally.checked:,} checked, {counted(tally.found, 'finding')}, {total(tally.unverifiable):,} unverifiable"
    if tally.why_no_verdict:
        console.print(f"\n{totals}. No verdict: {tally.why_no_verdict}.", style="bold yellow")
    else:
        console.print(f"\n{totals}.", style="bold red" if tally.found else "bold green")
