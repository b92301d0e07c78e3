"""The engine's working as steps that a person can follow, each with its clauses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import floor

from matchproof.explain.question import Question
from matchproof.explain.working import Round, Working
from matchproof.reference_engine import contracts, makers, sharing
from matchproof.text import counted


@dataclass(frozen=True)
class Line:
    place: int  # of the order in the book
    volume: int  # what it could still take
    lots: int
    factor: Fraction | None = None
    share: Fraction | None = None  # before rounding
    rounding: str = ""


@dataclass(frozen=True)
class Step:
    round: int  # from 0
    price: Decimal | None
    kind: str  # time, priority, market-makers, pass, or refill
    number: int
    title: str
    text: str
    clauses: tuple[str, ...]
    lines: list[Line]


Told = tuple[str, str, tuple[str, ...], list[Line]]  # a step's title, text, clauses and lines


def sharing_clause(question: Question) -> str:
    if question.exponent > 1:
        return "TPR-3.1" if question.exponent == contracts.UPDATED_EXPONENT else "TPR-2.2"
    return "MET-7.2-share" if question.instrument.is_metal else "FND-pro-rata"


def _by_time(done: Round) -> Told:
    lines = list(map(Line, done.places, done.queue.sizes, done.fills))
    text = "Each order takes all that it can, earliest first."
    return f"Time priority: {counted(sum(done.fills), 'lot')}", text, ("FND-time",), lines


def _priority(question: Question, done: Round, given: Sequence[int]) -> Told:
    at, cap = done.queue.holder, question.instrument.cap
    assert at is not None
    used = "" if done.queue.allowance == cap else f", of which it has {done.queue.allowance} left"
    text = f"{question.orders[done.places[at]].name} fills first, up to the cap of {cap}{used}."
    clauses = ("TPR-2.4-collar", "TPR-2.4-cap") if question.exponent > 1 else ("MET-7.2-threshold", "MET-7.2-cap")
    return "The priority order", text, clauses, [Line(done.places[at], done.queue.sizes[at], given[at])]


def _market_makers(question: Question, done: Round, room: list[int], lots: int, given: Sequence[int]) -> Told:
    share, readings = question.instrument.maker_share, question.readings
    present = [at for at, maker in enumerate(done.queue.makers) if maker and room[at]]
    claimants = len({done.queue.makers[at] if readings.maker_orders == "share-one" else at for at in present})
    due = makers.entitlement(lots, share, claimants or 1, readings)
    lines = []
    for at in present:
        rounding = "exact" if due == share * lots else "down" if due < share * lots else "up"
        if given[at] < due:
            rounding = "limited to its volume" if given[at] == room[at] else "entitlement or lots used up"
        lines.append(Line(done.places[at], room[at], given[at], share, share * lots, rounding))
    text = f"Each designated market maker may take {share * 100}% of the {counted(lots, 'lot')} left, which is {due}."
    return "Market makers", text, ("MET-7.3-dmm",), lines


def _rounding(share: Fraction, volume: int, lots: int, in_passes: bool) -> str:
    wanted = sharing.whole_lots(share.numerator, share.denominator) if in_passes else floor(share)
    if lots < wanted:
        return "limited to its volume" if lots == volume else "no lots left"
    if lots > wanted:
        return f"down, plus {counted(lots - wanted, 'odd lot')}"
    return "exact" if lots == share else "down" if lots < share else "up"


def _pass(question: Question, done: Round, room: list[int], number: int) -> Told:
    assert done.shared is not None
    this, clauses = done.shared.passes[number - 1], [sharing_clause(question)]
    if this.lots == sum(room):
        lines = [line for line in map(Line, done.places, room, this.given) if line.volume]
        return f"All that shows: {counted(this.lots, 'lot')}", "There is enough for every order.", (*clauses,), lines
    in_passes = question.exponent > 1 or question.readings.pro_rata_rounding == "passes"
    lines = []
    for place, volume, weight, lots in zip(done.places, room, this.weights, this.given, strict=True):
        if volume or weight:
            factor = Fraction(weight, this.whole)
            share = factor * this.lots
            lines.append(Line(place, volume, lots, factor, share, _rounding(share, volume, lots, in_passes)))
    if number > 1:
        text = "What is left goes round again."
        clauses += ["TPR-2.3"] * (question.exponent > 1)
    elif question.exponent > 1:
        k = question.exponent
        text = (
            f"factor = ((TV - VP)^{k} - (TV - VP - v)^{k}) / TV^{k}, where v is the order's volume, VP the volume "
            f"ahead of it and TV the total. share = factor x {this.lots}."
        )
    else:
        text = f"factor = the order's volume / the total. share = factor x {this.lots}."
        if question.instrument.is_metal:
            clauses += ["MET-7.4ii" if done.queue.holder is None else "MET-7.2-rest"]
            clauses += ["MET-7.3-rest"] * any(done.shared.preference)
    if question.exponent > 1:
        clauses += [f"TPR-2.3-{way}" for way in ("down", "up") if any(line.rounding == way for line in lines)]
    if any(line.rounding == "no lots left" for line in lines):
        text += " The largest shares are served first."
    return f"Pass {number}: {counted(this.lots, 'lot')}", text, (*clauses,), lines


def _told(question: Question, done: Round) -> Iterator[tuple[str, int, Told]]:
    room, lots = list(done.queue.sizes), min(done.lots, sum(done.queue.sizes))
    for kind, number, given in done.stages():
        if kind == "time":
            yield kind, number, _by_time(done)
        elif kind == "priority":
            yield kind, number, _priority(question, done, given)
        elif kind == "market-makers":
            yield kind, number, _market_makers(question, done, room, lots, given)
        else:
            yield kind, number, _pass(question, done, room, number)
        room, lots = [left - got for left, got in zip(room, given, strict=True)], lots - sum(given)


def steps(question: Question, working: Working) -> Iterator[Step]:
    left = [order.lots for order in question.orders]
    for at, done in enumerate(working.rounds):
        for kind, number, told in _told(question, done):
            yield Step(at, done.price, kind, number, *told)
        refills = []
        for place, shown, lots in zip(done.places, done.queue.sizes, done.fills, strict=True):
            order = question.orders[place]
            left[place] -= lots
            if order.visible and left[place] and lots == shown:
                refills.append(f"{order.name} shows {min(order.visible, left[place])} more, at the back of the queue.")
        if refills:
            yield Step(at, done.price, "refill", 1, "Refill", " ".join(refills), ("RQ-3.2-refill", "RQ-3.2-time"), [])
