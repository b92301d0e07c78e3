"""A finding as a scenario: the same book and the same request, to put to an engine again."""

import shlex
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

from matchproof.audit.findings import Finding
from matchproof.audit.market import Market
from matchproof.files import write_text
from matchproof.protocol.engine import Message
from matchproof.protocol.schema import checker
from matchproof.protocol.values import read_price, read_quantity, show, show_time
from matchproof.referee.model import OPPOSITE, Level, Order
from matchproof.referee.validity import is_plainly_valid
from matchproof.rulebook.common_terms import CLAUSE_OF_TYPE, COMMON_TERMS
from matchproof.rulebook.contracts import ICEBERG_DAY, Icebergs, usual_time
from matchproof.rulebook.figures import Figures
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf
from matchproof.rulebook.terms import CORE_FIELDS, TERMS
from matchproof.rulebook.venue import Venue

_OF_TERMS = (term.field for term in TERMS if term.law and (term.capability or term in COMMON_TERMS))  # not labels
_KEPT = (*CORE_FIELDS - {"symbol"}, *_OF_TERMS)
_ON_THE_TICK = ("price", "stop_price", "trail", "peg_offset")
_OPENER = "(opener)"  # no order of a scenario keeps such a name


def _as_entered(order: Order) -> Message:
    request: Message = {"op": "submit", "id": order.id, "side": order.side, "price": f"{order.price:f}"}
    request["quantity"] = show(order.remaining)
    if order.peak is not None and order.peak < order.remaining:
        request["visible"] = show(order.peak)
    if order.maker is not None:
        request |= {"market_maker": True, "trader": order.maker}
    elif order.trader is not None:
        request["trader"] = order.trader
    request |= {
        name: mark for name in ("hidden", "all_or_none", "post_only", "self_trade") if (mark := getattr(order, name))
    }
    return request | {"split_the_spread": True} if order.flagged else request


def _level_afresh(level: Level, figures: Figures) -> list[Message]:
    """Where nobody holds the flag, one lot opens the price and then leaves, so that nobody earns it."""
    orders = [_as_entered(order) for order in level.orders.values()]
    if figures.threshold is None or figures.threshold <= figures.lot or any(level.holders):
        return orders
    opener = {
        "op": "submit",
        "id": _OPENER,
        "side": orders[0]["side"],
        "price": orders[0]["price"],
        "quantity": show(figures.lot),
    }
    return [opener, *orders, {"op": "cancel", "id": _OPENER}]


def _book_afresh(market: Market, request: Message, subject: Order | None, others: Iterable[Order]) -> list[Message]:
    """The prices that a request can touch, each side's worst first, so that each opens as the best."""
    book = market.book
    levels = {book.level_of(order): order.side for order in others if order.book is book and order is not subject}
    if request["op"] == "book":
        levels = {level: name for name, side in book.sides.items() for level in side}
    elif request["op"] == "submit" or (subject and "price" in request):
        side = subject.side if subject else request["side"]
        lots = read_quantity(request["quantity"]) if "quantity" in request else subject.remaining if subject else 0
        arriving = Order("", book, side, read_price(request["price"]) if "price" in request else None, lots)
        splits = request.get("split_the_spread") or (subject and subject.flagged)
        for level in book.facing(arriving):
            if levels or splits or arriving.accepts(level.price):
                levels[level] = OPPOSITE[side]
            if lots <= 0 or not arriving.accepts(level.price):
                break
            lots -= level.volume
    ranked = sorted(levels, key=lambda level: (levels[level], level.price if levels[level] == "buy" else -level.price))
    requests = [each for level in ranked for each in _level_afresh(level, book.figures)]
    return [*requests, _as_entered(subject)] if subject and book.level_of(subject) not in levels else requests


def _rests(order: Order) -> bool:
    level = order.book.sides[order.side].levels.get(order.price) if order.price is not None else None
    return level is not None and order.id in level.orders


def _has_a_past(market: Market, request: Message, orders: list[Order | None]) -> bool:
    """Whether what these orders do depends on more than the book that they are in."""
    is_contingent = any(each and (each.peg or each.oco or not _rests(each)) for each in orders)
    return is_contingent or market.book.in_call or market.book.is_crossed or not {"peg", "oco"}.isdisjoint(request)


def requests_to_repeat(
    market: Market, request: Message, subject: Order | None, others: Iterable[Order]
) -> Callable[[], list[Message]]:
    """Call it before the referee follows a request, and call the result only if that proves a finding."""
    others = list(others)
    if market.history is None and market.has_order_types and _has_a_past(market, request, [subject, *others]):
        return list
    earlier = list(market.history) if market.history is not None else _book_afresh(market, request, subject, others)
    return lambda: replayable(market.instrument, market.day, market.environment, [*earlier, request])


