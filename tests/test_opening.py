"""Random pre-opens, checked by counting."""

from collections import Counter
from random import Random

import pytest

from matchproof.reference_engine import create_engine
from tests.conftest import entry_fields

GOLD = {"symbol": "G", "contract": "gold", "tick": "1", "month": "2013-12"}
PRICES = range(96, 105)


def random_order(random, number):
    order = {"op": "submit", "id": f"O{number}", "symbol": "G", "side": random.choice(["buy", "sell"])}
    order |= {"quantity": str(random.randint(6, 40)), **entry_fields(number)}
    if random.random() < 0.2:
        return order | {"type": "market-on-open"}
    return order | {"price": str(random.choice(PRICES))} | random.choice([{}, {}, {"visible": "5"}])


def limit_volume(orders, price):
    limits = [(order["side"], int(order["price"]), int(order["quantity"])) for order in orders if "price" in order]
    demand = sum(lots for side, limit, lots in limits if side == "buy" and limit >= price)
    return min(demand, sum(lots for side, limit, lots in limits if side == "sell" and limit <= price))


@pytest.mark.parametrize("reading", ["middle", "lowest", "highest"])
def test_an_opening_trades_the_most_at_one_price_loses_nothing_and_uncrosses(reading):
    random, engine, openings = Random(1), create_engine(opening_price=reading, flag_before_open="can-earn"), 0
    for _ in range(150):
        engine.handle({"op": "reset", "time": "2013-08-05T23:00:00Z", "instruments": [GOLD]})
        orders = {f"O{n}": random_order(random, n) for n in range(random.randint(1, 14))}
        for name, order in orders.items():
            assert engine.handle(order)["events"] == [{"event": "accepted", "id": name}]
        events = engine.handle({"op": "advance", "time": "2013-08-05T23:16:00Z"})["events"]

        prices = {int(event["price"]) for event in events if event["event"] == "trade"}
        most = max(limit_volume(orders.values(), price) for price in PRICES)
        assert [limit_volume(orders.values(), price) for price in prices] == ([most] if most else [])
        openings += len(prices)
        gone = Counter()
        for event in events:
            for field in event.keys() & {"buy", "sell", "id"}:
                gone[event[field]] += int(event["quantity"])
            if event["event"] == "trade":
                price = event["price"]
                assert int(orders[event["sell"]].get("price", price)) <= int(price)
                assert int(orders[event["buy"]].get("price", price)) >= int(price)
        for name, order in orders.items():
            assert int(engine.handle({"op": "order", "id": name})["remaining"]) + gone[name] == int(order["quantity"])
        book = engine.handle({"op": "book", "symbol": "G"})
        assert not (book["bids"] and book["offers"]) or int(book["bids"][0]["price"]) < int(book["offers"][0]["price"])
    assert openings > 75
