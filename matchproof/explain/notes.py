"""What an explanation says before its steps: the rule in force, and what was taken for granted."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from matchproof.explain.question import Question
from matchproof.reference_engine import contracts, matching
from matchproof.rulebook.allocation import first_of
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.house_rules import RESERVES
from matchproof.rulebook.library import shelf

METALS_FROM = date(2008, 9, 7)


class Note(NamedTuple):
    text: str
    clauses: tuple[str, ...] = ()


def in_words(day: date) -> str:
    return f"{day.day} {day:%B} {day.year}"


def _formula(question: Question) -> Note:
    change = f"{in_words(contracts.UPDATED_FROM[question.environment])} in the {question.environment} environment"
    if question.exponent == contracts.UPDATED_EXPONENT:
        text = f"Time pro rata, by the updated formula (exponent {question.exponent}), in force from {change}."
        return Note(text, ("TPR-3.1", "TPR-1.4"))
    text = f"Time pro rata, by the earlier formula (exponent {question.exponent})"
    if question.instrument.contract in contracts.UPDATED_CONTRACTS:
        return Note(f"{text}, in force before {change}.", ("TPR-2.2", "TPR-1.4"))
    return Note(f"{text}, which this contract keeps.", ("TPR-2.2", "TPR-2.5"))


def _rule(question: Question) -> Note:
    instrument = question.instrument
    if not question.contract.by_name:
        kinds = ", then ".join(step.kind for step in question.contract.allocation)
        return Note(f"Its steps: {kinds}. A lot is {question.quantity(1)}.", question.contract.blame.shares[:1])
    by_time = matching.by_time(instrument, question.readings)
    if instrument.algorithm == contracts.TIME_PRO_RATA:
        return _formula(question)
    if instrument.is_metal:
        makers = "then the market makers, " * instrument.is_option
        return Note(f"Priority pro rata: the priority order, {makers}then all by size.", ("MET-7.4i",))
    if instrument.algorithm == contracts.SPLIT_THE_SPREAD:
        how = "earliest first" if by_time else "by size"
        text = f"An ordinary trade, not a split. The notice does not say how orders at one price share: here, {how}."
        return Note(text, ("STS-ordinary",))
    return Note("Price-time.", ("FND-time",)) if by_time else Note("Pro rata, by size alone.", ("FND-pro-rata",))


def disclaimer_of(contract: Contract) -> Iterator[str]:
    return (each.disclaimer for each in shelf().known if each.name == contract.rulebook and each.edition)


def notes(question: Question) -> Iterator[Note]:
    instrument, orders = question.instrument, question.orders
    yield _rule(question)
    yield from map(Note, disclaimer_of(question.contract))
    if not question.dated and question.contract.by_name:
        yield Note(f"You gave no date, so {in_words(question.day)} stands in. No notice changes this allocation.")
    if instrument.is_metal and question.day < METALS_FROM:
        yield Note(f"The notice applies from {in_words(METALS_FROM)}. The rule on your date may have been another.")
    facing = [order for order in orders if order.side is None or order.side != question.side]
    if len(facing) < len(orders):
        own = ", ".join(order.name for order in orders if order.side == question.side)
        yield Note(f"On the incoming order's own side, and so taking no part: {own}.")
    if len({order.price for order in facing}) > 1 or question.limit is not None:
        within = "" if question.limit is None else f", as far as the limit of {question.limit:f}"
        yield Note(f"The best price trades first{within}.", ("FND-best-price", *["FND-limit"] * bool(within)))
    if facing and instrument.threshold is not None and not any(order.priority for order in facing):
        sign = -1 if question.side == "sell" else 1
        first = min(facing, key=lambda order: sign * (order.price or 0)).name
        how, flags = (
            f"bettered the market with {question.amount(instrument.threshold or 1)} or more",
            f"--priority {first}",
        )
        if "collar" in question.contract.settings:
            how = "set the best price with a size above the collar"
            flags += " --cap LOTS" if instrument.cap is None else ""
        yield Note(
            f"No order holds priority, since you named none. If {first} {how}, add {flags}.",
            (question.priority_clause,),
        )
    has_makers = any(order.market_maker for order in facing)
    makers_step = first_of("makers", question.contract.allocation)
    if makers_step and not has_makers:
        text = "No order is a designated market maker's, since you named none. Name one with --market-maker ORDER."
        yield Note(text, (makers_step.clause,) if makers_step.clause else question.contract.blame.makers[:1])
    if has_makers and not makers_step:
        yield Note("Market makers have no preference in this contract.", question.contract.blame.makers)
    group_step = first_of("group", question.contract.allocation)
    if group_step and not any(order.same_group for order in facing):
        text = "No order is of the incoming order's group, since you named none. Name one with --same-group ORDER."
        yield Note(text, (group_step.clause,) if group_step.clause else ())
    if not question.contract.rule(RESERVES) and any(
        order.visible is not None and order.visible < order.lots for order in facing
    ):
        yield Note("Only what an order shows takes part in each round.", ("RQ-3.1-algorithm",))
    if question.chosen:
        yield Note(f"Readings that you chose: {', '.join(map('='.join, question.chosen.items()))}.")
