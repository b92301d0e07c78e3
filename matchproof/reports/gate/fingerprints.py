"""How a check failed, in a form that stays the same until the engine's answers change."""

import hashlib
import json
import re
from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome, read_side
from matchproof.protocol.values import EXACT, show
from matchproof.runner.results import Result, Status
from matchproof.text import masked

_DECIMAL = re.compile(r"-?[0-9]+\.[0-9]+")
_ORDER_NAME = re.compile(r"\b[A-Z][0-9]*\b")


def _by_value(text: str) -> str:
    return _DECIMAL.sub(lambda found: show(Decimal(found[0]).normalize(EXACT)), text)


def _answer(exchange: Message) -> list[str]:
    """Without free text, fields of the engine's own, or its way of splitting and ordering events."""
    reply = exchange.get("reply") or {}
    if exchange["request"]["op"] == "book" and "bids" in reply:
        return [
            f"{each.id} {show(each.price)} {each.lots}"
            for side in ("bids", "offers")
            for each in read_side(reply[side])
        ]
    outcome = Outcome.of(reply.get("events", ()))
    fills = (f"{buyer} {seller} {show(price)} {lots}" for (buyer, seller, price), lots in outcome.fills.items())
    cancels = (f"cancelled {name} {lots}" for name, lots in outcome.cancelled.items())
    return sorted(map(_by_value, [*fills, *cancels, *(f"rejected {name}" for name in outcome.rejected)]))


def _essence(result: Result) -> object:
    first_line = result.message.partition("\n")[0]
    if result.route:
        return result.route, result.status == Status.ERRORED
    if result.status == Status.ERRORED or result.saved:  # the orders that were generated depend on the seed
        return result.step, result.clauses if result.saved else [], _ORDER_NAME.sub("#", masked(first_line))
    if result.was_required:
        return result.unclaimed, bool(result.declined)
    said = first_line.partition("refused: ")[0].partition(", but is {")[0]  # the rest is in the engine's own words
    rows = sorted(result.comparison.rows) if result.comparison else []
    return result.step, said, rows, [_answer(each) for each in result.exchanges]


def fingerprint(result: Result, seed: int) -> str:
    digest = hashlib.sha256(_by_value(json.dumps(_essence(result))).encode()).hexdigest()[:12]
    return f"{seed}/{digest}" if result.saved else digest


def differs(recorded: str, now: str) -> bool:
    """Another seed may come on the same fault from another side, so two seeds are not compared."""
    seeds = [each.rpartition("/")[0] for each in (recorded, now)]
    return bool(recorded and now) and recorded != now and (seeds[0] == seeds[1] or not all(seeds))
