"""An auction's price, tie by tie, by the reference engine's own code. See schemas/auction.json."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import product
from typing import cast

from matchproof.errors import MatchproofError
from matchproof.explain.explanation import Data, cited
from matchproof.explain.notes import disclaimer_of
from matchproof.explain.question import Queued, Resting, checked_order, engines_instrument, readings_named
from matchproof.protocol.values import EXACT, show
from matchproof.referee.auction_prices import BY_SURPLUS, POINTS, TIE
from matchproof.reference_engine import Readings
from matchproof.reference_engine.book import BUY, SELL, Book, Order
from matchproof.reference_engine.common import auction, prices
from matchproof.reference_engine.house import market_orders
from matchproof.reference_engine.house.rules import with_settled
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.wire import Refusal
from matchproof.rulebook.contracts import Contract, usual_time
from matchproof.rulebook.readings import readings_in
from matchproof.text import in_words

FORMAT_VERSION = 1
COMMON_CLAUSE = "ORD-auction"


def _book(orders: Sequence[Queued], contract: Contract) -> Book:
    book = Book(engines_instrument(contract, None, None))
    market = Market(usual_time(contract.usual_day), "live", Readings(), {book.instrument.symbol: book})
    for given in orders:
        if given.side is None or given.name in market.resting:
            raise MatchproofError(f"{given.name} needs a side, and a name of its own.")
        order = Order(given.name, book.instrument.symbol, given.side, given.price, given.lots, shown=given.lots)
        if given.price is None:
            market_orders.rest(market, order)
            continue
        try:
            prices.check_on_tick(given.price, book.instrument)
        except Refusal as refusal:
            raise MatchproofError(f"{given.name} could not be in the book: {refusal}.") from None
        market.add(order, given.price)
    return book


class _Working:
    def __init__(self, book: Book, contract: Contract, reference: Decimal, readings: Readings) -> None:
        self.contract, self.reference, self.readings = contract, reference, readings
        self.found = auction.all_candidates(book, reference, readings)
        self.price, self.volume = auction.price_and_volume(book, reference, readings)

    def quantity(self, lots: int) -> str:
        return show(EXACT.multiply(self.contract.lot, lots))

    def _at(self, tied: list[auction.Candidate]) -> str:
        return in_words([show(each.price) for each in tied])

    def steps(self) -> Iterator[str]:
        if self.price is None:
            yield "Nothing can trade at any price, so there is none."
            return
        tied = [each for each in self.found if each.volume == self.volume]
        yield f"The most that can trade is {self.quantity(self.volume)}, at {self._at(tied)}."
        if len(tied) > 1 and self.readings.auction_tie != BY_SURPLUS:
            yield f"Of those, the {self.readings.auction_tie} is taken."
            return
        if len(tied) > 1:
            tied = auction.least_surplus(tied)
            yield f"Of those, the least surplus is {self.quantity(abs(tied[0].surplus))}, at {self._at(tied)}."
        if len(tied) > 1 and (pressed := auction.by_pressure(tied, self.readings)) != tied:
            side, way = ("buy", "highest") if pressed[0].surplus > 0 else ("sell", "lowest")
            on_one_side = f"It is to {side} at each, so the {way} is taken."
            yield (
                on_one_side if len(pressed) == 1 else f"It changes from buying to selling between {self._at(pressed)}."
            )
            tied = pressed
        if len(tied) > 1:
            yield f"The reference price, {show(self.reference)}, decides: it gives {show(self.price)}."


def _other_prices(book: Book, working: _Working, chosen: Mapping[str, str]) -> Iterator[Data]:
    """Each other price that a reading gives, with the fewest readings that do."""
    points = [point for point in (TIE, *POINTS) if point not in chosen]
    choices = [readings_in(working.contract, point) for point in points]
    ways = (
        {point: way for point, way, (usual, *_) in zip(points, each, choices, strict=True) if way != usual}
        for each in product(*choices)
    )
    seen = {working.price}
    for changes in sorted(ways, key=len):
        readings = with_settled(Readings.named({**chosen, **changes}), book.instrument.settled)
        if (price := auction.price_and_volume(book, working.reference, readings)[0]) not in seen:
            seen.add(price)
            yield {"price": show(cast(Decimal, price)), "readings": changes}


def auction_explanation(
    resting: Sequence[Resting], contract: Contract, reference: Decimal, chosen: Mapping[str, str]
) -> Data:
    orders = [checked_order(each, place, contract.lot) for place, each in enumerate(resting)]
    book = _book(orders, contract)
    readings = with_settled(readings_named(chosen, contract), book.instrument.settled)
    working = _Working(book, contract, reference, readings)
    allotted = (auction.allot(auction.taking_part(book, side), working.volume, readings) for side in (BUY, SELL))
    filled = {order.id: lots for fills in allotted for order, lots in fills if lots}
    clause, quantity = contract.clause_of(TIE) if contract.rule(TIE) else COMMON_CLAUSE, working.quantity
    return {
        "format": "matchproof-auction",
        "format_version": FORMAT_VERSION,
        "contract": contract.name,
        "reference_price": show(reference),
        "price": None if working.price is None else show(working.price),
        "volume": quantity(working.volume),
        "notes": list(disclaimer_of(contract)),
        "candidates": [
            {"price": show(each.price), "buying": quantity(each.demand), "selling": quantity(each.supply)}
            | {"volume": quantity(each.volume), "surplus": quantity(each.surplus)}
            for each in reversed(working.found)
        ],
        "steps": list(working.steps()),
        "orders": [
            {"name": each.name, "side": each.side, "price": None if each.price is None else show(each.price)}
            | {"lots": quantity(each.lots), "filled": quantity(filled.get(each.name, 0))}
            for each in orders
        ],
        "other_prices": list(_other_prices(book, working, chosen)),
        "clauses": cited([clause]),
    }
