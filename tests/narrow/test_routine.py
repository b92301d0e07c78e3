"""The referee's short cut for the commonest exchanges changes no verdict, and leaves the same model."""

from collections import Counter
from dataclasses import fields
from decimal import Decimal

import pytest

from matchproof.generators.mix import ORDER_CAPABILITIES, Mix
from matchproof.generators.soak.blended import BlendedFlow, blend_for
from matchproof.generators.soak.flow import SPOILS, Flow
from matchproof.referee import Referee, routine
from matchproof.referee.topics import stops
from matchproof.reference_engine import ReferenceEngine
from matchproof.rulebook.order_types import ORDER_TYPES
from matchproof.rulebook.venue import Venue

CLAIMS = frozenset(ReferenceEngine().handle({"op": "hello"})["capabilities"])
FEW_CLAIMS = CLAIMS - {"depth-feed", *stops.CAPABILITIES}
PLAIN_TYPES = [each for each in ORDER_TYPES if each not in ("depth-feed", "recovery")]
SHORT_CUTS = {name: getattr(routine, name) for name in ("follows", "shows")}


def judged(exchanges, claims):
    referee = Referee(claims=claims, pins={})
    breaches = [referee.observe(request, reply) for request, reply in exchanges]
    orders = [
        [getattr(order, each.name) for each in fields(order) if each.name != "book"]
        for book in referee.books.values()
        for order in book.orders()
    ]
    books = [(book.last_prices, book.lost) for book in referee.books.values()]
    return [each and (each.clauses, str(each)) for each in breaches], orders, books, referee.reached, referee.unjudged


@pytest.fixture
def both_ways(monkeypatch):
    """Judges with the short cuts and without, and counts how often each was taken."""

    def counted(name):
        def short_cut(*given):
            is_taken = SHORT_CUTS[name](*given)
            judge.taken[name] += is_taken
            return is_taken

        return short_cut

    def judge(exchanges, claims):
        for name in SHORT_CUTS:
            monkeypatch.setattr(routine, name, counted(name))
        quickly = judged(exchanges, claims)
        for name in SHORT_CUTS:
            monkeypatch.setattr(routine, name, lambda *given: False)
        assert quickly == judged(exchanges, claims), exchanges[-2:]
        return any(quickly[0])

    judge.taken = Counter()
    return judge


def answered(requests):
    engine = ReferenceEngine()
    return [(each, engine.handle(each)) for each in requests]


@pytest.mark.parametrize("contract", ["plain", "plain-pro-rata", "euribor", "usd-swap"])
def test_on_long_flow_the_laws_alone_say_the_same(contract, both_ways):
    venue = Venue.usual(contract)
    for seed in range(18):
        mix = Mix().adding(ORDER_CAPABILITIES if seed % 3 else set(), venue.contract)
        flow = Flow(venue, mix, str(seed), SPOILS)
        if seed % 3 == 1:
            flow = BlendedFlow(venue, mix, str(seed), SPOILS, blend_for(PLAIN_TYPES, CLAIMS, str(seed)))
        assert not both_ways(answered(flow.episode(150)), CLAIMS if seed % 2 else FEW_CLAIMS)
    assert min(both_ways.taken[name] for name in SHORT_CUTS) > 5


def changed(reply):
    """Each reply with one entry dropped, doubled, moved or added, or with one other value."""
    for part, items in reply.items():
        for at, item in enumerate(items):
            before, after = items[:at], items[at + 1 :]
            others = [[*before, *after], [*before, item, item, *after], [*before, *after[:1], item, *after[1:]]]
            for field in sorted(item.keys() - {"event", "reason", "side"}):
                is_number = field in ("price", "quantity")
                values = [Decimal(item[field]) + 1, Decimal(item[field]) / 2] if is_number else ["N1", "N2", "N9"]
                others += [[*before, item | {field: str(each)}, *after] for each in values]
            yield from (reply | {part: each} for each in others)
    if "events" in reply:
        yield reply | {"events": [*reply["events"], {"event": "cancelled", "id": "N1", "quantity": "5"}]}
        yield reply | {"reports": []}


def scenes(venue):
    """Each is what comes first, a last request, and one that an engine might take it for."""
    order, cancel = venue.order, {"op": "cancel", "id": "N2"}
    offers = [order(1, "sell", 1, 5), order(2, "sell", 1, 5), order(3, "sell", 2, 5)]
    iceberg = [order(1, "sell", 1, 50) | {"visible": "5"}, *offers[1:]]
    stop = order(2, "buy", None, 5) | {"type": "stop-market", "stop_price": venue.price(5)}
    for first in (offers, iceberg, [offers[0] | {"hidden": True}, *offers[1:]], [offers[0], stop]):
        for last in (*(order(9, "buy", *each) for each in ((0, 5), (1, 7), (2, 12), (1, 20))), cancel, venue.book()):
            yield first, last, last
    yield [], cancel, cancel
    for last in (order(9, "buy", 1, 7), venue.book()):  # after which the book cannot be followed
        yield [offers[0] | {"novel": True}, *offers[1:]], last, last
    yield [offers[0], stop], order(2, "buy", 0, 5), order(8, "buy", 0, 5)
    yield offers, order(9, "sell", -30, 5), order(9, "sell", 0, 5)
    yield offers, order(9, "buy", 1, 7) | {"trader": "N1"}, order(9, "buy", 1, 7)
    off_tick = str(Decimal(venue.price(0)) + venue.figures.tick / 2)
    for flaw in ({"quantity": "0"}, {"quantity": "1.5"}, {"price": off_tick}, {"symbol": "?"}, {"id": "N3"}):
        yield offers, order(9, "buy", 0, 5) | flaw, order(9, "buy", 0, 5) | {"id": flaw.get("id", "N9")}


@pytest.mark.parametrize("claims", [CLAIMS, FEW_CLAIMS], ids=["all", "few"])
@pytest.mark.parametrize(("contract", "has_band"), [("plain", False), ("plain", True), ("euribor", False)])
def test_on_any_one_slip_the_laws_alone_say_the_same(contract, has_band, claims, both_ways):
    venue, breaches = Venue.usual(contract), 0
    if has_band:
        venue = Venue.usual(contract, band={"low": venue.price(-9), "high": venue.price(1)})
    for first, last, taken_for in scenes(venue):
        *history, (_, reply), afterwards = answered([venue.reset(), *first, taken_for, venue.book()])
        bare = {"events": [{"event": "accepted", "id": last.get("id", "N9")}]}
        refused = {"events": [{"event": "rejected", "id": last.get("id", "N9"), "reason": "no"}]}
        for each in (reply, *changed(reply), *[bare, refused] * ("events" in reply)):
            breaches += both_ways([*history, (last, each), afterwards], claims)
    assert breaches > 400
