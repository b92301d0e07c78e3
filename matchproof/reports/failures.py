"""One failure in words: what, where, and what next."""

from collections import defaultdict
from collections.abc import Sequence

from matchproof.rulebook.clauses import clauses
from matchproof.runner.options import RunOptions
from matchproof.runner.results import Result, Status
from matchproof.text import comparison_lines, counted, listed, one_line, printable


def source_of(result: Result) -> str:
    return next((clauses()[each].source for each in result.clauses if each in clauses()), "")


def title_of(result: Result) -> str:
    """A generated test may break a rule that it was not aimed at, so its own name could mislead."""
    broken = (
        clauses().get(result.clauses[0]) if result.saved and result.clauses and result.status == Status.FAILED else None
    )
    return f"Generated orders break the rule: {broken.text}" if broken else result.name


def failure_lines(result: Result, options: RunOptions | None, with_steps: bool = False) -> list[str]:
    lines = [
        " ".join([result.status.upper(), *result.clauses[:1]]) + f"  {title_of(result)}",
        "  " + "    ".join(filter(None, [source_of(result), result.location])),
        "",
    ]
    if (with_steps or result.saved) and result.steps:
        lines += [*(f"    {line}" for line in result.steps), ""]
    if result.step:
        lines.append(f"  At: {result.step}")
    lines += [f"  {line}" for line in result.message.splitlines()]
    if result.comparison is not None:
        lines += [*(f"  {line}".rstrip() for line in comparison_lines(result.comparison)), ""]
    lines += [f"  {line}" for line in (*result.traceback.splitlines(), *result.diagnosis.splitlines())]
    if result.saved:
        lines.append(f"  {result.saved}")
    if options is not None:
        lines.append(f"  Run it alone: {options.replay_command(result.id)}")
    return [printable(line) for line in lines]


def _intricacy(result: Result) -> tuple[bool, int, int]:
    """Written scenarios before generated ones; then the fewest lines, and the smallest numbers."""
    return bool(result.saved), len(result.steps), sum(each.isdigit() for each in "".join(result.steps))


def by_cause(results: Sequence[Result]) -> list[list[Result]]:
    """Failures with one cause, or else of one written scenario, together; the simplest first."""
    groups = defaultdict(list)
    for result in results:
        cause = result.message if result.unclaimed else result.diagnosis
        groups[result.status, cause or result.slug].append(result)
    simplest_first = [sorted(group, key=_intricacy) for group in groups.values()]
    return sorted(simplest_first, key=lambda group: (not group[0].diagnosis, _intricacy(group[0])))


def likewise(others: Sequence[Result]) -> list[str]:
    names = one_line(listed([result.id for result in others]))
    return [f"  Likewise {counted(len(others), 'more case')}: {names}"] if others else []
