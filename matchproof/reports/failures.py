"""One failure in words: what, where, and what next."""

from collections.abc import Iterator

from matchproof.rulebook.clauses import clauses
from matchproof.runner.causes import Cause
from matchproof.runner.options import RunOptions
from matchproof.runner.results import Result, Status
from matchproof.text import comparison_lines, counted, listed, one_line, printable

SHORT_SCENARIO = 8  # lines


def source_of(result: Result) -> str:
    return next((clauses()[each].source for each in result.clauses if each in clauses()), "")


def title_of(result: Result) -> str:
    """A generated test may break a rule that it was not aimed at, so its own name could mislead."""
    if result.route:
        return f"{result.name}, by the route '{result.route}'"
    broken = (
        clauses().get(result.clauses[0])
        if result.saved and result.clauses and result.status == Status.FAILED and result.binding
        else None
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
        required = result.clauses if result.was_required else ()
        lines.append(f"  Run it alone: {options.replay_command(result.id, required)}")
    return [printable(line) for line in lines]


def cause_lines(cause: Cause, options: RunOptions, with_steps: bool = False) -> list[str]:
    """A cause, shown by its smallest case."""
    first, *others = cause.results
    title, *rest = failure_lines(first, options, with_steps or len(first.steps) <= SHORT_SCENARIO)
    lines = [one_line(f"{listed(cause.clauses)}  {cause.says}".strip()), f"  {title}", *rest]
    if others:
        lines.append(one_line(f"  Likewise {counted(len(others), 'more case')}: {listed([r.id for r in others])}"))
    if first.is_of_a_users_rulebook and options.target.spec == "reference":
        return [*lines, "  The bundled engine follows rulebook.toml, so the scenario and its contract may disagree."]
    return [*lines, *waiver_lines(cause)]


def waiver_lines(cause: Cause) -> Iterator[str]:
    for place, clause in enumerate(cause.waivers):
        key = f'"{clause}"' if "." in clause else clause
        lead = "And" if place else "If that is by design, add under [waivers] in matchproof.toml"
        yield f'  {lead}: {key} = "the reason"'
