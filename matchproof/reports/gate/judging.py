"""A run held to a baseline, and the baseline brought up to date."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from matchproof.generators.properties import properties
from matchproof.reports.gate.baseline import Baseline, Entry
from matchproof.reports.gate.fingerprints import differs, fingerprint
from matchproof.rulebook.library import shelf
from matchproof.runner.results import CONFORMS, DOES_NOT_CONFORM, NO_VERDICT, WRONG, Result, Run, Status

BLOCKING = ("worse", "different", "expired", "stale", "gone")
KINDS = (*BLOCKING, "reading", "changed", "new", "known")


def got_worse(was: str, now: str) -> bool:
    """`was` is empty for a scenario that was not there."""
    if now == Status.ERRORED:
        return was != Status.ERRORED
    return (now == Status.FAILED and was not in WRONG) or (was, now) == (Status.PASSED, Status.SKIPPED)


@dataclass(frozen=True)
class Finding:
    id: str
    kind: str  # one of KINDS
    entry: Entry | None
    now: str  # empty for an id that is gone
    change: str = ""  # in words, where the statuses do not show it

    @property
    def was(self) -> str:
        return self.entry.status if self.entry else ""


@dataclass(frozen=True)
class Gate:
    """What a baseline makes of a run."""

    path: Path
    findings: list[Finding]
    exit_status: int
    updated: bool = False  # the findings are then what the update took in
    not_updated: str = ""  # why an update that was asked for was not made

    def of_kind(self, *kinds: str) -> list[Finding]:
        return [finding for finding in self.findings if finding.kind in kinds]

    @property
    def blocking(self) -> list[Finding]:
        return self.of_kind("expired") if self.updated else self.of_kind(*BLOCKING)

    @property
    def accepted(self) -> dict[str, Finding]:
        """The failures and errors that do not fail the gate, by id."""
        blocked = {finding.id for finding in self.blocking}
        return {each.id: each for each in self.findings if each.now in WRONG and each.id not in blocked}


def _observed(result: Result, run: Run) -> Entry:
    """What a baseline keeps of a result."""
    fits = (f"{point} = {' or '.join(each) or 'no known reading'}" for point, each in result.readings.items())
    return Entry(
        result.status,
        fingerprint=fingerprint(result, run.options.seed) if result.status in (*WRONG, Status.ADVISORY) else "",
        readings=", ".join(fits) if result.status == Status.ADVISORY else "",
        declines=result.status == Status.PASSED and bool(result.declined),
        route=result.route,
    )


def _telling(run: Run, baseline: Baseline) -> list[Result]:
    """A quick run takes no routes, so its pass says nothing of a failure by one."""
    by_a_route = {name for name, entry in baseline.entries.items() if entry.route and run.options.quick}
    return [each for each in run.results if each.status != Status.PASSED or each.id not in by_a_route]


def _kind(entry: Entry | None, now: Entry, today: date) -> tuple[str, str]:
    """With the change in words, where the statuses do not show it."""
    if got_worse(entry.status if entry else "", now.status):
        return "worse", ""
    if entry is None:
        return "new", ""
    if now.declines and entry.declines is False and entry.status == Status.PASSED:
        return "worse", "it now declines requests"
    if entry.status != now.status and entry.status in WRONG:
        return "stale", ""
    if now.status in WRONG and differs(entry.fingerprint, now.fingerprint):
        return "different", ""
    if _has_expired(entry, now.status, today):
        return "expired", ""
    if entry.readings != now.readings and (entry.fingerprint or entry.status == Status.PASSED):
        return "reading", f"was {entry.readings or 'the default'}; now {now.readings or _without_readings(now)}"
    if entry.status != now.status:
        return "changed", ""
    if differs(entry.fingerprint, now.fingerprint):
        return "changed", "it differs in another way"
    return "known" if now.status in WRONG else "", ""


def _without_readings(now: Entry) -> str:
    return "the default" if now.status == Status.PASSED else "not told"


def _has_expired(entry: Entry | None, now: str, today: date) -> bool:
    return entry is not None and entry.expires is not None and entry.expires < today and now != Status.PASSED


def _would_have_run(name: str, entry: Entry, run: Run) -> bool:
    """Whether the run's filters are sure to take in an entry. Its clauses cannot tell: a failure may change them."""
    options = run.options
    if options.clauses or options.shard[1] > 1:
        return False
    if options.only and not any(f"{name}/".startswith(f"{each}/") for each in options.only):
        return False
    if not entry.file:
        asked = entry.rulebook in (each.name for each in shelf().chosen) if entry.rulebook else not run.rulebooks
        return asked and not options.paths
    return any(Path(entry.file).resolve().is_relative_to(path.resolve()) for path in options.paths)


