"""Sorting failures into causes, and laying each cause to one clause.

Failures go together if a known fault explains them, or if they have one symptom and all use the capabilities that
the clearest of them use. The clause to blame is the one whose checks fail most nearly when the symptom shows.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import sqrt
from typing import NamedTuple

from matchproof.protocol import feed, reports
from matchproof.rulebook.checks import Check
from matchproof.runner.results import WRONG, Result, Status
from matchproof.selftest.faults.answers import reproduces, whole_record
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.diagnosis import diagnose
from matchproof.selftest.faults.symptoms import TOO_LONG_TO_TELL, Harm, Symptom, symptom_of

ALREADY_BLAMED = 3  # how much likelier one fault with two symptoms is taken to be than two faults


class _Failure(NamedTuple):
    result: Result
    symptom: Symptom
    capabilities: frozenset[str]


@dataclass
class _Cause:
    clause: str
    failures: list[_Failure]
    fault: str = ""

    def would_show_as(self, failure: _Failure) -> bool:
        alike = [each for each in self.failures if each.symptom == failure.symptom]
        if failure.symptom.detail == TOO_LONG_TO_TELL:
            alike = [each for each in self.failures if each.symptom.harm == failure.symptom.harm]
        return bool(alike) and failure.capabilities >= frozenset.intersection(*(each.capabilities for each in alike))

    def note(self) -> None:
        worst = min((each.symptom for each in self.failures), key=lambda each: (each.harm, bool(each.detail)))
        says = f"The engine {faults()[self.fault].says}." if self.fault else f"{worst.words}."
        routes = {each.result.route for each in self.failures if not each.result.is_long}
        if len(routes) == 1 and (route := routes.pop()) and not self.fault:
            says = f"{worst.words}, by the route '{route}'."
        blamed = [self.clause] if self.clause else []
        if worst.harm == Harm.NOT_TESTED:  # each is unmet on its own account
            blamed = list(dict.fromkeys(name for each in self.failures for name in each.result.clauses))
        for result, *_ in self.failures:
            result.cause, result.blamed, result.harm = says, blamed, int(worst.harm)


def _likelihoods(failures: Sequence[_Failure], ran: Mapping[str, int]) -> dict[str, float]:
    """Ochiai's measure for each clause: 1 if these failures are all its checks, and no others."""
    failed = Counter(name for each in failures for name in each.result.clauses)
    return {name: count / sqrt(len(failures) * max(count, ran.get(name, 0))) for name, count in failed.items()}


def _of_known_faults(failures: Sequence[_Failure], ran: Mapping[str, int]) -> list[_Cause]:
    explained = defaultdict(list)
    for failure in failures:
        explained[failure.result.fault].append(failure)
    unexplained, causes = explained.pop("", []), []
    for fault, own in explained.items():
        clause, likely = faults()[fault].clause, _likelihoods(own, ran)
        cause = _Cause(clause if clause in likely else max(likely, key=likely.__getitem__, default=""), own, fault)
        if sum(map(cause.would_show_as, unexplained)) <= len(own):  # or it only mimics some other fault
            causes.append(cause)
    return causes


def _clearest(failures: Sequence[_Failure], ran: Mapping[str, int], blamed: set[str]) -> _Cause:
    by_symptom = defaultdict(list)
    for failure in failures:
        by_symptom[failure.symptom].append(failure)
    symptom = max(by_symptom, key=lambda each: (each.detail != TOO_LONG_TO_TELL, len(by_symptom[each])))
    alike, likely = by_symptom[symptom], _likelihoods(by_symptom[symptom], ran)
    if symptom.harm == Harm.NOT_TESTED or not likely:
        return _Cause("", alike)
    clause = max(likely, key=lambda name: likely[name] * (ALREADY_BLAMED if name in blamed else 1))
    return _Cause(clause, [each for each in alike if clause in each.result.clauses])


def _gather(cause: _Cause, failures: Iterable[_Failure]) -> list[_Failure]:
    """Give a cause those that are like its own. Returns the rest."""
    own = {each.result.id for each in cause.failures}
    others = [each for each in failures if each.result.id not in own]
    are_alike = [cause.would_show_as(each) for each in others]
    cause.failures += [each for each, is_alike in zip(others, are_alike, strict=True) if is_alike]
    return [each for each, is_alike in zip(others, are_alike, strict=True) if not is_alike]


def _is_one_with(cause: _Cause, other: _Cause) -> bool:
    harms = [{each.symptom.harm for each in one.failures} & {Harm.CRASH, Harm.NOT_TESTED} for one in (cause, other)]
    return bool(cause.clause) and cause.clause == other.clause and harms[0] == harms[1]


def _is_already_laid(result: Result) -> bool:
    """By a route, or by what is checked beside every scenario. Of the feed, a known fault says more than that."""
    if result.only_breaks in reports.CLAUSES:
        return True
    return bool(result.only_breaks) if result.route else result.only_breaks == feed.CLAUSE and not result.fault


def _sorted_into_causes(failures: list[_Failure], ran: Mapping[str, int]) -> list[_Cause]:
    already_laid = [each for each in failures if _is_already_laid(each.result)]
    failures = [each for each in failures if not _is_already_laid(each.result)]
    causes = _of_known_faults(failures, ran)
    left = [each for each in failures if each.result.fault not in {cause.fault for cause in causes}]
    for cause in causes:
        left = _gather(cause, left)
    while left:
        found = _clearest(left, ran, {each.clause for each in causes})
        left = _gather(found, left)
        if earlier := next((each for each in causes if _is_one_with(found, each)), None):
            earlier.failures += found.failures
        else:
            causes.append(found)
    for failure in already_laid:  # whatever their scenarios are about
        found = _Cause(failure.result.only_breaks, [failure])
        if earlier := next((each for each in causes if _is_one_with(found, each)), None):
            earlier.failures.append(failure)
        else:
            causes.append(found)
    return causes


def _was_disturbed(result: Result, capabilities: frozenset[str], causes: Sequence[_Cause]) -> bool:
    record = whole_record(result)
    if record and any(reproduces(faults()[each.fault].engine(), record) for each in causes if each.fault):
        return True
    # A known fault has had its say. Under an unknown one, answers may fit another reading by chance.
    suspects = (each for each in causes if not (each.fault and all(result.readings.values())))
    failure = _Failure(result, symptom_of(replace(result, readings={})), capabilities)
    return any(each.would_show_as(failure) for each in suspects)


def note_causes(results: Sequence[Result], checks: Iterable[Check], ran: Mapping[str, int] | None = None) -> None:
    """Note its cause on each failure. `ran` counts each clause's checks, where the results are not all there."""
    needs = {check.id: check.capabilities for check in checks}
    ran = ran or Counter(name for each in results if each.status != Status.SKIPPED for name in each.clauses)

    def failures(chosen: Iterable[Result]) -> list[_Failure]:
        return [_Failure(each, symptom_of(each), needs[each.id]) for each in chosen if each.status in WRONG]

    causes = _sorted_into_causes(failures(each for each in results if each.binding), ran)
    for result in (each for each in results if each.readings and each.status != Status.PASSED):
        if _was_disturbed(result, needs[result.id], causes):
            result.untold, result.readings = list(result.readings), {}
    left = failures(each for each in results if not each.binding)  # under --strict, or pinned
    for cause in causes:
        left = _gather(cause, left)
    for cause in (*causes, *_sorted_into_causes(left, ran)):
        cause.note()


def diagnose_and_note_causes(results: Sequence[Result], checks: Sequence[Check]) -> None:
    diagnose(results, checks)
    note_causes(results, checks)
