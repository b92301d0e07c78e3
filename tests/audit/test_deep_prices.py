"""A deep price is judged by its few contenders, and just as it would be whole."""

import random
from collections import Counter

import pytest

from matchproof.referee import Referee, contenders, queues
from matchproof.reference_engine import ReferenceEngine
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf, using

CONTRACTS = ["plain-pro-rata", "short-sterling", "euribor", "gold", "cme-a", "cme-c-1", "cme-k", "cme-corn", "cme-q"]


def verdicts(name, seed):
    """Of a sound engine's trades against a deep price, the last of which may have a lot moved to another order."""
    rng, engine, referee = random.Random(seed), ReferenceEngine(), Referee(orders_are_valid=False, pins={})
    contract = shelf().contracts[name]
    day, labels = contract.usual_day, {"user_id": "ABCDE123456", "account": "A", "cti": "1", "origin": "1"}
    sizes = rng.choice([[7], [1, 2, 3], range(1, 99), [*[1] * 60, 900]])
    order = {"op": "submit", "symbol": "L", "price": f"{contract.price:f}"} | (labels if name == "gold" else {})

    def play(request, change=lambda reply: reply):
        breach = referee.observe(request, change(engine.handle(request))) or referee.take_misplaced()
        return breach and breach.clauses[0]

    def move_a_lot(reply):
        trade = rng.choice([each for each in reply["events"] if each["event"] == "trade"])
        moved = trade | {"buy": rng.choice(list(referee.resting)[: rng.choice([5, 999])]), "quantity": "1"}
        kept = [trade | {"quantity": str(int(trade["quantity"]) - 1)}] * (trade["quantity"] != "1")
        return {"events": [*(each for each in reply["events"] if each is not trade), moved, *kept]}

    play({"op": "reset", "time": f"{day}T14:00:00Z", "instruments": [Instrument.usual(contract, "L", day).listing()]})
    referee.books["L"].odd_lots = referee.odd_lots_in(contract.family)
    for number in range(170):
        yield play(order | {"id": f"B{number}", "side": "buy", "quantity": str(rng.choice(sizes))})
        if number > 150:
            grown = rng.choice(list(referee.resting.values()))
            yield play({"op": "revise", "id": grown.id, "quantity": str(grown.remaining + rng.choice(sizes))})
            yield play(order | {"id": f"S{number}", "side": "sell", "quantity": str(rng.randint(1, 5))})
    yield play(order | {"id": "T", "side": "sell", "quantity": str(rng.randint(1, 9))}, move_a_lot)


@pytest.mark.parametrize("name", CONTRACTS)
def test_the_verdicts_are_those_on_the_whole_queue(name, monkeypatch):
    views = Counter()

    def counting(level, *others):
        view = contenders.among_contenders(level, *others)
        views[len(view.orders) < len(level.orders)] += 1
        return view

    with using(["cme", "time-pro-rata", "metals"]):
        monkeypatch.setattr(queues, "among_contenders", counting)
        few = [list(verdicts(name, seed)) for seed in range(12)]
        monkeypatch.setattr(queues, "among_contenders", lambda level, *_: level)
        whole = [list(verdicts(name, seed)) for seed in range(12)]
    assert not any(any(each[:-1]) for each in few)
    assert [bool(each[-1]) for each in few] == [bool(each[-1]) for each in whole]
    assert sum(bool(each[-1]) for each in few) > 6 and views[True] > views[False]