def _gone(baseline: Baseline, run: Run) -> list[str]:
    left_out = {each.id for each in properties() if each.is_long and run.options.quick}
    there = left_out | {result.id for result in run.results}
    return [name for name, entry in baseline.entries.items() if name not in there and _would_have_run(name, entry, run)]


def judge(run: Run, baseline: Baseline, path: Path, today: date) -> Gate:
    findings = []
    for result in _telling(run, baseline):
        entry = baseline.entries.get(result.id)
        kind, change = _kind(entry, _observed(result, run), today)
        if kind and not result.was_cut_off:
            findings.append(Finding(result.id, kind, entry, result.status, change))
    findings += [Finding(name, "gone", baseline.entries[name], "") for name in _gone(baseline, run)]
    if run.stopped or any(finding.kind in BLOCKING for finding in findings):
        return Gate(path, findings, DOES_NOT_CONFORM)
    return Gate(path, findings, NO_VERDICT if run.exit_status == NO_VERDICT else CONFORMS)


def _why_not_update(run: Run, gate: Gate) -> str:
    if run.stopped:
        return "the run stopped early"
    if run.exit_status == NO_VERDICT:
        return run.why_no_verdict
    if any(finding.now == Status.ERRORED for finding in gate.of_kind("worse")):
        return 'the engine errored. To accept a lasting error, give its entry "status": "errored" and a "reason"'
    return ""


def _brought_up_to_date(entry: Entry | None, result: Result, run: Run) -> Entry:
    is_own = run.options.paths and (entry is None or entry.file)
    file = result.location.rpartition(":")[0] if is_own else ""
    rulebook = entry.rulebook if entry else next(iter(result.rulebooks if run.rulebooks else ()), "")
    renewed = replace(_observed(result, run), file=file, rulebook=rulebook)
    if entry is None or (result.status == Status.PASSED and entry.status != Status.PASSED):
        return renewed  # what excused a failure goes with it
    return replace(renewed, reason=entry.reason, expires=entry.expires)


def update(run: Run, baseline: Baseline, path: Path, today: date) -> tuple[Gate, Baseline]:
    """The baseline with this run's entries renewed, unless the run cannot be trusted. An expired entry stays so."""
    gate = judge(run, baseline, path, today)
    if why := _why_not_update(run, gate):
        return replace(gate, not_updated=why, exit_status=run.exit_status), baseline
    gone = set(_gone(baseline, run))
    entries = {name: entry for name, entry in baseline.entries.items() if name not in gone}
    entries |= {each.id: _brought_up_to_date(entries.get(each.id), each, run) for each in _telling(run, baseline)}

    def as_recorded(finding: Finding) -> Finding:
        if _has_expired(entries.get(finding.id), finding.now, today):
            return replace(finding, kind="expired")
        return replace(finding, kind="known") if finding.kind == "worse" and finding.entry is None else finding

    findings = list(map(as_recorded, gate.findings))
    status = DOES_NOT_CONFORM if any(each.kind == "expired" for each in findings) else CONFORMS
    return Gate(path, findings, status, updated=True), replace(baseline, entries=entries)
