"""What a baseline makes of a run, in words."""

from matchproof.reports.gate.judging import BLOCKING, KINDS, Finding, Gate
from matchproof.runner.results import CONFORMS, NO_VERDICT, Run
from matchproof.text import counted

TITLES = {
    "worse": "Got worse",
    "different": "Failing in another way than recorded",
    "expired": "Expired: mend the engine, or change the date",
    "stale": "No longer failing as recorded",
    "gone": "No longer in the suite",
    "reading": "Another reading, which does not fail the gate",
    "changed": "Changed, which does not fail the gate",
    "new": "New to the baseline",
    "known": "Known failures",
}
_COUNTED_AS = {
    "worse": "got worse",
    "different": "failing in another way",
    "expired": "expired",
    "stale": "out of date",
    "gone": "no longer in the suite",
}


def transition(was: str, now: str) -> str:
    if not was or not now:
        return now or f"was {was}"
    return now if was == now else f"{was} -> {now}"


def finding_words(finding: Finding) -> str:
    words, entry = transition(finding.was, finding.now), finding.entry
    if finding.change:
        words += f" ({finding.change})"
    if entry and entry.expires:
        words += f", accepted until {entry.expires}"
    return f"{words}: {entry.reason}" if entry and entry.reason else words


def sections(gate: Gate) -> dict[str, list[Finding]]:
    """The findings of each kind that has any."""
    return {kind: findings for kind in KINDS if (findings := gate.of_kind(kind))}


def gate_headline(gate: Gate, run: Run) -> str:
    if gate.not_updated:
        return f"BASELINE NOT UPDATED: {gate.not_updated}."
    known = f"It accepts {counted(len(gate.accepted), 'known failure')}."
    if gate.updated and gate.blocking:
        return f"GATE FAILED: the baseline is updated, but {len(gate.blocking)} expired. An update changes no date."
    if gate.updated:
        return f"BASELINE UPDATED. {known}"
    if gate.exit_status == CONFORMS:
        return f"GATE PASSED: nothing got worse than the baseline. {known}"
    if gate.exit_status == NO_VERDICT:
        return f"GATE NOT PASSED: {run.why_no_verdict}."
    found = sections(gate)
    causes = ["the run stopped early"] * bool(run.stopped)
    causes += [f"{len(found[kind])} {_COUNTED_AS[kind]}" for kind in BLOCKING if kind in found]
    only_out_of_date = not run.stopped and found.keys().isdisjoint({"worse", "different", "expired"})
    return f"GATE FAILED: {', '.join(causes)}." + " Run again with --update-baseline." * only_out_of_date
