"""Making a failure as small as it will go."""

from collections.abc import Iterator
from contextlib import suppress

from matchproof.errors import EngineError, EngineSilent, Unsupported
from matchproof.generators.trial import Failure, Trial
from matchproof.protocol.engine import Message
from matchproof.protocol.values import read_quantity, show
from matchproof.referee import Breach, Referee
from matchproof.referee.validity import is_plainly_valid
from matchproof.rulebook.terms import terms_on
from matchproof.rulebook.venue import Venue

# Each attempt after a crash costs a restart, and after silence a whole timeout.
MOST_ATTEMPTS, MOST_AFTER_A_CRASH = 1500, 60
Requests = list[Message]


def _as_it_stood(failure: Failure) -> Iterator[Requests]:
    """The book just before the last request, entered afresh: most faults need none of its history."""
    *history, last = failure.requests
    referee = Referee()
    for request, reply in zip(history, failure.replies, strict=False):
        referee.observe(request, reply)
    entered = {request["id"]: request for request in history if request["op"] == "submit"}
    resting = sorted(referee.resting.values(), key=lambda order: order.earliest)
    fresh = [entered[each.id] | {"price": f"{each.price:f}", "quantity": show(each.remaining)} for each in resting]
    for order in fresh:
        if read_quantity(order.get("visible", "0")) >= read_quantity(order["quantity"]):
            del order["visible"]
    if history:
        yield [history[0], *fresh, last]


def _without(requests: Requests, start: int, count: int) -> Requests:
    gone = {each["id"] for each in requests[start : start + count] if each["op"] == "submit"}
    return [each for each in (*requests[:start], *requests[start + count :]) if each.get("id") not in gone]


def _with(requests: Requests, place: int, changed: Message) -> Requests:
    return [*requests[:place], changed, *requests[place + 1 :]]


def _lighter(requests: Requests, place: int, venue: Venue) -> Iterator[Requests]:
    """Without one order, and with another smaller or larger by its lots, so that the rest meet as before."""
    if requests[place]["op"] != "submit":
        return
    lots = venue.lots(requests[place]["quantity"])
    rest = _without(requests, place, 1)
    for other in [index for index, each in enumerate(rest) if each["op"] == "submit"][-8:]:
        same_side = rest[other]["side"] == requests[place]["side"]
        size = venue.lots(rest[other]["quantity"]) + (lots if same_side else -lots)
        yield _with(rest, other, rest[other] | {"quantity": venue.quantity(size)})


def _simpler(requests: Requests, place: int, venue: Venue) -> Iterator[Requests]:
    request = requests[place]
    for term in terms_on(request) if request["op"] == "submit" else ():
        if term.capability:  # the others are labels
            dropped = {term.field, *term.fixed_fields}
            yield _with(requests, place, {field: value for field, value in request.items() if field not in dropped})
    sizes = ["quantity", *(term.field for term in terms_on(request) if term.kind == "lots")]
    for field in filter(request.__contains__, sizes):
        lots = venue.lots(request[field])
        for smaller in sorted({1, 2, 10, lots // 10, lots // 2, lots - lots % 10, lots - 1}):
            if 0 < smaller < lots:
                yield _with(requests, place, request | {field: venue.quantity(smaller)})
    first = next((each["price"] for each in requests if "price" in each), None)
    if request.get("price", first) != first:
        yield _with(requests, place, request | {"price": first})


def _first_clause(failure: Failure) -> tuple[str, ...]:
    return failure.error.clauses[:1] if isinstance(failure.error, Breach) else ()


class _Spent(Exception):
    pass


class _Shrinker:
    def __init__(self, failure: Failure, trial: Trial) -> None:
        self.best, self._trial = failure, trial
        self._venue = Venue.of(failure.requests[0])
        self._crash = isinstance(failure.error, EngineError)
        self._attempts = MOST_AFTER_A_CRASH if self._crash else MOST_ATTEMPTS

    def _improves(self, requests: Requests) -> bool:
        known = set(map(id, self.best.requests))
        changed = (each for each in requests if id(each) not in known and each["op"] == "submit")
        if len(requests) < 2 or not all(is_plainly_valid(each, self._venue.figures) for each in changed):
            return False
        if not self._attempts:
            raise _Spent
        self._attempts -= 1
        failure = self._trial.attempt(requests)
        if failure is not None and isinstance(failure.error, EngineSilent):
            raise _Spent
        if failure is None or isinstance(failure.error, EngineError) != self._crash:
            return False
        if not self._venue.contract.by_name and _first_clause(failure) != _first_clause(self.best):
            return False  # in a small book, a slip in one step looks like a slip in another
        self.best = failure
        return True

    def _cut(self) -> None:
        """Remove stretches of requests, halving their length down to one."""
        count = max(1, len(self.best.requests) // 2)
        while count:
            start = 1
            while start < len(self.best.requests):
                if not self._improves(_without(self.best.requests, start, count)):
                    start += count
            count //= 2

    def shrink(self) -> None:
        any(map(self._improves, _as_it_stood(self.best)))
        before = None
        while before is not self.best:
            before = self.best
            self._cut()
            for candidates in (_lighter, _simpler):
                place = 1
                while place < len(self.best.requests):
                    place += not any(map(self._improves, candidates(self.best.requests, place, self._venue)))


def _renamed(requests: Requests) -> Requests:
    ids = dict.fromkeys(each["id"] for each in requests if "id" in each)
    names = {old: chr(ord("A") + place) if len(ids) <= 26 else old for place, old in enumerate(ids)}
    return [each | {field: names[each[field]] for field in each.keys() & {"id", "trader"}} for each in requests]


def shrink(failure: Failure, trial: Trial) -> Failure:
    """The smallest failure found, with its orders named A, B, C if it still fails so."""
    if isinstance(failure.error, EngineSilent):
        return failure
    shrinker = _Shrinker(failure, trial)
    with suppress(_Spent, Unsupported):
        shrinker.shrink()
    best = shrinker.best
    return trial.attempt(_renamed(best.requests)) or trial.attempt(best.requests) or best
