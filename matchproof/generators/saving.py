"""A failure as steps, in the suite's own vocabulary."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import groupby

from matchproof.errors import Counterexample
from matchproof.generators.feature_files import save_steps
from matchproof.generators.routes.earlier import at_moment
from matchproof.generators.settings import Generation
from matchproof.generators.shrinking import GONE, shrink
from matchproof.generators.trial import Failure, Trial
from matchproof.protocol import reports
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import show
from matchproof.referee import Breach
from matchproof.referee.limits import is_extreme
from matchproof.referee.odd_lots import Misplaced
from matchproof.rulebook.capabilities import needed_for
from matchproof.rulebook.checks import Step
from matchproof.rulebook.contracts import NUMBER_BLANK, Contract, usual_time
from matchproof.rulebook.house_rules import FURTHER_TYPES, RESTING_MARKET
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.order_types import ORDER_TYPES, order_types_in
from matchproof.rulebook.tags import EXTREME
from matchproof.rulebook.terms import CORE_FIELDS, is_immediate
from matchproof.rulebook.venue import SYMBOL, Venue
from matchproof.scenario.vocabulary import step_of
from matchproof.steps import auctions, books, crowds, laws, markets, orders, raw, vocabulary

CROWD = 12  # like orders in a row, from which one step enters them all
MOST_STATUSES = 26  # orders, up to which the step that judges an outcome asks for each one's status
# A breach of these clauses is one only in an engine that claims so much more.
_CLAIMED_FOR = {
    r"RQ-(1\.1|2\.[3-6])": "reserved-quantity",
    r"MET-9\.1": "order-entry",
    r"MET-[34]\.1|MET-8\.1i$": "sessions",
    r"MET-5\.1": "listed-months-only",
    r"MET-10": "implied-trading",
    r"MET-11": "position-keeping",
    r"ORD-feed": "depth-feed",
    r"FIX-": reports.CAPABILITY,
}


def _settings(instrument: Instrument, usual: Instrument) -> Message:
    settings = instrument.settings | dict(instrument.further)
    if instrument.month == usual.month:
        settings.pop("month", None)
    if not instrument.contract.by_name and instrument.tick == usual.tick:
        del settings["tick"]
    return settings


def _market_steps(reset: Message, instruments: list[Instrument]) -> Iterator[Step]:
    moment = datetime.fromisoformat(reset["time"])
    is_plain = reset.keys() <= {"op", "time", "instruments", "environment"} and not any(e.legs for e in instruments)
    if not is_plain or moment.microsecond or (len(instruments) > 1 and instruments[0].symbol != SYMBOL):
        yield step_of("Given", raw.send_request, request=reset)
        return
    for place, instrument in enumerate(instruments):
        contract, usual = instrument.contract, Instrument.usual(instrument.contract, SYMBOL, moment.date())
        if place:
            settings = instrument.settings | dict(instrument.further)
            yield step_of("And", markets.another_market, symbol=instrument.symbol, contract=contract, settings=settings)
        else:
            yield step_of(
                "Given",
                markets.main_market,
                contract=contract,
                day=moment.date(),
                settings=_settings(instrument, usual),
            )
    if reset.get("environment") == "test":
        yield step_of("And", markets.in_test_environment)
    if not instruments or moment != usual_time(moment.date()):
        yield at_moment("Given", moment)


def _is_supplied(order: Message, name: str, contract: Contract) -> bool:
    """Whether the step would give the field a value of the same form by itself."""
    pattern = contract.field_patterns.get(name)
    if not isinstance(pattern, str):
        return name in contract.field_patterns and order[name] == pattern
    parts = NUMBER_BLANK.split(pattern)
    form = "".join(
        f"[0-9]{{{int(each or 1)},{each or 6}}}" if at % 2 else re.escape(each) for at, each in enumerate(parts)
    )
    return bool(re.fullmatch(form, order[name]))


class _Writer:
    def __init__(self, reset: Message) -> None:
        self.instruments = {each.symbol: each for each in filter(None, map(Instrument.read, reset["instruments"]))}
        self._now = datetime.fromisoformat(reset["time"])

    def row(self, order: Message) -> Message:
        """With all the terms that the step would not put on the order by itself."""
        main = next(iter(self.instruments))
        symbol = order.get("symbol", main)
        contract = self.instruments[symbol].contract
        usual = {"trader": order["id"], "type": "limit" if "price" in order else "market"}
        own = (name for name in order if name not in CORE_FIELDS and not _is_supplied(order, name, contract))
        terms = {name: order[name] for name in own if order[name] != usual.get(name)}
        if contract.field_patterns.keys() & order.keys():  # a log has none of them, and leaves out none on purpose
            terms |= dict.fromkeys(name for name in contract.field_patterns if name not in order)
        terms |= {"symbol": symbol} if symbol != main else {}
        return {"order": order["id"], "price": order.get("price"), "lots": order.get("quantity"), "terms": terms}

    def _submit(self, order: Message) -> Step:
        row = self.row(order) | {"side": order["side"]}
        if "quantity" not in order:
            return step_of("When", orders.submit_for_funds, funds=row["terms"].pop("funds"), **row)
        is_unpriced = "price" not in order and "peg" in order
        return step_of("When", orders.submit_unpriced if is_unpriced else orders.submit, **row)

    def action(self, request: Message) -> Step:
        op = request["op"]
        if op == "submit":
            return self._submit(request)
        if op in ("call", "uncross"):
            symbol = request["symbol"] if request["symbol"] != next(iter(self.instruments)) else None
            function = auctions.call if op == "call" else auctions.uncross
            return step_of("When", function, symbol=symbol, price=request.get("reference_price"))
        if op == "cancel":
            return step_of("When", orders.cancel, order=request["id"])
        if op == "revise":
            changes = {field: value for field, value in request.items() if field not in ("op", "id")}
            return step_of("When", orders.revise, order=request["id"], changes=changes)
        if op == "restart":
            return step_of("When", crowds.restart)
        if op != "advance":
            return step_of("When", raw.send_request, request=request)
        before, self._now = self._now, datetime.fromisoformat(request["time"])
        if self._now - before < timedelta(hours=1) or self._now.microsecond:
            seconds = Decimal((self._now - before) // timedelta(microseconds=1)) / 10**6
            return step_of("When", markets.seconds_pass, count=show(seconds))
        return at_moment("When", self._now)

    def resting(self, resting: list[Message]) -> Iterator[Step]:
        for side, group in groupby(resting, key=lambda order: order["side"]):
            rows = list(map(self.row, group))
            if crowd := self._crowd(rows, side):
                first, last = rows[0], rows[crowd - 1]
                where = {"price": first["price"]} if last["price"] == first["price"] else {"start": first["price"]}
                number = int(first["order"][1:])
                yield step_of(
                    "And",
                    orders.many_orders,
                    count=crowd,
                    side=side,
                    lots=first["lots"],
                    first=number if number > 1 else None,
                    **where,
                )
            if rows[crowd:]:
                yield step_of("And", orders.resting_orders, rows[crowd:], side=side)

    def _crowd(self, rows: list[Message], side: str) -> int:
        """How many of the first rows are alike, numbered in turn, and at one price or a tick apart."""
        if len(rows) < CROWD or not re.fullmatch("N[0-9]+", rows[0]["order"]):
            return 0
        first, tick = rows[0], next(iter(self.instruments.values())).tick or Decimal(0)
        step = 0 if rows[1]["price"] == first["price"] else -tick if side == "buy" else tick
        alike = (
            (row["order"], row["lots"], row["terms"]) == (f"N{int(first['order'][1:]) + at}", first["lots"], {})
            and Decimal(row["price"]) == Decimal(first["price"]) + step * at
            for at, row in enumerate(rows)
        )
        count = next((at for at, is_alike in enumerate(alike) if not is_alike), len(rows))
        return count if count >= CROWD else 0


def _must_rest(request: Message, earlier: list[Message]) -> bool:
    """Whether every conforming engine takes this order without a trade, given the resting orders so far."""
    if request["op"] != "submit" or "price" not in request or is_immediate(request):
        return False
    has_an_order_type = not needed_for(request).isdisjoint({*ORDER_TYPES, *FURTHER_TYPES})
    if (request.get("split_the_spread") and "visible" in request) or has_an_order_type:
        return False
    return not earlier or earlier[0]["side"] == request["side"]


def _only_accepted(reply: Message) -> bool:
    outcome = Outcome.of(reply.get("events", ()))
    return bool(outcome.accepted) and not (outcome.fills or outcome.rejected or outcome.cancelled)


def steps_for(requests: list[Message], replies: list[Message]) -> list[Step]:
    """Steps that send the same requests. They ask only what the rules ask, so any conforming engine passes."""
    reset, *rest = requests
    vocabulary()
    writer, judged = _Writer(reset), step_of("Then", laws.within_the_rules)
    steps = list(_market_steps(reset, list(writer.instruments.values())))
    quiet = {id(request) for request, reply in zip(requests, replies, strict=False) if _only_accepted(reply)}
    asks_statuses = sum(each["op"] == "submit" for each in rest) <= MOST_STATUSES
    actions = [each for each in rest if each["op"] != "book" and not (each["op"] == "order" and asks_statuses)]
    if gone := [each for each in actions[:-1] if each.get("id", "").startswith(GONE)]:
        crowd = {
            "side": "buy",
            "lots": gone[0]["quantity"],
            "price": gone[0]["price"],
            "fate": gone[1 % len(gone)]["op"],
        }
        steps.append(step_of("And", crowds.come_and_go, count=-(-len(gone) // 2), **crowd))
        actions = [each for each in actions if not each.get("id", "").startswith(GONE)]
    resting: list[Message] = []
    is_one_book = (
        len(writer.instruments) == 1
        and not steps[-1].text.startswith("the time")
        and reset["instruments"][0].keys().isdisjoint(("band", "limits"))
    )
    for request in actions[:-1] if is_one_book else ():
        if id(request) not in quiet or not _must_rest(request, resting):
            break
        resting.append(request)
    steps += writer.resting(resting)
    for request in actions[len(resting) :]:
        steps += [writer.action(request), judged]
    return steps if actions else [*steps, step_of("Then", books.book_is_empty)]


def capabilities_for(requests: list[Message], broken: str = "") -> list[str]:
    needed = {need for request in requests for need in needed_for(request)}
    if not requests[0]["instruments"]:
        return sorted(needed)
    needed |= {capability for clauses, capability in _CLAIMED_FOR.items() if re.match(clauses, broken)}
    contract = Venue.of(requests[0]).contract
    needed |= {RESTING_MARKET} if contract.further_types.get(RESTING_MARKET) == broken else set()
    return sorted(needed - contract.brings)


def _through_an_order_type(failure: Failure, broken: tuple[str, ...], needs: list[str]) -> tuple[str, ...]:
    """Shrinking leaves an order type in only where the failure needs it, so the fault is laid to that type."""
    contract = Venue.of(failure.requests[0]).contract if failure.requests[0]["instruments"] else None
    if contract and broken and broken[0] in (*reports.CLAUSES, *(rule.clause for rule in contract.rules.values())):
        return broken
    known = order_types_in(contract) if contract else ORDER_TYPES
    in_turn = sorted(needs, key=lambda each: (each != "recovery", each not in FURTHER_TYPES))
    types = [known[each] for each in in_turn if each in known]
    if not types or not isinstance(failure.error, Breach) or (broken[0] in types and "recovery" not in needs):
        return broken
    clause = next((each for each in failure.error.clauses if each in types and "recovery" not in needs), types[0])
    failure.error.only_breaks = clause
    return (clause,)


def counterexample(failure: Failure, trial: Trial, origin: str, options: Generation) -> Counterexample:
    """Shrink a failure and save it."""
    failure = shrink(failure, trial)
    steps, basis = steps_for(failure.requests, failure.replies), "derived"
    if failure.relation is not None:
        steps.append(step_of("And", laws.same_outcome, change=failure.relation))
    if isinstance(failure.error, Misplaced):
        steps.append(step_of("And", laws.odd_lots_fit))
        basis = basis if failure.error.is_pinned else "interpretation"
    broken = failure.error.clauses[:1] if isinstance(failure.error, Breach) else ()
    tags = capabilities_for(failure.requests, *broken)
    broken = _through_an_order_type(failure, broken, tags)
    if trial.at_extremes and is_extreme(failure.requests):
        broken, tags = ("FND-large",), [*tags, EXTREME]
    return save_steps(steps, failure.error, broken, tags, origin, options, basis=basis)
