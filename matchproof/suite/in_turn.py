"""Putting checks to one engine, in the order that someone else gives."""

from collections.abc import Callable, Iterable

from matchproof.rulebook.checks import Check
from matchproof.rulebook.library import shelf
from matchproof.runner.examiner import Examiner
from matchproof.runner.results import Result


def examine_in_turn(
    checks: list[Check], turns: Iterable[int], examiner: Examiner, on_result: Callable[[Result], None]
) -> None:
    """Each turn is a place among the checks, and is asked for once the last result is told.

    pytest costs more than most checks do, so it is used only where a steps.py may count on it.
    """
    if shelf().has_steps:
        from matchproof.suite.under_pytest import run_on_pytest

        run_on_pytest(checks, examiner, on_result, turns)
        return
    for place in turns:
        on_result(examiner.examine_directly(checks[place]))
