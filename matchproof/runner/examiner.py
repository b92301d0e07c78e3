"""Putting checks to one engine, one after another, and saying how each came out."""

import traceback
from collections.abc import Callable, Sequence
from functools import partial
from typing import Self

from matchproof.engines.client import Client
from matchproof.engines.spec import open_client
from matchproof.errors import Counterexample, EngineError, EngineSilent, MatchproofError, Mismatch, Unsupported
from matchproof.generators.properties import Property
from matchproof.protocol.client import Exchange
from matchproof.protocol.codec import encode, excerpt
from matchproof.protocol.engine import Message
from matchproof.rulebook.checks import Check, Scenario
from matchproof.rulebook.clauses import clauses_under
from matchproof.rulebook.readings import can_be_told, open_points
from matchproof.rulebook.tags import SUPPLIED_CONSTANT
from matchproof.runner.allocation_scope import clauses_in_scope
from matchproof.runner.options import RunOptions
from matchproof.runner.results import CUT_OFF, Result, Status
from matchproof.scenario.playing import play
from matchproof.scenario.world import World, require
from matchproof.text import counted

# From a scenario, its exchanges, whether it passed, and whether to look thoroughly.
FitReadings = Callable[[Scenario, Sequence[Exchange], bool, bool], dict[str, list[str]]]

MOST_EXCHANGES_KEPT = 200
MOST_REPLY_BYTES_KEPT = 16 * 2**10


def _kept(exchange: Exchange) -> Message:
    try:
        data = encode(exchange.reply) if exchange.reply is not None else b""
    except (TypeError, ValueError):
        return {"request": exchange.request, "excerpt": excerpt(repr(exchange.reply))}
    if len(data) > MOST_REPLY_BYTES_KEPT:
        return {"request": exchange.request, "excerpt": excerpt(data)}
    return {"request": exchange.request, "reply": exchange.reply}


