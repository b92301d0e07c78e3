"""A run's verdict in words, with how much of the rulebook it speaks for."""

from collections import Counter
from collections.abc import Iterator

from matchproof.generators.routes.catalogue import ROUTES
from matchproof.reports.caveats import caveats
from matchproof.rulebook.library import shelf
from matchproof.runner.coverage import Coverage
from matchproof.runner.results import CONFORMS, DOES_NOT_CONFORM, NO_VERDICT, WRONG, Run, Status
from matchproof.runner.scope import clauses_in_use
from matchproof.runner.verdicts import RulebookVerdict, not_run
from matchproof.text import counted

VERDICTS = {CONFORMS: "conforms", DOES_NOT_CONFORM: "does not conform", NO_VERDICT: "no verdict"}


def totals(run: Run) -> str:
    return ", ".join(f"{number} {status}" for status, number in run.summary.items())


def _headline(run: Run) -> str:
    summary = run.summary
    if run.exit_status == NO_VERDICT:
        return f"NO VERDICT: {run.why_no_verdict}."
    if run.exit_status == DOES_NOT_CONFORM:
        wrong = summary[Status.FAILED] + summary[Status.ERRORED]
        return f"DOES NOT CONFORM: {counted(wrong, 'scenario')} failed or errored."
    if run.options.shard[1] > 1:
        return "CONFORMS in this shard, which is not the whole run."
    if run.options.paths:
        return "CONFORMS to the features given."
    coverage = Coverage.of(run.results, run.in_suite)
    if len(coverage.verified) == coverage.total:
        return "CONFORMS to the whole rulebook."
    return "CONFORMS in what was tested, which is not the whole rulebook."


def headline(run: Run) -> str:
    """The verdict, and the terms on which it is given."""
    sentences = [_headline(run)]
    if waived := dict(run.options.target.waivers):
        sentences.append(f"Waived: {', '.join(waived)}.")
    if run.options.quick:
        sentences.append("This was a quick run: routes and tours, which find the narrow faults, were left out.")
    if declined := run.declined.total():
        sentences.append(f"The engine declined {counted(declined, 'request')}.")
    return " ".join(sentences)


def limits_of(run: Run) -> Counter[str]:
    return sum((Counter(each.limits) for each in run.results), Counter())


def not_taken(run: Run) -> dict[str, Counter[str]]:
    """The reasons for which the engine turned requests away, under their headings."""
    return {
        "Requests declined, and so not tested": run.declined,
        "Limits of the engine, met at an extreme": limits_of(run),
    }


def routes_in_words(run: Run) -> Iterator[str]:
    """How often each route was taken; then what was left out, and why."""
    taken, left_out = Counter[str](), Counter[str]()
    for result in run.results:
        taken.update(result.routes)
        left_out.update(result.routes_left_out)
    if taken:
        yield "Passed " + "; ".join(f"{route} {taken[route]:,}" for route in ROUTES if taken[route]) + "."
        if never := [f"'{route}'" for route in ROUTES if not taken[route] and len(run.results) > len(ROUTES) ** 2]:
            yield f"Never taken, for want of a capability, a reset or a clock: {', '.join(never)}."
    if run.options.target.fixed and not run.options.quick:
        yield "In a fixed environment, tours are left out, and so is each route that needs a reset or a clock."
    elif run.options.target.is_slow and not run.options.quick:
        yield "Over a network, each case is taken by routes once, and tours leave out their crowds of thousands."
    for reason, count in left_out.most_common():
        yield f"Left out {counted(count, 'time')}, {reason}."


def needless_waivers(run: Run) -> list[str]:
    """Those that no check needed, though all of their clause's checks ran."""
    verified = Coverage.of(run.results, run.in_suite).verified
    needed = {clause for each in run.results for clause in each.waived}
    # A difference on an open point is advisory without its waiver, but needs it under --strict.
    needed |= {clause for each in run.results if each.status == Status.ADVISORY for clause in each.clauses}
    return [clause for clause, _ in run.options.target.waivers if clause in verified and clause not in needed]


def coverage_sentence(run: Run) -> str:
    if run.options.shard[1] > 1:
        return "This is shard {}/{}. `matchproof merge` gives the verdict of the whole run.".format(*run.options.shard)
    if run.options.paths:
        return "Only the features given were run, so this says nothing of the rulebook as a whole."
    coverage = Coverage.of(run.results, run.in_suite)
    blocked = f"{len(coverage.blocked)} blocked by those, " if coverage.blocked else ""
    sentences = [
        f"Of the rulebook's {coverage.total} testable clauses: {len(coverage.verified)} verified in full, "
        f"{len(coverage.partly)} in part, {len(coverage.broken)} not met, {blocked}{len(coverage.untested)} not tested."
    ]
    if "configurable" in run.engine.capabilities:
        sentences.insert(0, "The mechanics were verified; the suite supplied the constants.")
    own = {clause.id for each in shelf().chosen for clause in each.notice.clauses}
    if included := sum(each.testable and each.id not in own for each in clauses_in_use().values()):
        sentences.append(f"That counts {included} from the rulebooks that it includes.")
    return " ".join(sentences)


def rulebook_words(verdict: RulebookVerdict) -> tuple[str, str]:
    """A rulebook's verdict, and how much of it that speaks for."""
    words = VERDICTS[verdict.exit_status] if verdict.was_tested else "not tested"
    if verdict.exit_status == NO_VERDICT and any(each.status in WRONG for each in verdict.results):
        words = "blocked"
    in_part = f", {verdict.partly} in part" if verdict.partly else ""
    return words, f"{verdict.verified} of its {counted(verdict.testable, 'clause')} verified in full{in_part}"


def rulebook_remarks(run: Run) -> Iterator[str]:
    yield from caveats(run.options.target)
    for clause in needless_waivers(run):
        yield f"The waiver of {clause} is no longer needed: the engine keeps to it."
    for rulebook in not_run(run):
        yield f"The engine also claims a capability of {rulebook.title}. Test that with --rulebook {rulebook.name}."
