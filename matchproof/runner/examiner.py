"""Putting checks to one engine, one after another, and saying how each came out."""

import traceback
from collections.abc import Callable
from functools import partial
from typing import Self

from matchproof.adapters.spec import open_client
from matchproof.errors import EngineError, EngineSilent, MatchproofError, Mismatch, Unsupported
from matchproof.protocol.client import Client, Exchange
from matchproof.protocol.codec import encode, excerpt
from matchproof.protocol.engine import Message
from matchproof.rules.checks import Check, Scenario
from matchproof.rules.clauses import clauses_under
from matchproof.runner.options import RunOptions
from matchproof.runner.results import Result
from matchproof.scenario.world import World, require
from matchproof.suite.playing import play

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
    def __init__(self, client: Client, options: RunOptions) -> None:
        self.client = client
        self.options = options
        self.anything_ran = False
        self.stopped = ""
        self._errors_in_a_row: list[EngineError] = []
        self._last_answered: Scenario | None = None

    @classmethod
    def open(cls, options: RunOptions) -> Self:
        return cls(open_client(options.target), options)

    def examine(self, check: Check, run: Callable[[World], None]) -> Result:
        result = Result(check.id, check.name, list(check.clauses), check.basis, "passed", check.location)
        if self.stopped:
            result.status, result.message = "skipped", "the run had stopped"
            return result
        world = World(self.client, check.capabilities)
        transcript: list[Exchange] = []
        self.client.transcript = transcript
        try:
            require(check.capabilities, self.client.greeting.capabilities)
            run(world)
            world.finish()
        except Unsupported as reason:
            self._skip(result, check, reason)
        except (Mismatch, EngineError) as error:
            self._describe(result, error, check, world, transcript)
            self._keep_count(check, error)
        except MatchproofError as error:
            raise MatchproofError(f"{self._place(check, world)}: {error}") from None
        else:
            self._keep_count(check, None)
        finally:
            self.client.transcript = None
        return self._redacted(result)

    def _skip(self, result: Result, check: Check, reason: Unsupported) -> None:
        claimed = self.client.greeting.capabilities
        result.status, result.message = "skipped", str(reason)
        result.unclaimed = sorted(check.capabilities - claimed)
        required = any(clauses_under(prefix, check.clauses) for prefix in self.options.require)
        if required and check.binding and not check.is_spare(claimed):
            result.status, result.message = "failed", f"Required, but skipped: {reason}."

    @staticmethod
    def _place(check: Check, world: World) -> str:
        if isinstance(check, Scenario) and world.steps_begun:
            return f"{check.file}:{check.steps[world.steps_begun - 1].line}"
        return check.location

    def _describe(
        self, result: Result, error: Exception, check: Check, world: World, transcript: list[Exchange]
    ) -> None:
        result.status, result.message = "errored", str(error)
        if isinstance(error, Mismatch):
            result.status = "failed" if check.binding or self.options.strict else "advisory"
            result.comparison = error.comparison
        if isinstance(check, Scenario):
            step = check.steps[max(world.steps_begun - 1, 0)]
            result.step, result.steps = f"{step.keyword} {step.text}", check.lines()
        result.exchanges = [_kept(exchange) for exchange in transcript[-MOST_EXCHANGES_KEPT:]]
        if self.options.tracebacks:
            result.traceback = "".join(traceback.format_exception(error))

    def _redacted(self, result: Result) -> Result:
        """Hide secrets in all that the engine had a hand in."""
        if result.status != "passed":
            data = result.as_json()
            ours = ("id", "name", "clauses", "basis", "status", "location", "unclaimed", "step", "steps")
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
                self.stopped = f"The run stopped after {self.options.most_errors} errors in a row."
            self._errors_in_a_row.clear()

    def _still_answers(self) -> bool:
        if self._last_answered is None:
            return False
        try:
            play(self._last_answered, World(self.client, self._last_answered.capabilities))
        except EngineError:
            return False
        except (Mismatch, Unsupported):
            pass
        return True

    def examine_directly(self, scenario: Scenario) -> Result:
        """Without pytest, for tools that replay many scenarios."""
        return self.examine(scenario, partial(play, scenario))
