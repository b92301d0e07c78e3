"""For `smoke`: a few requests for each of the common order types, and what to mend if the referee objects."""

from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from matchproof.protocol.engine import Message
from matchproof.protocol.values import show, show_time
from matchproof.rulebook.common_terms import BOTH, DECREMENT, NEWEST, OLDEST
from matchproof.rulebook.contracts import usual_time
from matchproof.rulebook.venue import Venue

_PREVENTION = {
    NEWEST: 'Report what is left of the arriving order as "cancelled".',
    OLDEST: 'Report the resting order as "cancelled", in the arriving order\'s reply.',
    BOTH: 'Report both orders as "cancelled".',
    DECREMENT: 'Report the smaller order as "cancelled", and the larger as "reduced", with the lots taken off it.',
}


class Trial(NamedTuple):
    requests: list[Message]  # from a reset on
    advice: str


def _listing(venue: Venue, **fields: object) -> Venue:
    return replace(venue, instrument=venue.instrument.with_fields(fields))


def _without(order: Message, *fields: str) -> Message:
    return {field: value for field, value in order.items() if field not in fields}


def _of_instruments(venue: Venue) -> dict[str, Trial]:
    in_parts, tick = _listing(venue, lot="0.1"), venue.figures.tick
    table = [
        {"from": "0", "tick": show(tick)},
        {"from": show(2 * tick * (venue.middle // (2 * tick))), "tick": show(2 * tick)},
    ]
    by_table, banded = (
        _listing(venue, ticks=table),
        _listing(venue, band={"low": venue.price(-2), "high": venue.price(2)}),
    )
    return {
        "lot-size": Trial(
            [in_parts.reset(), in_parts.order(1, "buy", 0, 3), in_parts.order(2, "sell", 0, 1)],
            'Take sizes in the instrument\'s "lot", and keep them as decimals or whole lots, never as floats.',
        ),
        "tick-table": Trial(
            [by_table.reset(), *(venue.order(number, "buy", number - 2, 5) for number in range(1, 5))],
            'Check each price against the tick of its band in "ticks". A band includes its "from".',
        ),
        "price-bands": Trial(
            [banded.reset(), venue.order(1, "buy", 2, 5), venue.order(2, "buy", 3, 5)],
            'Refuse a bid above the "high" of the instrument\'s "band", and an offer below its "low".',
        ),
    }


def _of_stops(venue: Venue) -> dict[str, Trial]:
    order, stop_price = venue.order, {"stop_price": venue.price(-1)}
    before = [
        venue.reset(),
        order(1, "buy", 0, 1),
        order(2, "sell", 0, 1),
        order(3, "buy", 0, 2),
        order(4, "buy", -2, 30),
    ]
    advice = "Keep it out of the book, and put its trades in the reply to the order that sets it off."
    stops = {
        "stop-orders": order(5, "sell", None, 5) | stop_price | {"type": "stop-market"},
        "stop-limit": order(5, "sell", -1, 5) | stop_price | {"type": "stop-limit"},
    }
    after = [venue.book(), order(6, "sell", 0, 2), order(7, "sell", -2, 1), venue.book()]
    trailing = order(5, "sell", None, 5) | {"type": "trailing-stop", "trail": show(venue.figures.tick)}
    up_and_back = [order(6, "buy", 3, 1), order(7, "sell", 3, 1), order(8, "sell", 0, 1)]
    return {name: Trial([*before, stop, *after], advice) for name, stop in stops.items()} | {
        "trailing-stops": Trial([*before, trailing, *up_and_back], f"Move its price with each trade. {advice}")
    }


def _against_a_bid(venue: Venue) -> dict[str, Trial]:
    """Each follows a bid for 30 lots, from trader N1."""
    order, book, start = venue.order, venue.book(), usual_time(venue.day)
    sale, offer = order(2, "sell", 0, 50), order(2, "sell", 2, 9)
    own = {"trader": "N1", **venue.contract.order_fields(1)}
    pegged = _without(order(2, "buy", 0, 5), "price") | {"type": "pegged"}
    funds = show((Decimal(venue.price(1)) + Decimal(venue.price(0))) * Decimal(venue.quantity(7)))
    expires, later = (show_time(start + timedelta(milliseconds=each)) for each in (500, 501))
    uncross = {"op": "uncross", "symbol": venue.symbol, "reference_price": venue.price(0)}
    trials = {
        "post-only": (
            [sale | {"post_only": True}],
            'Pass "post_only" on, and report a kill as "rejected" or "cancelled".',
        ),
        "hidden-orders": ([offer | {"hidden": True}, book, order(3, "buy", 2, 4)], "Leave it out of the book."),
        "min-quantity": ([sale | {"min_quantity": venue.quantity(31)}], 'Pass "min_quantity" on.'),
        "all-or-none": ([sale | {"all_or_none": True}], 'Pass "all_or_none" on. If it cannot fill, it rests.'),
        "gtd": (
            [offer | {"time_in_force": "gtd", "expires": expires}, {"op": "advance", "time": later}],
            'Use the time of "advance" as the clock, and report the order as "expired" in that reply.',
        ),
        "one-cancels-other": (
            [offer | {"oco": "G"}, order(3, "buy", -1, 5) | {"oco": "G"}, order(4, "buy", 2, 1)],
            'Once one order with that "oco" trades, report the other as "cancelled" in the same reply.',
        ),
        "pegged-orders": (
            [pegged | {"peg": "primary"}, order(3, "sell", 2, 9), pegged | {"id": "N4", "peg": "market"}],
            'Report the price that it takes as "repriced".',
        ),
        "following-pegs": ([pegged | {"peg": "following"}, order(3, "buy", 1, 5)], 'Report each price as "repriced".'),
        "funds-orders": (
            [order(2, "buy", 1, 7), _without(order(3, "sell", None, 1), "quantity") | {"funds": funds}],
            'Pass "funds" on, and count each lot at the price at which it trades.',
        ),
        "call-auction": (
            [{"op": "call", "symbol": venue.symbol}, sale, book, uncross],
            'Match nothing after "call", and put the auction\'s trades in the reply to "uncross".',
        ),
        "depth-feed": ([sale], 'Beside "events", give "depth": the new shown total at each price that changed.'),
        "recovery": (
            [order(0, "buy", 0, 5), {"op": "restart"}, book, sale],
            'Save, stop and load the engine with its queues in order, and answer {"events": []}.',
        ),
        **{f"stp-{mode}": ([sale | own | {"self_trade": mode}], advice) for mode, advice in _PREVENTION.items()},
    }
    return {name: Trial([venue.reset(), order(1, "buy", 0, 30), *each], why) for name, (each, why) in trials.items()}


def trials(venue: Venue, may_change_the_market: bool) -> dict[str, Trial]:
    """By capability."""
    return (_of_instruments(venue) if may_change_the_market else {}) | _against_a_bid(venue) | _of_stops(venue)