def _renamed(requests: list[Message]) -> list[Message]:
    """An id is kept if a scenario can spell it and has not used it. Requests about other orders are left out."""
    names: dict[str, str] = {}
    traders: dict[str, str] = {}
    pairs: dict[str, str] = {}
    used: set[str] = set()
    prevents = any("self_trade" in each for each in requests)
    taken, result = {request.get("id") for request in requests}, []
    for request in requests:
        name, terms = request.get("id", ""), {field: value for field, value in request.items() if field in _KEPT}
        if request["op"] == "submit":
            names[name] = name
            number = len(used)
            while (
                names[name] in used
                or checker("id").breach(names[name])
                or (names[name] != name and names[name] in taken)
            ):
                number += 1
                names[name] = f"N{number}"
            used.add(names[name])
            if request.get("market_maker") or (prevents and "trader" in request):
                terms["trader"] = traders.setdefault(str(request.get("trader", name)), names[name])
            if "oco" in request:
                terms["oco"] = pairs.setdefault(request["oco"], f"G{len(pairs) + 1}")
            if terms.pop("expires", None):  # a scenario has a clock of its own
                terms["time_in_force"] = "gtc"
            if request.get("type") in CLAUSE_OF_TYPE:
                terms["type"] = request["type"]
            elif request.get("type") == "market" or "price" not in request:
                terms = {field: value for field, value in terms.items() if field != "price"} | {"type": "market"}
        if request["op"] in ("call", "uncross"):
            result.append(terms | {"symbol": request["symbol"]})
        elif request["op"] == "book" or name in names:
            result.append(terms | {"id": names[name]} if name else terms)
    return result


def replayable(instrument: Instrument, day: date, environment: str, requests: list[Message]) -> list[Message]:
    """From a reset, on a day and with a tick that any conforming engine takes these orders on."""
    contract, requests = instrument.contract, _renamed(requests)
    if contract.icebergs == Icebergs.REFUSED:
        requests = [{field: value for field, value in each.items() if field != "visible"} for each in requests]
        requests = [each for each in requests if each["op"] != "revise" or len(each) > 2]
    if contract.has_iceberg_policy and any("visible" in each for each in requests):
        day = ICEBERG_DAY
    elif contract.months:  # its hours and listed months go by the calendar, and its matching does not
        day = contract.usual_day
    further = {name: value for name, value in instrument.further.items() if name in ("lot", "ticks", "band")}
    listing = replace(instrument, month=Instrument.usual(contract, "", day).month, further=further).listing()
    prices = [Decimal(each[name]) for each in requests for name in _ON_THE_TICK if name in each]
    if any(each["op"] == "uncross" for each in requests):  # a log gives no reference price, and any will do
        reference = next((each["price"] for each in requests if "price" in each), show(contract.price))
        requests = [{"reference_price": reference} | each if each["op"] == "uncross" else each for each in requests]
    if contract.by_name and instrument.tick is not None:
        tick = Decimal(listing["tick"])
        if not tick or any((price / tick) != (price / tick).to_integral_value() for price in prices):
            places = max((len(show(price).partition(".")[2].rstrip("0")) for price in prices), default=0)
            listing["tick"] = show(Decimal(1).scaleb(-places))
    reset = {"op": "reset", "time": show_time(usual_time(day)), "environment": environment, "instruments": [listing]}
    return [reset, *requests]


def against_resting(side: str, resting: list[tuple[str, str, str]], lots: str) -> list[Message]:
    """For a feed, which shows no arriving order: some orders, each an id, a price and lots, and one that meets all."""
    worst = (min if side == "buy" else max)((price for _, price, _ in resting), key=Decimal)
    orders = [*((side, *each) for each in resting), (OPPOSITE[side], "X", worst, lots)]
    requests = [dict(zip(("side", "id", "price", "quantity"), each, strict=True), op="submit") for each in orders]
    contract = shelf().by_time
    instrument = Instrument.usual(contract, "L", contract.usual_day)
    if places := max(len(each[3].partition(".")[2].rstrip("0")) for each in orders):
        instrument = instrument.with_fields({"lot": show(Decimal(1).scaleb(-places))})
    return replayable(instrument, contract.usual_day, "live", requests)


def save(finding: Finding, source: str, folder: Path) -> None:
    # Imported here, since an audit that saves nothing should not wait for the runner to load.
    from matchproof.generators.feature_files import feature_text
    from matchproof.generators.saving import capabilities_for, steps_for
    from matchproof.text import comparison_lines

    slug = f"{finding.clauses[0].lower()}-line-{finding.line}"
    path = folder / f"{slug}.feature"
    figures = Venue.of(finding.requests[0]).figures
    # Only an order that every engine must take may stand in the opening table. The others become steps.
    sure = [each["op"] == "submit" and is_plainly_valid(each, figures) for each in finding.requests]
    replies = [
        {"events": [{"event": "accepted", "id": each["id"]}] if taken else []}
        for each, taken in zip(finding.requests, sure, strict=True)
    ]
    seen = [*finding.message.splitlines(), *comparison_lines(finding.comparison)]
    tags = [f"id-{slug}", finding.clauses[0], "derived", *capabilities_for(finding.requests)]
    origin = f"an audit of {Path(source).name}, at line {finding.line}"
    rulebooks = [word for each in shelf().named for word in ("--rulebook", each)]
    replay = shlex.join(["matchproof", "run", "--engine", "SPEC", *rulebooks, str(path)])
    write_text(
        path, feature_text(steps_for(finding.requests, replies), seen, finding.clauses[:1], tags, origin, replay)
    )
    finding.scenario = str(path)
