"""The engine's working as steps that a person can follow, each with its clauses."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import floor

from matchproof.explain.question import Question
from matchproof.explain.working import Round, Working
from matchproof.protocol.values import show
from matchproof.reference_engine import contracts, makers, matching, sharing
from matchproof.reference_engine.allocation import Stage
from matchproof.rulebook.house_rules import BEFORE_REFILL, HOUSE_RULES, RESERVES, WHOLE_BY_TIME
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
    kind: str  # of an allocation step, or refill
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


def _lines(done: Round, stage: Stage) -> list[Line]:
    return [line for line in map(Line, done.places, stage.room, stage.portion.given) if line.volume]


def _by_time(question: Question, done: Round, stage: Stage, number: int) -> Told:
    title, text = (
        f"Time priority: {question.amount(sum(stage.portion.given))}",
        "Each order takes all that it can, earliest first.",
    )
    return title, text, ("FND-time",), _lines(done, stage)


def _priority(question: Question, done: Round, stage: Stage, number: int) -> Told:
    queue, cap = done.shared.queue, question.instrument.cap
    at = queue.holder
    assert at is not None
    used = "" if queue.allowance == cap else f", of which it has {question.quantity(max(0, queue.allowance or 0))} left"
    limit = "" if cap is None else f", up to the cap of {question.quantity(cap)}{used}"
    text = f"{question.orders[done.places[at]].name} fills first{limit}."
    clauses = (question.priority_clause, *question.contract.blame.cap[:1])
    return "The priority order", text, clauses, [Line(done.places[at], stage.room[at], stage.portion.given[at])]


def _market_makers(question: Question, done: Round, stage: Stage, number: int) -> Told:
    share, readings, names = stage.step.share, done.shared.readings, done.shared.queue.makers
    room, lots, given = stage.room, stage.lots, stage.portion.given
    present = [at for at, maker in enumerate(names) if maker and room[at]]
    claimants = len({names[at] if readings.maker_orders == "share-one" else at for at in present})
    due = makers.entitlement(lots, share, claimants or 1, readings)
    lines = []
    for at in present:
        rounding = "exact" if due == share * lots else "down" if due < share * lots else "up"
        if given[at] < due:
            rounding = "limited to its volume" if given[at] == room[at] else "entitlement or lots used up"
        lines.append(Line(done.places[at], room[at], given[at], share, share * lots, rounding))
    text = (
        f"Each designated market maker may take {show(share * 100)}% of the {question.amount(lots)} left, "
        f"which is {question.quantity(due)}."
    )
    return "Market makers", text, question.contract.blame.makers[:1], lines


def _named_makers(question: Question, done: Round, stage: Stage, number: int) -> Told:
    """Where they may have shares of their own, or a small share is raised."""
    shares, lines = dict(stage.step.shares), []
    for place, maker, room, lots in zip(
        done.places, done.shared.queue.makers, stage.room, stage.portion.given, strict=True
    ):
        if maker and room:
            share = shares.get(maker, stage.step.share)
            rounding = _rounding(share * stage.lots, room, lots, in_passes=False)
            is_raised = lots > floor(share * stage.lots)
            lines.append(
                Line(place, room, lots, share, share * stage.lots, "up to the least" if is_raised else rounding)
            )
    return f"Market makers: {question.amount(stage.lots)}", "", (), lines


def _rounding(share: Fraction, volume: int, lots: int, in_passes: bool) -> str:
    wanted = sharing.whole_lots(share.numerator, share.denominator) if in_passes else floor(share)
    if lots < wanted:
        return "limited to its volume" if lots == volume else "no lots left"
    if lots > wanted:
        return f"down, plus {counted(lots - wanted, 'odd lot')}"
    return "exact" if lots == share else "down" if lots < share else "up"


def _shares(done: Round, stage: Stage, in_passes: bool) -> list[Line]:
    lines, portion = [], stage.portion
    for place, volume, weight, lots in zip(done.places, stage.room, portion.weights, portion.given, strict=True):
        if volume or weight:
            factor = Fraction(weight, portion.whole)
            share = factor * stage.lots
            too_small = 1 <= share < stage.step.minimum
            rounding = "below the minimum" if too_small else _rounding(share, volume, lots, in_passes)
            lines.append(Line(place, volume, lots, factor, share, rounding))
    return lines


def _pro_rata(question: Question, done: Round, stage: Stage, number: int) -> Told:
    text = f"factor = the order's volume / the total. share = factor x {question.quantity(stage.lots)}."
    return f"Pro rata: {question.amount(stage.lots)}", text, (), _shares(done, stage, in_passes=False)


def _as_listed(question: Question, done: Round, stage: Stage, number: int) -> Told:
    """A step whose own words say all that there is to say."""
    return f"{stage.step.kind.capitalize()}: {question.amount(stage.lots)}", "", (), _lines(done, stage)


def _unchecked(question: Question, done: Round, stage: Stage, number: int) -> Told:
    title, _, clauses, lines = _as_listed(question, done, stage, number)
    return title, "Here it goes earliest first; an engine may do otherwise.", clauses, lines


def _pass(question: Question, done: Round, stage: Stage, number: int) -> Told:
    clauses, k, lots = [sharing_clause(question)], stage.step.exponent, question.quantity(stage.lots)
    if stage.lots == sum(stage.room):
        title = f"All that shows: {question.amount(stage.lots)}"
        return title, "There is enough for every order.", (*clauses,), _lines(done, stage)
    lines = _shares(done, stage, in_passes=k > 1 or done.shared.readings.pro_rata_rounding == "passes")
    if number > 1:
        text = "What is left goes round again."
        if k > 1:
            clauses.append("TPR-2.3")
    elif k > 1:
        text = (
            f"factor = ((TV - VP)^{k} - (TV - VP - v)^{k}) / TV^{k}, where v is the order's volume, VP the volume "
            f"ahead of it and TV the total. share = factor x {lots}."
        )
    else:
        text = f"factor = the order's volume / the total. share = factor x {lots}."
        if question.instrument.is_metal:
            clauses += ["MET-7.4ii" if done.shared.queue.holder is None else "MET-7.2-rest"]
            if any(done.shared.given_by("makers")):
                clauses.append("MET-7.3-rest")
    if k > 1:
        clauses += [f"TPR-2.3-{way}" for way in ("down", "up") if any(line.rounding == way for line in lines)]
    if any(line.rounding == "no lots left" for line in lines):
        text += " The largest shares are served first."
    return f"Pass {number}: {question.amount(stage.lots)}", text, (*clauses,), lines


_TELLERS: dict[str, Callable[[Question, Round, Stage, int], Told]] = {
    "time": _by_time,
    "top": _priority,
    "makers": _market_makers,
    "pro-rata": _pro_rata,
    "passes": _pass,
    "unchecked": _unchecked,
}


def _told(question: Question, done: Round, stage: Stage, number: int) -> Told:
    contract = question.contract
    if stage.step is matching.WHOLE_BY_TIME[0]:
        title, text = (
            f"Whole orders, by time: {question.amount(stage.lots)}",
            HOUSE_RULES[RESERVES].choices[WHOLE_BY_TIME],
        )
        return title, text, (contract.clause_of(RESERVES),), _lines(done, stage)
    teller = _named_makers if stage.step.shares or stage.step.at_least else _TELLERS.get(stage.step.kind, _as_listed)
    title, text, clauses, lines = teller(question, done, stage, number)
    if contract.by_name:
        return title, text, clauses, lines
    listed = contract.allocation[stage.place]
    if listed.kind == "time":
        text = f"Of the {question.amount(stage.lots)} left, that is {question.amount(sum(stage.portion.given))}."
        text = text if listed.share else ""
    cited = (listed.clause,) if listed.clause else contract.blame.shares[:1]
    return title, f"{listed.words} {text}".strip() if number == 1 or listed.kind != "passes" else text, cited, lines


def steps(question: Question, working: Working) -> Iterator[Step]:
    left = [order.lots for order in question.orders]
    for at, done in enumerate(working.rounds):
        for kind, number, stage in done.stages():
            if stage.lots or question.contract.by_name:
                yield Step(at, done.price, kind, number, *_told(question, done, stage, number))
        refills = []
        for place, shown, lots in zip(done.places, done.shared.queue.sizes, done.shared.fills, strict=True):
            order = question.orders[place]
            left[place] -= lots
            if order.visible and left[place] and lots == shown:
                more = question.quantity(min(order.visible, left[place]))
                refills.append(f"{order.name} shows {more} more, at the back of the queue.")
        if refills and question.contract.rule(RESERVES) == BEFORE_REFILL:
            text, clause = HOUSE_RULES[RESERVES].choices[BEFORE_REFILL], question.contract.clause_of(RESERVES)
            yield Step(at, done.price, "refill", 1, "Reserves", text, (clause,), [])
        elif refills:
            yield Step(at, done.price, "refill", 1, "Refill", " ".join(refills), ("RQ-3.2-refill", "RQ-3.2-time"), [])
