"""A failure as steps, in the suite's own vocabulary."""

from collections.abc import Iterator
from datetime import datetime
from itertools import groupby

from matchproof.errors import Counterexample
from matchproof.generators.feature_files import save_steps
from matchproof.generators.settings import Generation
from matchproof.generators.shrinking import shrink
from matchproof.generators.trial import Failure, Trial
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.referee import Breach
from matchproof.rulebook.capabilities import needed_for
from matchproof.rulebook.checks import Step
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.terms import CORE_FIELDS, is_immediate
from matchproof.rulebook.venue import Venue
from matchproof.scenario.vocabulary import step_of
from matchproof.steps import books, laws, markets, orders, vocabulary


def _market_steps(venue: Venue) -> Iterator[Step]:
    instrument, usual = venue.instrument, Instrument.usual(venue.contract, venue.symbol, venue.day)
    settings = instrument.settings | dict(instrument.further)
    if instrument.month == usual.month:
        settings.pop("month", None)
    if not venue.contract.by_name and instrument.tick == usual.tick:
        del settings["tick"]
    yield step_of("Given", markets.main_market, contract=venue.contract, day=venue.day, settings=settings)
    if venue.environment == "test":
        yield step_of("And", markets.in_test_environment)


def _terms(order: Message, contract: Contract) -> Message:
    """All that the step would not put on the order by itself."""
    supplied = {*CORE_FIELDS, *contract.field_patterns}
    usual = {"trader": order["id"], "type": "limit" if "price" in order else "market"}
    return {name: value for name, value in order.items() if name not in supplied and value != usual.get(name)}


def _action(request: Message, contract: Contract) -> Step:
    name = request["id"]
    if request["op"] == "submit":
        return step_of("When", orders.submit, side=request["side"], **_row(request, contract))
    if request["op"] == "cancel":
        return step_of("When", orders.cancel, order=name)
    changes = {field: value for field, value in request.items() if field not in ("op", "id")}
    return step_of("When", orders.revise, order=name, changes=changes)


def _row(order: Message, contract: Contract) -> Message:
    return {
        "order": order["id"],
        "price": order.get("price"),
        "lots": order["quantity"],
        "terms": _terms(order, contract),
    }


def _must_rest(request: Message, earlier: list[Message]) -> bool:
    """Whether every conforming engine takes this order without a trade, given the resting orders so far."""
    if request["op"] != "submit" or "price" not in request or is_immediate(request):
        return False
    if request.get("split_the_spread") and "visible" in request:
        return False
    return all(other["side"] == request["side"] for other in earlier)


def steps_for(requests: list[Message], replies: list[Message]) -> list[Step]:
    """Steps that send the same orders. They ask only what the rules ask, so any conforming engine passes."""
    reset, *rest = requests
    vocabulary()
    venue = Venue.of(reset)
    steps = list(_market_steps(venue))
    actions = [request for request in rest if request["op"] not in ("book", "order")]
    quiet = {request.get("id") for request, reply in zip(requests, replies, strict=False) if _only_accepted(reply)}
    resting: list[Message] = []
    while len(actions) > 1 and _must_rest(actions[0], resting) and actions[0]["id"] in quiet:
        resting.append(actions.pop(0))
    for side, group in groupby(resting, key=lambda order: order["side"]):
        steps.append(step_of("And", orders.resting_orders, [_row(each, venue.contract) for each in group], side=side))
    now = datetime.fromisoformat(reset["time"])
    for request in actions:
        if request["op"] == "advance":
            before, now = now, datetime.fromisoformat(request["time"])
            steps.append(step_of("When", markets.seconds_pass, count=int((now - before).total_seconds())))
        else:
            steps.append(_action(request, venue.contract))
        steps.append(step_of("Then", laws.within_the_rules))
    return steps if actions else [*steps, step_of("Then", books.book_is_empty)]


def _only_accepted(reply: Message) -> bool:
    outcome = Outcome.of(reply.get("events", ()))
    return bool(outcome.accepted) and not (outcome.fills or outcome.rejected or outcome.cancelled)


def capabilities_for(requests: list[Message]) -> list[str]:
    needed = {need for request in requests for need in needed_for(request)}
    return sorted(needed - Venue.of(requests[0]).contract.brings)


def counterexample(failure: Failure, trial: Trial, origin: str, options: Generation) -> Counterexample:
    """Shrink a failure and save it."""
    failure = shrink(failure, trial)
    steps = steps_for(failure.requests, failure.replies)
    if failure.relation is not None:
        steps.append(step_of("And", laws.same_outcome, change=failure.relation))
    broken = failure.error.clauses[:1] if isinstance(failure.error, Breach) else ()
    return save_steps(steps, failure.error, broken, capabilities_for(failure.requests), origin, options)
