"""Putting checks to one engine, one after another, and saying how each came out."""

import traceback
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Self

from matchproof.engines.client import Client
from matchproof.engines.spec import open_client
from matchproof.errors import Counterexample, EngineError, EngineSilent, MatchproofError, Mismatch, Unsupported
from matchproof.generators.properties import Property
from matchproof.generators.routes.running import Router, Vouch
from matchproof.generators.settings import Generation
from matchproof.protocol.client import Exchange
from matchproof.protocol.codec import encode, excerpt
from matchproof.protocol.engine import Message
from matchproof.referee.odd_lots import Misplaced
from matchproof.rulebook.checks import Check, Scenario
from matchproof.rulebook.clauses import clauses_under
from matchproof.rulebook.library import shelf
from matchproof.rulebook.readings import can_be_told, open_points
from matchproof.rulebook.tags import EXTREME, SUPPLIED_CONSTANT
from matchproof.runner.allocation_scope import clauses_in_scope
from matchproof.runner.depth import depth_for
from matchproof.runner.options import RunOptions
from matchproof.runner.results import CUT_OFF, REQUIRED, Result, Status
from matchproof.scenario.playing import play
from matchproof.scenario.world import World, require
from matchproof.text import counted

# From a scenario, its exchanges, whether it passed, and whether to look thoroughly.
FitReadings = Callable[[Scenario, Sequence[Exchange], bool, bool], dict[str, list[str]]]

_FROM_THE_ENGINE = ("message", "comparison", "exchanges", "saved", "traceback")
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


def _clear(result: Result, status: Status, message: str = "") -> None:
    """For what turns out to be no failure."""
    result.status, result.message, result.step, result.only_breaks = status, message, "", ""
    result.comparison, result.steps, result.exchanges = None, [], []


