"""Which finding explains a failed check, and where a run and the findings disagree."""

import re
from collections.abc import Iterable, Iterator, Sequence

from matchproof.runner.results import WRONG, Result, Status

from .catalogue import Finding

NOT_PASSED = (*WRONG, Status.ADVISORY)


def is_generated(result: Result) -> bool:
    """Whether a property, a tour or a route failed, and not a scenario as it is written."""
    return result.id.startswith("property-") or result.is_long or bool(result.route)


def is_under(result: Result, name: str) -> bool:
    return f"{result.id}/".startswith(f"{name}/")


def explains(finding: Finding, result: Result) -> bool:
    if not result.route and any(is_under(result, name) for name in finding.checks):
        return True
    if not finding.generated or not is_generated(result):
        return False
    actions = [step for step in result.steps if step.startswith("When ")]
    return bool(re.search(finding.generated, "\n".join([result.message, *actions[-1:], result.route]).strip(), re.M))


def cases_of(finding: Finding, results: Iterable[Result]) -> list[Result]:
    """The smallest first: a written case before a generated one, then by the length of its steps."""
    cases = (each for each in results if each.status in NOT_PASSED and explains(finding, each))
    return sorted(cases, key=lambda each: (is_generated(each), not each.steps, len(each.steps), len(str(each.steps))))


def unexplained(findings: Sequence[Finding], results: Iterable[Result]) -> list[Result]:
    failures = (each for each in results if each.status in NOT_PASSED)
    return [each for each in failures if not any(explains(finding, each) for finding in findings)]


def surprises(findings: Sequence[Finding], results: Sequence[Result]) -> Iterator[str]:
    """In a quick run with no waivers: failures that no finding explains, and named checks that no longer fail."""
    for result in unexplained(findings, results):
        yield f"no finding explains {result.id}"
    failures = [each for each in results if each.status in NOT_PASSED]
    for name in (name for finding in findings for name in finding.checks):
        if not any(is_under(each, name) for each in failures):
            yield f"{name} no longer fails"
