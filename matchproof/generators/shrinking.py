"""Making a failure as small as it will go."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal

from matchproof.errors import EngineError, EngineSilent, Unsupported
from matchproof.generators.trial import Failure, Trial
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, read_quantity, show
from matchproof.referee import Breach, Referee
from matchproof.referee.model import OPPOSITE
from matchproof.referee.validity import is_plainly_valid
from matchproof.rulebook.term import Term
from matchproof.rulebook.terms import TERMS, terms_on
from matchproof.rulebook.venue import Venue

# Each attempt after a crash costs a restart, and after silence a whole timeout.
MOST_ATTEMPTS, MOST_AFTER_A_CRASH = 1500, 60
MOST_REQUESTS, MOST_REPLAYS = 100_000, 30  # in all attempts: this many, or the first failure's so many times over
LONG = 300  # requests, from which a failure may be one of age
ORDER_OPS = ("submit", "cancel", "revise", "book", "order")
LISTS = ("instruments", "daily_settlement", "metals_settlement", "options_settlement", "orders", "holdings")
_OF_ARRIVING = {"type", "stop_price", "trail", "peg", "peg_offset", "min_quantity"}  # done with, once an order rests
GONE = "Gone"  # starts the ids of orders that only come and go
Requests = list[Message]


def _venue_of(request: Message, reset: Message) -> Venue:
    listings = [each for each in reset["instruments"] if each["symbol"] == request.get("symbol")]
    return Venue.of(reset | {"instruments": listings or reset["instruments"]})


def _as_it_stood(failure: Failure) -> Requests:
    """The book just before the last request, entered afresh: most faults need none of its history."""
    *history, last = failure.requests
    referee = Referee()
    entered: dict[str, Message] = {}
    for request, reply in zip(history, failure.replies, strict=False):
        was_resting = request.get("id") in referee.resting
        referee.observe(request, reply)
        entered |= {request["id"]: request} if request["op"] == "submit" and not was_resting else {}
    resting = sorted(referee.resting.values(), key=lambda order: order.earliest)
    fresh = [entered[each.id] | {"price": f"{each.price:f}", "quantity": show(each.remaining)} for each in resting]
    for order in fresh:
        for field in order.keys() & _OF_ARRIVING:
            del order[field]
        if read_quantity(order.get("visible", "0")) >= read_quantity(order["quantity"]):
            del order["visible"]
    return [history[0], *fresh, last]


def coming_and_going(venue: Venue, count: int, fate: str) -> Requests:
    """Bids of one lot, each cancelled or filled before the next."""
    requests = []
    for number in range(1, 2 * count, 2):
        bid, offer = (
            venue.order(number + at, side, 0, 1) | dict.fromkeys(("id", "trader"), f"{GONE}{number + at}")
            for at, side in enumerate(OPPOSITE)
        )
        requests += [bid, {"op": "cancel", "id": bid["id"]} if fate == "cancel" else offer]
    return requests


def _without(requests: Requests, start: int, count: int) -> Requests:
    kept = [*requests[:start], *requests[start + count :]]
    gone = {each["id"] for each in requests[start : start + count] if each["op"] == "submit"}
    gone -= {each["id"] for each in kept if each["op"] == "submit"}
    return [each for each in kept if each.get("id") not in gone]


def _with(requests: Requests, place: int, changed: Message) -> Requests:
    return [*requests[:place], changed, *requests[place + 1 :]]


def _lighter(requests: Requests, place: int) -> Iterator[Requests]:
    """Without one order, and with another smaller or larger by its lots, so that the rest meet as before."""
    if requests[place]["op"] != "submit" or "quantity" not in requests[place]:
        return
    venue = _venue_of(requests[place], requests[0])
    lots = venue.lots(requests[place]["quantity"])
    rest = _without(requests, place, 1)
    for other in [at for at, each in enumerate(rest) if "quantity" in each and each.get("symbol") == venue.symbol][-8:]:
        same_side = rest[other]["side"] == requests[place]["side"]
        size = venue.lots(rest[other]["quantity"]) + (lots if same_side else -lots)
        yield _with(rest, other, rest[other] | {"quantity": venue.quantity(size)})


def _without_term(order: Message, term: Term, requests: Requests) -> Message:
    """An order that the term gave its price or its size gets an ordinary one."""
    together = (
        each for each in terms_on(order) if each is term or (each.capability and each.capability == term.capability)
    )
    dropped = {field for each in together for field in (each.field, *each.fixed_fields)}
    plainer = {field: value for field, value in order.items() if field not in dropped}
    if "price" not in plainer and "type" not in plainer:
        prices = (each["price"] for each in requests if "price" in each)
        price = order.get("stop_price") or next(prices, None)
        plainer |= {"price": price} if price and term.field == "peg" else {"type": "market"}
    return plainer if "funds" in plainer else {"quantity": _venue_of(order, requests[0]).quantity(1)} | plainer


def _in_whole_lots(request: Message, lot: Decimal) -> Message:
    sizes = request.keys() & {"quantity", "funds", *(term.field for term in TERMS if term.kind == "lots")}
    return request | {field: show(EXACT.divide(Decimal(request[field]), lot).normalize(EXACT)) for field in sizes}


def _plainer_markets(requests: Requests, place: int) -> Iterator[Requests]:
    """Without a lot, a table of ticks or a band."""
    reset = requests[0]
    for at, listing in enumerate(reset["instruments"] if place == 0 else ()):
        for field in (each for each in ("ticks", "band", "lot") if each in listing):
            plainer = {name: value for name, value in listing.items() if name != field}
            changed = [reset | {"instruments": _with(reset["instruments"], at, plainer)}, *requests[1:]]
            if field != "lot":
                yield changed
            elif "allocation" not in listing and len(reset["instruments"]) == 1:
                yield [_in_whole_lots(each, Decimal(listing["lot"])) for each in changed]


def _simpler(requests: Requests, place: int) -> Iterator[Requests]:
    request = requests[place]
    if request["op"] not in ("submit", "revise"):
        return
    venue = _venue_of(request, requests[0])
    for term in terms_on(request) if request["op"] == "submit" else ():
        if (term.capability or term.kind != "text") and term.law:  # the others are labels, or types that have no price
            yield _with(requests, place, _without_term(request, term, requests))
    sizes = ["quantity", *(term.field for term in terms_on(request) if term.kind == "lots")]
    for field in filter(request.__contains__, sizes):
        lots = venue.lots(request[field])
        for smaller in sorted(
            {1, 2, 10, lots // 10, lots // 2, 2 ** lots.bit_length() // 2, lots - lots % 10, lots - 1}
        ):
            if 0 < smaller < lots:
                yield _with(requests, place, request | {field: venue.quantity(smaller)})
    first = next((each["price"] for each in requests if "price" in each and each["op"] == "submit"), None)
    if first and request.get("price", first) != first:
        yield _with(requests, place, request | {"price": first})


def _shorter(requests: Requests, place: int) -> Iterator[Requests]:
    """Without a market that nothing names, an order of a batch, or a holding."""
    request = requests[place]
    for field in filter(request.__contains__, LISTS):
        for at, item in enumerate(request[field]):
            shorter = _with(requests, place, request | {field: request[field][:at] + request[field][at + 1 :]})
            is_named = request["op"] == "reset" and repr(item["symbol"]) in repr(shorter)
            if not is_named and (shorter[place][field] or field != "orders"):
                yield shorter


def _kind(failure: Failure) -> object:
    return (type(failure.error), failure.error.clauses[:1]) if isinstance(failure.error, Breach) else ()


class _Spent(Exception):
    pass


class _Shrinker:
    def __init__(self, failure: Failure, trial: Trial) -> None:
        self.best, self._trial = failure, trial
        self._crash = isinstance(failure.error, EngineError)
        self._attempts = MOST_AFTER_A_CRASH if self._crash else MOST_ATTEMPTS
        self._requests = min(max(MOST_REQUESTS, MOST_REPLAYS * len(failure)), 3_000_000 + 3 * len(failure))
        reset = failure.requests[0]
        self._is_one_book = len(reset["instruments"]) == 1 and all(
            each["op"] in ORDER_OPS for each in failure.requests[1:]
        )
        # In a small book, a slip in one listed step looks like a slip in another.
        self._keeps_its_clause = not (self._is_one_book and Venue.of(reset).contract.by_name)

    def _is_fit_to_send(self, requests: Requests) -> bool:
        if self._crash and self.best.requests[0]["instruments"] and not requests[0]["instruments"]:
            return False  # an engine with no market at all may crash for another reason
        known = set(map(id, self.best.requests))
        changed = [each for each in requests if id(each) not in known and each["op"] == "submit"]
        figures = {each["symbol"]: _venue_of(each, requests[0]).figures for each in changed[:50]}
        return len(requests) > 1 and all(is_plainly_valid(each, figures[each["symbol"]]) for each in changed[:50])

    def _improves(self, requests: Requests) -> bool:
        if not self._is_fit_to_send(requests):
            return False
        if not self._attempts or self._requests < 0:
            raise _Spent
        self._attempts -= 1
        self._requests -= len(requests)
        failure = self._trial.attempt(requests)
        if failure is not None and isinstance(failure.error, EngineSilent):
            raise _Spent
        if failure is None or type(failure.error) is not type(self.best.error):
            return False
        if self._keeps_its_clause and _kind(failure) != _kind(self.best):
            return False
        if self._crash and "error" in str(failure.error) and "error" not in str(self.best.error):
            return False  # what is left asks about something that it no longer sets up
        self.best = failure
        return True

    def _cut(self, spared: int = 0) -> None:
        """Remove stretches of requests, halving their length down to one."""
        count = max(1, (len(self.best.requests) - spared) // 2)
        while count:
            start = 1 + spared
            while start < len(self.best.requests):
                if not self._improves(_without(self.best.requests, start, count)):
                    start += count
            count //= 2

    def _least(self, most: int, requests_with: Callable[[int], Requests]) -> None:
        """Halve the way to the least count that still fails."""
        least = 0
        while most - least > 1:
            middle = (least + most) // 2
            least, most = (least, middle) if self._improves(requests_with(middle)) else (middle, most)

    def _is_of_age(self) -> bool:
        """Whether any long history will do. If so, the failure becomes orders that come and go, and a short tail."""
        reset, *tail = _as_it_stood(self.best)
        venue, orders = Venue.of(reset), self.best.orders
        probe = [venue.order(number, side, 0, 1) for number, side in enumerate(("buy", "buy", "sell"), 10**7)]
        for fate, ending in (("cancel", [*probe, venue.book()]), ("cancel", tail), ("submit", tail)):

            def aged(count: int, fate: str = fate, ending: Requests = ending) -> Requests:
                return [reset, *coming_and_going(venue, count, fate), *ending]

            if self._improves(aged(orders)):
                self._least(sum(each.get("id", "").startswith(GONE) for each in self.best.requests) // 2, aged)
                self._cut(spared=sum(each.get("id", "").startswith(GONE) for each in self.best.requests))
                return True
        return False

    def _thin_the_crowd(self) -> int:
        """Where the requests open with many like orders, keep the fewest that will do. Returns how many."""
        reset, *rest = self.best.requests

        def is_like_the_first(each: Message) -> bool:
            return all(each.get(field) == rest[0].get(field) for field in ("op", "side", "quantity"))

        count = next((at for at, each in enumerate(rest) if not is_like_the_first(each)), len(rest))
        if count < LONG:
            return 0
        self._least(count, lambda kept: [reset, *rest[:kept], *rest[count:]])
        return next((at for at, each in enumerate(self.best.requests[1:]) if not is_like_the_first(each)), 0)

    def shrink(self) -> None:
        if self._is_one_book and len(self.best) > 1:
            stood = _as_it_stood(self.best)
            is_afresh = len(stood) <= len(self.best) + 1 and self._improves(stood)
            if (crowd := self._thin_the_crowd()) > LONG // 3:
                self._cut(spared=crowd)
                return
            if not is_afresh and len(self.best) > LONG and self._is_of_age():
                return
        before = None
        while before is not self.best:
            before = self.best
            self._cut()
            for candidates in (_shorter, _plainer_markets, _lighter, _simpler):
                place = 0
                while place < len(self.best.requests):
                    place += not any(map(self._improves, candidates(self.best.requests, place)))


def _renamed(requests: Requests) -> Requests:
    ids = dict.fromkeys(each["id"] for each in requests if each["op"] == "submit" and not each["id"].startswith(GONE))
    names = {old: chr(ord("A") + at) if len(ids) <= 26 else f"N{at + 1}" for at, old in enumerate(ids)}
    fields = ("id", "trader")
    return [each | {name: names[each[name]] for name in fields if each.get(name) in names} for each in requests]


def shrink(failure: Failure, trial: Trial) -> Failure:
    """The smallest failure found, with its orders named A, B, C if it still fails so."""
    if isinstance(failure.error, EngineSilent):
        return failure
    if not failure.replies and len(failure) > 1:  # a long life keeps none
        failure = trial.attempt(failure.requests) or failure
    shrinker = _Shrinker(failure, trial)
    with suppress(_Spent, Unsupported):
        shrinker.shrink()
    best = shrinker.best
    renamed = trial.attempt(_renamed(best.requests))
    return renamed if renamed and _kind(renamed) == _kind(best) else trial.attempt(best.requests) or best