class Examiner:
    """With `fit_readings`, each interpretation's result says which readings the engine's answers fit. With `vouch`, a
    failure by a route stands only if that agrees."""

    def __init__(
        self, client: Client, options: RunOptions, fit_readings: FitReadings | None = None, vouch: Vouch | None = None
    ) -> None:
        self._fit_readings, self._vouch = fit_readings, vouch
        self.client = client
        self.options = options
        self.anything_ran = False
        self.stopped = ""
        self._errors_in_a_row: list[EngineError] = []
        self._last_answered: Scenario | None = None

    @classmethod
    def open(cls, options: RunOptions, fit_readings: FitReadings | None = None, vouch: Vouch | None = None) -> Self:
        return cls(open_client(options.target), options, fit_readings, vouch)

    @cached_property
    def _generation(self) -> Generation:
        return replace(self.options.generation, depth=depth_for(self.client.claims, self.options.target))

    @cached_property
    def _router(self) -> Router:
        return Router(self.client, self._generation, self._vouch)

    def examine(self, check: Check, run: Callable[[World], dict[str, list[str]] | None]) -> Result:
        """`run` may return the readings that the engine's answers fit."""
        result = Result(check.id, check.name, list(check.clauses), check.basis, Status.PASSED, check.location)
        result.rulebooks, result.is_long = list(check.rulebooks), check.is_long
        if self.stopped:
            result.status, result.message = Status.SKIPPED, CUT_OFF
            return result
        world = World(self.client, check.capabilities)
        transcript: list[Exchange] = []
        self.client.transcript = transcript
        self.client.start_afresh()
        try:
            for name in sorted((check.capabilities - self.client.claims) & self.client.out_of_reach.keys()):
                raise Unsupported(self.client.out_of_reach[name])
            require(check.capabilities, self.client.claims)
            result.clauses = clauses_in_scope(check, self.client.claims)
            if world.claims("configurable") and isinstance(check, Scenario) and SUPPLIED_CONSTANT in check.tags:
                raise Unsupported("it tests only a number or a date, which this engine is given")
            self.client.at_extremes = isinstance(check, Scenario) and EXTREME in check.tags
            result.readings = run(world) or {}
            if isinstance(check, Scenario):
                world.finish()
                self._take_routes(result, check, world, transcript)
        except Unsupported as reason:
            result.status, result.message = Status.SKIPPED, str(reason)
            result.unclaimed = sorted(check.capabilities - self.client.claims - self.client.out_of_reach.keys())
        except (Mismatch, EngineError) as error:
            self._describe(result, error, check, world, transcript)
            self._keep_count(check, error)
        except Counterexample as found:
            self._describe(result, found.error, check, world, transcript)
            result.take(found)
            if isinstance(found.error, Misplaced) and found.error.is_pinned:
                result.status, result.pinned = Status.FAILED, not check.binding
            self._keep_count(check, found.error)
        except MatchproofError as error:
            raise MatchproofError(f"{self._place(check, world)}: {error}") from None
        else:
            self._keep_count(check, None)
        finally:
            self.client.transcript = None
        self._note_declined(result, check)
        if check.open_points and result.status not in (Status.SKIPPED, Status.ERRORED) and not result.was_required:
            self._name_readings(result, check, transcript)
        self._excuse(result)
        return self._redacted(result)

    def _take_routes(self, result: Result, check: Scenario, world: World, transcript: list[Exchange]) -> None:
        if check.binding and not self.options.quick and not self.client.waivers.used:
            travelled = self._router.travel(check, world, transcript)
            result.routes, result.routes_left_out = dict(travelled.taken), dict(travelled.left_out)
            self.client.limits.update(travelled.limits)

    def _note_declined(self, result: Result, check: Check) -> None:
        """What an engine declines is not tested, so what is left cannot stand for the whole."""
        if result.status in (Status.PASSED, Status.SKIPPED):
            result.declined, result.limits = dict(self.client.declined), dict(self.client.limits)
        if not self._is_required(check) or result.met_a_limit:
            return
        if result.status == Status.SKIPPED:
            result.status, result.message = Status.FAILED, f"{REQUIRED}skipped: {result.message}."
        elif result.declined:
            reason, count = self.client.declined.most_common(1)[0][0], self.client.declined.total()
            result.status, result.message = Status.FAILED, f"{REQUIRED}{counted(count, 'request')} declined: {reason}."

    def _is_required(self, check: Check) -> bool:
        due = [clause for clause in check.clauses if not check.is_spare(self.client.claims, clause)]
        required = any(clauses_under(prefix, due) for prefix in self.options.require)
        pinned = any(point in check.open_points for point, _ in self.options.target.pins)
        return (
            required
            and not check.is_long
            and (check.binding or pinned)
            and self.client.waivers.clauses.isdisjoint(check.clauses)
        )

    def _excuse(self, result: Result) -> None:
        """A waiver covers wrong answers. It covers no crash."""
        waivers = self.client.waivers
        if result.status == Status.FAILED and not result.was_required:
            asking = [each for each in shelf().chosen if each.name in result.rulebooks]
            if [clause for clause in (*result.clauses, result.only_breaks) if waivers.excuse(clause)]:
                result.status = Status.ADVISORY
            elif asking and all(result.only_breaks in shelf().left_out_by(each) for each in asking):
                _clear(result, Status.SKIPPED, f"it rests on {result.only_breaks}, which the rulebook leaves out")
        result.waived = sorted(waivers.used)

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
            _clear(result, Status.SKIPPED, f"it shows another reading of {untold[0]} than the pinned one")
        elif all(reading in result.readings.get(point, ()) for point, reading in pins.items()):
            _clear(result, Status.PASSED)
        else:
            pinned = ", ".join(f"{point} = {reading}" for point, reading in pins.items())
            result.status, result.steps = Status.FAILED, check.lines()
            result.message = f"The answers do not fit the pinned reading ({pinned}). {result.message}".strip()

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
            result.comparison, result.only_breaks = error.comparison, error.only_breaks
        if isinstance(check, Scenario):
            step = check.steps[max(world.steps_begun - 1, 0)]
            result.step, result.steps = f"{step.keyword} {step.text}", check.lines()
        result.exchanges = [_kept(exchange) for exchange in transcript[-MOST_EXCHANGES_KEPT:]]
        if self.options.tracebacks:
            result.traceback = "".join(traceback.format_exception(error))

    def _redacted(self, result: Result) -> Result:
        """Hide secrets in all that the engine had a hand in."""
        if result.passed_in_full and not result.limits and not result.routes_left_out:
            return result
        hide, data = self.options.target.redact, result.as_json()
        data |= hide({name: data[name] for name in _FROM_THE_ENGINE if name in data})
        for name in data.keys() & {"declined", "limits", "routes_left_out"}:
            data[name] = {hide(reason): count for reason, count in data[name].items()}
        return Result.from_json(data)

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
        return self.examine(check, lambda world: check_property(check, world.client, self._generation))
