"""The ways in which a command or a scenario ends early."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


class MatchproofError(Exception):
    """No verdict is possible: bad usage, bad input or no engine. Shown without a traceback; status 2."""


class EngineError(Exception):
    """The engine crashed, hung or broke the protocol. The scenario is errored."""


class EngineSilent(EngineError):
    """The engine did not answer in time."""


class GatewayStop(EngineError):
    """A gateway kept a request from the engine, or answered too late to tell what the engine did with it."""

    def __init__(self, message: str, remedies: Iterable[dict[str, str]] = (), was_taken: bool = False) -> None:
        super().__init__(message)
        self.remedies = list(remedies)  # sets of settings, any of which may help
        self.was_taken = was_taken


class SettingNeeded(MatchproofError):
    """The end of a run that met a `GatewayStop`: it shows nothing of the engine, so there is no verdict."""

    def __init__(self, stop: GatewayStop | str) -> None:
        super().__init__(str(stop))
        self.stop = stop if isinstance(stop, GatewayStop) else GatewayStop(stop)


class Unsupported(Exception):
    """The scenario cannot be put to this engine, and is skipped."""


@dataclass(frozen=True)
class Comparison:
    """Expected against actual, as a table of text."""

    header: list[str]
    rows: list[list[str]]


class Mismatch(AssertionError):
    """The engine answered, but not as the rule says. The scenario fails."""

    def __init__(self, message: str, comparison: Comparison | None = None, only_breaks: str = "") -> None:
        super().__init__(message)
        self.comparison = comparison
        self.only_breaks = only_breaks  # a clause that accounts for the whole difference, whatever was being tested


class Counterexample(Exception):
    """The failure of a generated test or a route, shrunk to a scenario."""

    def __init__(self, error: Mismatch | EngineError, clauses: Iterable[str], steps: list[str], saved: str) -> None:
        super().__init__(str(error))
        self.error, self.clauses, self.steps, self.saved = error, list(clauses), steps, saved
        self.only_breaks = ""  # a clause that accounts for it, where the error alone does not tell
        self.route = self.step = ""  # where it was found by a route: which, and the step at which it stopped


def nearest(word: str, known: Iterable[str], count: int = 3) -> str:
    """A suggestion to end an error message with, or nothing."""
    by_lower = {each.lower(): each for each in known}
    close = get_close_matches(word.lower(), by_lower, n=count, cutoff=0.3)
    return f" Nearest: {', '.join(by_lower[each] for each in close)}." if close else ""
