"""A failure as steps, in the suite's own vocabulary."""

from collections.abc import Iterator
from datetime import datetime
from itertools import groupby

from matchproof.errors import Counterexample
from matchproof.generators.feature_files import save_steps
from matchproof.generators.shrinking import shrink
from matchproof.generators.trial import Failure, Trial
from matchproof.protocol.capabilities import needed_for
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.referee import Breach
from matchproof.rulebook.checks import Step
from matchproof.rulebook.contracts import USUAL_TENOR
from matchproof.rulebook.venue import Venue
from matchproof.runner.options import RunOptions
from matchproof.scenario.phrases import show_date

_LASTING = {"day": "for the day", "gtc": "good till cancelled", "ioc": "immediate or cancel", "fok": "fill or kill"}
SETTING_WORDS = {
    "tick": "a tick of {}",
    "collar": "a collar of {}",
    "cap": "a cap of {}",
    "tenor": "a tenor of {} years",
    "exponent": "an exponent of {}",
    "threshold": "a threshold of {}",
    "maker_share": "a market makers' share of {}",
    "split_minimum": "a minimum split size of {}",
}


def _market_steps(reset: Message) -> Iterator[Step]:
    venue = Venue.of(reset)
    listing = {"tenor": USUAL_TENOR} | venue.instrument if venue.contract.is_swap else venue.instrument
    *most, last = [words.format(listing[field]) for field, words in SETTING_WORDS.items() if field in listing]
    settings = f"{', '.join(most)} and {last}" if most else last
    yield Step("Given", f"{venue.contract.title} on {show_date(venue.day)} with {settings}")
    if reset.get("environment") == "test":
        yield Step("And", "the exchange's test environment")


def _terms(order: Message) -> list[str]:
    terms = [f"showing {order['visible']}"] if "visible" in order else []
    terms += [_LASTING[order["time_in_force"]]] if "time_in_force" in order else []
    terms += ["split the spread"] * bool(order.get("split_the_spread"))
    terms += ["as a market maker"] * bool(order.get("market_maker"))
    if order.get("market_maker") and order.get("trader", order["id"]) != order["id"]:
        terms.append(f"for trader {order['trader']}")
    return terms


def _action(request: Message) -> str:
    name = request["id"]
    if request["op"] == "submit":
        order = f"{name} {request['side']}s {request['quantity']} at {request.get('price', 'market')}"
        return ", ".join([order, *_terms(request)])
    if request["op"] == "cancel":
        return f"{name} cancels"
    words = {"quantity": "{} lots", "price": "a price of {}", "visible": "showing {}"}
    return f"{name} revises to " + " and ".join(
        words[field].format(request[field]) for field in words if field in request
    )


def _must_rest(request: Message, earlier: list[Message]) -> bool:
    """Whether every conforming engine takes this order without a trade, given the resting orders so far."""
    if request["op"] != "submit" or "price" not in request or request.get("time_in_force") in ("ioc", "fok"):
        return False
    if request.get("split_the_spread") and "visible" in request:
        return False
    return all(other["side"] == request["side"] for other in earlier)


def _resting_table(orders: list[Message]) -> Step:
    rows = [(each["id"], each["price"], each["quantity"], ", ".join(_terms(each))) for each in orders]
    width = 4 if any(row[3] for row in rows) else 3
    table = tuple(row[:width] for row in [("order", "price", "lots", "terms"), *rows])
    return Step("And", f"these {'bids' if orders[0]['side'] == 'buy' else 'offers'}, in order of entry:", table)


def steps_for(requests: list[Message], replies: list[Message]) -> list[Step]:
    """Steps that send the same orders. They ask only what the rules ask, so any conforming engine passes."""
    reset, *rest = requests
    steps = list(_market_steps(reset))
    actions = [request for request in rest if request["op"] not in ("book", "order")]
    quiet = {request.get("id") for request, reply in zip(requests, replies, strict=False) if _only_accepted(reply)}
    resting: list[Message] = []
    while len(actions) > 1 and _must_rest(actions[0], resting) and actions[0]["id"] in quiet:
        resting.append(actions.pop(0))
    steps += [_resting_table(list(group)) for _, group in groupby(resting, key=lambda order: order["side"])]
    now = datetime.fromisoformat(reset["time"])
    for request in actions:
        if request["op"] == "advance":
            before, now = now, datetime.fromisoformat(request["time"])
            steps.append(Step("When", f"{int((now - before).total_seconds())} seconds pass"))
        else:
            steps.append(Step("When", _action(request)))
        steps.append(Step("Then", "the outcome is within the rules"))
    return steps if actions else [*steps, Step("Then", "the book is empty")]


def _only_accepted(reply: Message) -> bool:
    outcome = Outcome.of(reply.get("events", ()))
    return bool(outcome.accepted) and not (outcome.fills or outcome.rejected or outcome.cancelled)


def capabilities_for(requests: list[Message]) -> list[str]:
    return sorted({need for request in requests for need in needed_for(request)})


def counterexample(failure: Failure, trial: Trial, origin: str, options: RunOptions) -> Counterexample:
    """Shrink a failure and save it."""
    failure = shrink(failure, trial)
    steps = steps_for(failure.requests, failure.replies)
    if failure.relation is not None:
        steps.append(Step("And", f"the outcome is the same {failure.relation.phrase}"))
    broken = failure.error.clauses[:1] if isinstance(failure.error, Breach) else ()
    return save_steps(steps, failure.error, broken, capabilities_for(failure.requests), origin, options)