class Examiner:
    """With `fit_readings`, each interpretation's result says which readings the engine's answers fit."""

    def __init__(self, client: Client, options: RunOptions, fit_readings: FitReadings | None = None) -> None:
        self._fit_readings = fit_readings
        self.client = client
        self.options = options
        self.anything_ran = False
        self.stopped = ""
        self._errors_in_a_row: list[EngineError] = []
        self._last_answered: Scenario | None = None

    @classmethod
    def open(cls, options: RunOptions, fit_readings: FitReadings | None = None) -> Self:
        return cls(open_client(options.target), options, fit_readings)

    def examine(self, check: Check, run: Callable[[World], None]) -> Result:
        result = Result(check.id, check.name, list(check.clauses), check.basis, Status.PASSED, check.location)
        result.rulebooks = list(check.rulebooks)
        if self.stopped:
            result.status, result.message = Status.SKIPPED, CUT_OFF
            return result
        world = World(self.client, check.capabilities)
        transcript: list[Exchange] = []
        self.client.transcript = transcript
        try:
            require(check.capabilities, self.client.claims)
            result.clauses = clauses_in_scope(check, self.client.claims)
            if world.claims("configurable") and isinstance(check, Scenario) and SUPPLIED_CONSTANT in check.tags:
                raise Unsupported("it tests only a number or a date, which this engine is given")
            run(world)
            if isinstance(check, Scenario):
                world.finish()
        except Unsupported as reason:
            self._skip(result, check, reason)
        except (Mismatch, EngineError) as error:
            self._describe(result, error, check, world, transcript)
            self._keep_count(check, error)
        except Counterexample as found:
            self._describe(result, found.error, check, world, transcript)
            result.take(found)
            self._keep_count(check, found.error)
        except MatchproofError as error:
            raise MatchproofError(f"{self._place(check, world)}: {error}") from None
        else:
            self._keep_count(check, None)
        finally:
            self.client.transcript = None
        if check.open_points and result.status not in (Status.SKIPPED, Status.ERRORED):
            self._name_readings(result, check, transcript)
        return self._redacted(result)

    def _name_readings(self, result: Result, check: Check, transcript: list[Exchange]) -> None:
        """Say which readings the answers fit. Where one is pinned, that decides the status."""
        if self._fit_readings is None:
            return
        assert isinstance(check, Scenario)
        pins = {point: reading for point, reading in self.options.target.pins if point in check.open_points}
        result.readings = self._fit_readings(check, transcript, result.status == Status.PASSED, bool(pins))
        if not pins:
            return
        result.pinned = True
        others = [point for point, reading in pins.items() if reading != open_points()[point].default]
        if untold := [point for point in others if not can_be_told(point)]:
            result.status, result.step, result.comparison, result.steps, result.exchanges = (
                Status.SKIPPED,
                "",
                None,
                [],
                [],
            )
            result.message = f"it shows another reading of {untold[0]} than the pinned one"
        elif all(reading in result.readings.get(point, ()) for point, reading in pins.items()):
            result.status, result.message, result.step, result.comparison = Status.PASSED, "", "", None
            result.steps, result.exchanges = [], []
        else:
            pinned = ", ".join(f"{point} = {reading}" for point, reading in pins.items())
            result.status, result.steps = Status.FAILED, check.lines()
            result.message = f"The answers do not fit the pinned reading ({pinned}). {result.message}".strip()

    def _skip(self, result: Result, check: Check, reason: Unsupported) -> None:
        claimed = self.client.claims
        result.status, result.message = Status.SKIPPED, str(reason)
        result.unclaimed = sorted(check.capabilities - claimed)
        due = [clause for clause in check.clauses if not check.is_spare(claimed, clause)]
        required = any(clauses_under(prefix, due) for prefix in self.options.require)
        pinned = any(point in check.open_points for point, _ in self.options.target.pins)
        if required and (check.binding or pinned):
            result.status, result.message = Status.FAILED, f"Required, but skipped: {reason}."

    @staticmethod
    def _place(check: Check, world: World) -> str:
        if isinstance(check, Scenario) and world.steps_begun:
            return f"{check.file}:{check.steps[world.steps_begun - 1].line}"
        return check.location

    def _describe(
        self, result: Result, error: Exception, check: Check, world: World, transcript: list[Exchange]
    ) -> None:
        result.status, result.message = Status.ERRORED, str(error)
        if isinstance(error, Mismatch):
            result.status = Status.FAILED if check.binding or self.options.strict else Status.ADVISORY
            result.comparison = error.comparison
        if isinstance(check, Scenario):
            step = check.steps[max(world.steps_begun - 1, 0)]
            result.step, result.steps = f"{step.keyword} {step.text}", check.lines()
        result.exchanges = [_kept(exchange) for exchange in transcript[-MOST_EXCHANGES_KEPT:]]
        if self.options.tracebacks:
            result.traceback = "".join(traceback.format_exception(error))

    def _redacted(self, result: Result) -> Result:
        """Hide secrets in all that the engine had a hand in."""
        if result.status != Status.PASSED:
            data = result.as_json()
            ours = (
                "id",
                "name",
                "rulebooks",
                "clauses",
                "basis",
                "status",
                "location",
                "unclaimed",
                "readings",
                "step",
                "steps",
            )
            theirs = {name: value for name, value in data.items() if name not in ours}
            return Result.from_json(data | self.options.target.redact(theirs))
        return result

    def _keep_count(self, check: Check, error: Exception | None) -> None:
        """Stop after many errors in a row, unless they come quickly and the engine can still do other things."""
        self.anything_ran = True
        if not isinstance(error, EngineError):
            self._errors_in_a_row.clear()
            if isinstance(check, Scenario):
                self._last_answered = check
            return
        self._errors_in_a_row.append(error)
        if len(self._errors_in_a_row) == self.options.most_errors:
            silent = all(isinstance(each, EngineSilent) for each in self._errors_in_a_row)
            if silent or not self._still_answers():
                self.stopped = f"The run stopped after {counted(self.options.most_errors, 'error')} in a row."
            self._errors_in_a_row.clear()

    def _still_answers(self) -> bool:
        if self._last_answered is None:
            return False
        self.client.transcript = []
        try:
            play(self._last_answered, World(self.client, self._last_answered.capabilities))
        except EngineError:
            return False
        except (Mismatch, Unsupported):
            pass
        return True

    def examine_directly(self, check: Check) -> Result:
        """Without pytest-bdd: for properties, and for tools that replay many scenarios."""
        if isinstance(check, Scenario):
            return self.examine(check, partial(play, check))
        from matchproof.generators.checking import check_property  # Hypothesis is slow to import

        assert isinstance(check, Property)
        return self.examine(check, lambda world: check_property(check, world.client, self.options.generation))
