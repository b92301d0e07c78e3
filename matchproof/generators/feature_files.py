"""Writing the steps of a failure into a feature file."""

import hashlib
import shlex
import textwrap
from collections.abc import Iterable, Sequence

from matchproof.errors import Counterexample, EngineError, MatchproofError, Mismatch
from matchproof.files import write_text
from matchproof.generators.settings import Generation
from matchproof.rulebook.checks import FEATURE_FORMAT, Step
from matchproof.rulebook.clauses import clauses
from matchproof.text import comparison_lines, one_line, printable

FORMAT_LINE = f"# matchproof-feature-format: {FEATURE_FORMAT}"


def _heading(origin: str, broken: Sequence[str]) -> list[str]:
    lines = [f"Feature: A failure found by {origin}"]
    for clause in (clauses()[each] for each in broken):
        rule = f"{clause.id} ({clause.source}): {clause.text}"
        lines += textwrap.wrap(rule, 100, initial_indent="  ", subsequent_indent="  ")
    return lines


def feature_text(
    steps: Sequence[Step],
    seen: Sequence[str],
    broken: Sequence[str],
    tags: Iterable[str],
    origin: str,
    replay: str,
    title: str = "",
) -> str:
    """`seen` is what the engine did, and `broken` the clause that it broke, if it did not simply err."""
    title = title or f"The engine {f'keeps to {broken[0]}' if broken else 'answers every request'}"
    lines = [
        *(FORMAT_LINE, f"# Replay: {one_line(replay)}", ""),
        *_heading(one_line(origin), broken),
        "",
        *(f"  # {printable(line)}".rstrip() for line in seen),
        "  " + " ".join(f"@{tag}" for tag in tags),
        f"  Scenario: {one_line(title)}",
        *(f"    {line}" for step in steps for line in step.lines()),
    ]
    return "\n".join(lines) + "\n"


def save_steps(
    steps: Sequence[Step],
    error: Mismatch | EngineError,
    broken: Sequence[str],
    capabilities: Iterable[str],
    origin: str,
    options: Generation,
    title: str = "",
    basis: str = "derived",
) -> Counterexample:
    """Write a scenario into `options.out`. The same steps always get the same name."""
    body = [line for step in steps for line in step.lines()]
    digest = hashlib.sha256("\n".join(body).encode()).hexdigest()[:8]
    slug = f"{next(iter(broken), 'failure' if title else 'error').lower()}-{digest}"
    path = options.out / f"{slug}.feature"
    replay = shlex.join(["matchproof", "run", *options.target.command_words(), str(path)])
    seen = options.target.redact(str(error)).splitlines() + comparison_lines(getattr(error, "comparison", None))
    tags = [f"id-{slug}", *broken, basis, *sorted(capabilities)]
    try:
        write_text(path, feature_text(steps, seen, broken, tags, origin, replay, title))
    except MatchproofError as problem:
        return Counterexample(error, broken, body, f"It could not be saved. {problem}")
    return Counterexample(error, broken, body, f"Saved as a scenario. Replay it: {replay}")
