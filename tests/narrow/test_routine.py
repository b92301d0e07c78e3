"""The referee's short cut for the commonest exchanges changes no verdict, and leaves the same model."""

import random
from dataclasses import fields

import pytest

from matchproof.generators.mix import ORDER_CAPABILITIES, Mix
from matchproof.generators.soak.blended import BlendedFlow, blend_for
from matchproof.generators.soak.flow import SPOILS, Flow
from matchproof.referee import Referee, routine
from matchproof.reference_engine import ReferenceEngine
from matchproof.rulebook.order_types import ORDER_TYPES
from matchproof.rulebook.venue import Venue

CLAIMS = frozenset(ReferenceEngine().handle({"op": "hello"})["capabilities"])
PLAIN_TYPES = [each for each in ORDER_TYPES if each not in ("depth-feed", "recovery")]


def spoilt(request, reply, chance):
    """Now and then, a reply that has the look of a routine one, and may be wrong."""
    if "id" not in request or chance.random() > 0.03:
        return reply
    name = request["id"] if chance.random() < 0.9 else "N1"
    events = [
        {"event": "accepted", "id": name},
        {"event": "rejected", "id": name, "reason": "no"},
        {"event": "cancelled", "id": name, "quantity": "5"},
    ]
    return chance.choice([{"events": [chance.choice(events)]}, {"events": reply["events"]}])


def flow_of(contract, seed):
    venue = Venue.usual(contract)
    mix = Mix().adding(ORDER_CAPABILITIES, venue.contract)
    spoils = SPOILS * 3
    if seed % 2:
        return BlendedFlow(venue, mix, str(seed), spoils, blend_for(PLAIN_TYPES, CLAIMS, str(seed))).episode(150)
    return Flow(venue, mix, str(seed), spoils).episode(150)


def judged(exchanges):
    referee = Referee(claims=CLAIMS, pins={})
    breaches = [referee.observe(request, reply) for request, reply in exchanges]
    orders = [
        [getattr(order, each.name) for each in fields(order) if each.name != "book"]
        for book in referee.books.values()
        for order in book.orders()
    ]
    return [each and (each.clauses, str(each)) for each in breaches], orders, referee.reached, referee.unjudged


@pytest.mark.parametrize("contract", ["plain", "plain-pro-rata", "euribor", "usd-swap"])
def test_the_laws_alone_say_the_same(contract, monkeypatch):
    follows, answers, breaches = routine.follows, [], 0
    for seed in range(24):
        engine, chance = ReferenceEngine(), random.Random(seed)
        exchanges = [(each, spoilt(each, engine.handle(each), chance)) for each in flow_of(contract, seed)]
        monkeypatch.setattr(routine, "follows", lambda *given: answers.append(follows(*given)) or answers[-1])
        quickly = judged(exchanges)
        monkeypatch.setattr(routine, "follows", lambda *given: False)
        assert quickly == judged(exchanges)
        breaches += sum(map(bool, quickly[0]))
    assert min(answers.count(True), answers.count(False), breaches) > 20
