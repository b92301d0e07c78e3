"""Every contract and table row that a rule covers, and both sides."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from random import Random

from matchproof.generators.blends import OF_AN_INSTRUMENT
from matchproof.generators.routes.outline import Change, Outline, Steps
from matchproof.protocol.values import EXACT
from matchproof.referee.topics import timetable
from matchproof.referee.topics.settlement_prices import BY_OFFICIAL_CLOSE
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf
from matchproof.rulebook.order_types import ORDER_TYPES
from matchproof.rulebook.tags import BOTH_SIDES
from matchproof.scenario.kinds import KINDS, Kind
from matchproof.scenario.transposing import Scale, mirrored, scaled
from matchproof.scenario.variants import contracts_named
from matchproof.scenario.vocabulary import rewritten, values_in
from matchproof.steps.settlement.listing import LONDON_CONTRACTS

_ALIKE_IN_ONE_KIND = {"strategies", "implied-trading", "strips", "batches", "migration", "session-calendar"}
_ALIKE_IN_ONE_KIND |= {"discussion-review", "discussed-orders", "iceberg", "reserved-quantity", "market-makers"}
_ALIKE_IN_ONE_KIND |= {"market-on-open"}
_ALIKE_IN_ANY = {"revise", "market-orders", "gtc", "ioc", "fok", "order-status", "order-entry", "sessions"}
_ALIKE_IN_ANY |= {"clip-orders", "block-trades"} | (ORDER_TYPES.keys() - {*OF_AN_INSTRUMENT, "funds-orders"})
_TENOR = re.compile(r"(?<=a tenor of )[0-9]+")


def _keeps_the_same_rules(outline: Outline, own: Contract, other: Contract) -> bool:
    needs = outline.needs - {own.capability}
    if not needs <= _ALIKE_IN_ANY | (_ALIKE_IN_ONE_KIND if own.kind == other.kind else set()):
        return False
    if timetable.has_timetable(own):
        has_its_hours = all(timetable.phases_at(own, at) == timetable.phases_at(other, at) for at in outline.moments)
        is_listed = other.kind == "option" or outline.are_listed(outline.start, other.name)
        return has_its_hours and (is_listed or any(each.legs for each in outline.instruments))

    def steps(contract: Contract, moment: datetime) -> object:
        return outline.figures(Instrument.usual(contract, "", moment.date()), moment).steps

    moments = (*outline.moments, outline.start.replace(year=2040))
    return bool(outline.scenario.algorithms) or all(steps(own, each) == steps(other, each) for each in moments)


def _in_its_ticks(steps: Steps, own: Contract, other: Contract) -> Steps:
    """Prices that another way has spread out are moved by the lowest, so that none falls to zero or less."""
    moved = scaled(steps, Scale(own.tick, own.lot), other)
    lowest, moved_lowest = (min(map(Decimal, values_in(each, "price")), default=own.tick) for each in (steps, moved))
    if moved_lowest > 0 or lowest <= 0:
        return moved
    return scaled(steps, Scale(own.tick, own.lot, EXACT.multiply(EXACT.divide_int(lowest, own.tick), own.tick)), other)


def _retitled(outline: Outline, turn: int) -> Iterator[Change]:
    named = contracts_named(outline.scenario)
    if len(named) != 1 or not named[0].by_name:
        return
    own, family = named[0], shelf().families.get(named[0].family, ())
    others = [each for each in family if each != own and _keeps_the_same_rules(outline, own, each)]
    if not others or turn % (len(others) + 1) == len(others):
        return
    other = others[turn % (len(others) + 1)]

    def rewrite(steps: Steps) -> Steps:
        steps = tuple(
            rewritten(each, lambda kind, text: other.title if kind.measure == "contract" else text) for each in steps
        )
        return steps if own.tick == other.tick else _in_its_ticks(steps, own, other)

    yield Change(rewrite=rewrite)


def _another_tenor(outline: Outline, chance: Random) -> Iterator[Change]:
    split = outline.main.contract.split if len(outline.instruments) == 1 else None
    if split is not None and outline.main.tenor in split.minimums:
        row = [tenor for tenor, least in split.minimums.items() if least == split.minimums[outline.main.tenor or 0]]
        tenor = str(chance.choice(row))
        if any(_TENOR.search(step.text) for step in outline.steps) and tenor != str(outline.main.tenor):
            yield Change(rewrite=lambda steps: tuple(replace(s, text=_TENOR.sub(tenor, s.text)) for s in steps))


def _another_london_contract(outline: Outline, chance: Random) -> Iterator[Change]:
    if not outline.reset.get("daily_settlement") or outline.instruments:
        return
    if all(each["op"] != "settlement-range" for each in outline.requests):
        words = {title: name in BY_OFFICIAL_CLOSE for title, name in LONDON_CONTRACTS.items()}
        others = {title: chance.choice([each for each in words if words[each] == words[title]]) for title in words}

        def change(kind: Kind, text: str) -> str:
            return others.get(text, text) if kind is KINDS["settled_contract"] else text

        yield Change(rewrite=lambda steps: tuple(rewritten(step, change) for step in steps))


def another_contract(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    if not outline.client.venues:
        yield from _retitled(outline, turn)
        yield from _another_tenor(outline, chance)
        yield from _another_london_contract(outline, chance)


def other_side(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    if (
        BOTH_SIDES in outline.scenario.tags
        or not outline.is_of_the_book
        or not outline.prices
        or outline.prices[0] <= 0
    ):
        return
    ticks = {outline.figures(each).tick for each in outline.instruments}

    def rewrite(steps: Steps) -> Steps:
        prices = sorted(map(Decimal, values_in(steps, "price")))
        is_on_each_tick = not any(EXACT.remainder(EXACT.add(prices[0], prices[-1]), tick) for tick in ticks)
        return mirrored(replace(outline.scenario, steps=steps)).steps if is_on_each_tick else steps

    yield Change(rewrite=rewrite)
