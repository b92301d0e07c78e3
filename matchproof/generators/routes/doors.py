"""By another door: an order comes by a revision, a batch, a contingent order, the opening, or from the day before."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import time
from decimal import Decimal
from itertools import takewhile
from random import Random
from typing import Any

from matchproof.generators.routes.earlier import at_moment, can_start_at, day_before
from matchproof.generators.routes.outline import Change, Edit, Outline, Turn, inserted
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show
from matchproof.referee.model import OPPOSITE
from matchproof.referee.top_orders import spans_a_weekend
from matchproof.referee.topics import timetable
from matchproof.referee.topics.contract_tables import GOLD, SILVER
from matchproof.rulebook.calendar import DAY
from matchproof.rulebook.checks import Step
from matchproof.rulebook.contracts import ICEBERGS_FROM
from matchproof.rulebook.house_rules import LEAST_SLICE, TOP_ORDER
from matchproof.rulebook.icebergs import MOST_SLICES
from matchproof.rulebook.library import shelf
from matchproof.rulebook.terms import TERMS
from matchproof.scenario import Row
from matchproof.scenario.vocabulary import step_of
from matchproof.steps import fills, markets, order_types, orders, strategies


def _instead_of_a_row(outline: Outline, at: int, place: int, steps: list[Step]) -> Change:
    step = outline.steps[at]
    header, *rows = step.table
    before, after = (
        [replace(step, table=(header, *each))] if each else [] for each in (rows[:place], rows[place + 1 :])
    )
    return inserted(at, *before, *steps, *after, turn=Turn.INSTEAD)


def _rows(outline: Outline) -> Iterator[tuple[int, int, str, Row, bool]]:
    """Each resting order of a table: its step, its place there, its side, and whether it joins a queue."""
    for at, values in outline.calls_to(orders.resting_orders):
        for place, row in enumerate(values["rows"]):
            earlier = [each for each in values["rows"][:place] if "symbol" not in each.get("terms", {})]
            if row.get("terms", {}).keys().isdisjoint(("symbol", "type")) and outline.role_at(at + 1) != "then":
                yield (
                    at,
                    place,
                    values["side"],
                    row,
                    any(Decimal(each["price"]) == Decimal(row["price"]) for each in earlier),
                )


def _other_sizes(outline: Outline, row: Row) -> list[Decimal]:
    lots, lot, terms = Decimal(row["lots"]), outline.main.lot, row.get("terms", {})
    sizes = [lots + lot, 2 * lots, lots - lot, lots // (2 * lot) * lot]
    if "visible" in terms:
        shown = Decimal(terms["visible"])
        most = MOST_SLICES * shown - (lot if outline.main.contract.rule(LEAST_SLICE) else 0)
        return [each for each in sizes if shown < min(each, lots) and each <= most]
    return [each for each in sizes if each > 0 and not terms.get("split_the_spread")]


def _revised_into_place(outline: Outline, chance: Random) -> Iterator[Change]:
    """What a revision does to priority is open, so no order that could have earned it is touched."""
    figures = outline.figures(outline.main)
    for at, place, side, row, joins in () if figures.contract.rule(TOP_ORDER) else _rows(outline):
        is_small = figures.threshold is not None and Decimal(row["lots"]) < figures.threshold
        worse = show(EXACT.fma(figures.tick, -2 if side == "buy" else 2, Decimal(row["price"])))
        sizes = _other_sizes(outline, row) if joins or figures.threshold is None else []
        firsts = [{"lots": show(chance.choice(sizes))}] * 2 if sizes else []
        if (joins or is_small or figures.threshold is None) and Decimal(worse) > 0:
            firsts += [{"price": worse}, *(each | {"price": worse} for each in firsts[:1])]
        if firsts:
            first = chance.choice(firsts)
            changes = {"quantity" if name == "lots" else name: row[name] for name in first}
            entry = step_of("When", orders.submit, side=side, **(row | first))
            yield _instead_of_a_row(
                outline, at, place, [entry, step_of("And", orders.revise, order=row["order"], changes=changes)]
            )


def _takers(outline: Outline) -> Iterator[tuple[int, dict[str, Any]]]:
    """The ordinary limit orders in the main market whose fills the next step states."""
    for at, values in outline.calls_to(orders.submit):
        is_stated = at + 1 < len(outline.calls) and outline.calls[at + 1].func in (
            fills.only_fills,
            fills.only_fill,
            fills.fills_within,
        )
        if (
            is_stated
            and "price" in values
            and values.get("terms", {}).keys() <= {"split_the_spread", "self_trade", "trader"}
        ):
            yield at, values


def _revised_to_cross(outline: Outline) -> Iterator[Change]:
    figures = outline.figures(outline.main)
    for at, values in _takers(outline):
        away = outline.behind_all(values["side"], figures.tick, 3)
        if away > 0 and (figures.threshold is None or outline.is_wholly_filled(values["order"])):
            entry = step_of("When", orders.submit, **(values | {"price": show(away)}))
            revision = step_of("And", orders.revise, order=values["order"], changes={"price": values["price"]})
            yield inserted(at, entry, revision, turn=Turn.INSTEAD)


def by_revision(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    if outline.instruments and outline.can_use("revise", "FND-revise", "FND-revise-priority"):
        resting = list(_revised_into_place(outline, chance))
        crossing = list(_revised_to_cross(outline)) if outline.is_of_the_book else []
        yield from (chance.choice(each) for each in (resting, crossing) if each and chance.random() < 0.7)


def as_another_type(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    """An order that fills at once would do the same if it could not rest."""
    usable = [term for term in TERMS if term.immediate and outline.can_use(term.capability, *term.clauses)]
    for at, values in _takers(outline):
        if outline.is_wholly_filled(values["order"]):
            ways = [values | {"terms": values.get("terms", {}) | term.fixed_fields} for term in usable]
            ways += [values | {"price": None}] * (
                outline.can_use("market-orders", "FND-market") and "terms" not in values
            )
            if ways:
                yield inserted(at, step_of("When", orders.submit, **chance.choice(ways)), turn=Turn.INSTEAD)


def by_batch(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    if (
        not outline.is_of_the_book
        or outline.main.contract.kind != "option"
        or not outline.can_use("batches", "MET-8.1ii")
    ):
        return
    makers = [
        (at, place, side, row)
        for at, place, side, row, _ in _rows(outline)
        if row.get("terms") == {"market_maker": True}
    ]
    if makers:
        at, place, side, row = chance.choice(makers)
        asking = {"designated": True, "firm": "ByBatch", "trader": row["order"], "contract": outline.main.contract}
        batch = step_of("And", order_types.listed_batch, [row | {"side": side}], trader=row["order"], batch="Batch1")
        yield _instead_of_a_row(outline, at, place, [step_of("When", order_types.enable_batches, **asking), batch])


def by_contingent_order(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    is_metal = outline.is_of_the_book and timetable.has_timetable(outline.main.contract)
    if (
        not is_metal
        or not outline.can_use("contingent-orders", "MET-8.3")
        or outline.clock_moves
        or outline.client.venues
    ):
        return
    takers = [(at, values) for at, values in _takers(outline) if outline.is_wholly_filled(values["order"])]
    takers = [(at, values) for at, values in takers if outline.calls[at + 1].func is not fills.fills_within]
    if not takers:
        return
    (at, values), own = chance.choice(takers), outline.main.contract.name
    partner = shelf().contracts[
        own.removesuffix("-options") if own.endswith("-options") else SILVER if own == GOLD else GOLD
    ]
    name, side, stated = values["order"], values["side"], outline.calls[at + 1].keywords
    second: Message = {"market": "LEG", "price": values["price"], "lots": "2"}
    legs = [{"market": outline.main.symbol, "price": values["price"], "lots": values["lots"]}, second]
    parties = ("buyer", "seller") if side == "buy" else ("seller", "buyer")
    trades = [{"market": outline.main.symbol, **each} for each in stated.get("rows", [stated])] + [
        second | {"order": "Leg1"}
    ]
    steps = (
        step_of("And", strategies.orders_in_markets, [second | {"order": "Leg1", "side": OPPOSITE[side]}]),
        step_of(
            "When", strategies.submit_contingent, [each | {"side": side} for each in chance.sample(legs, 2)], order=name
        ),
        step_of(
            "Then",
            strategies.trades_in_markets,
            [each | {parties[0]: name, parties[1]: each["order"]} for each in trades],
        ),
    )
    settings = {"tick": outline.main.settings["tick"]}
    listing = step_of("And", markets.another_market, symbol="LEG", contract=partner, settings=settings)
    edits = (
        Edit(outline.first_action, (listing,), Turn.LISTING),
        Edit(at, steps, Turn.INSTEAD),
        Edit(at + 1, (), Turn.INSTEAD),
    )
    yield Change(edits)


def _opening_tables(outline: Outline) -> list[tuple[int, dict[str, Any]]]:
    tables = dict(outline.calls_to(orders.resting_orders, strategies.orders_in_markets))
    places = list(takewhile(tables.__contains__, range(outline.first_action, len(outline.steps))))
    return [(at, tables[at]) for at in places] if places and outline.role_at(places[-1] + 1) != "then" else []


def overnight(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    """The resting orders were entered the day before, good till cancelled."""
    tables, moment = _opening_tables(outline), day_before(outline)
    if not tables or "sessions" in outline.needs or not outline.can_use("gtc", "FND-gtc"):
        return
    if any(each.contract.rule(TOP_ORDER) for each in outline.instruments) and spans_a_weekend(moment, outline.start):
        return
    flags_count = all(
        outline.figures(e, moment).split_minimum == outline.figures(e).split_minimum for e in outline.instruments
    )
    icebergs_rest = (
        not outline.has("visible") or moment.date() >= ICEBERGS_FROM or not outline.main.contract.has_iceberg_policy
    )
    if can_start_at(outline, moment) and outline.is_open(moment) and flags_count and icebergs_rest:
        edits = [Edit(outline.first_action, (at_moment("Given", moment),), Turn.CLOCK)]
        for at, values in tables:
            rows = [row | {"terms": row.get("terms", {}) | {"time_in_force": "gtc"}} for row in values["rows"]]
            edits.append(Edit(at, (step_of("And", outline.calls[at].func, **(values | {"rows": rows})),), Turn.INSTEAD))
        yield Change((*edits, Edit(tables[-1][0] + 1, (at_moment("When", outline.start),), Turn.CLOCK)))


def by_the_opening(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    """The resting orders were entered in the pre-open. Whether one earns priority then is open, so none may."""
    tables, day = _opening_tables(outline), timetable.trade_date(outline.start)
    if not tables or not outline.is_of_the_book or not timetable.has_timetable(outline.main.contract):
        return
    moment, threshold = timetable.in_new_york(day - DAY, time(19)), outline.figures(outline.main).threshold or 0
    may_earn = any(not joins and Decimal(row["lots"]) >= threshold for _, _, _, row, joins in _rows(outline))
    is_before_the_open = timetable.phases_at(outline.main.contract, moment) == {"pre-open"}
    can_wait = is_before_the_open and not may_earn and len(outline.instruments) == 1
    if can_wait and outline.claims("sessions") and can_start_at(outline, moment) and outline.is_open(outline.start):
        first = Edit(outline.first_action, (at_moment("Given", moment),), Turn.CLOCK)
        yield Change((first, Edit(tables[-1][0] + 1, (at_moment("When", outline.start),), Turn.CLOCK)))
