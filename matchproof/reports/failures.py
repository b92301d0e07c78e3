"""One failure in words: what, where, and what next."""

from matchproof.errors import Comparison
from matchproof.reports.text import aligned, printable
from matchproof.rules.clauses import clauses
from matchproof.runner.options import RunOptions
from matchproof.runner.results import Result


def source_of(result: Result) -> str:
    return next((clauses()[each].source for each in result.clauses if each in clauses()), "")


def comparison_lines(comparison: Comparison | None) -> list[str]:
    return [] if comparison is None else ["", *(f"  {line}" for line in aligned([comparison.header, *comparison.rows]))]


def failure_lines(result: Result, options: RunOptions | None, with_steps: bool = False) -> list[str]:
    lines = [
        " ".join([result.status.upper(), *result.clauses[:1]]) + f"  {result.name}",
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
