"""The gateway's market data: snapshots and increments, by order or by price."""

import random
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

FRAGMENT = 2  # entries
NEW, CHANGE, DELETE = 0, 1, 2


@dataclass
class Subscription:
    session: object
    request_id: str
    symbol: str
    by_price: bool
    entries: dict


class MarketData:
    def __init__(self, gateway):
        self.gateway, self.habits = gateway, gateway.habits
        self.increments = 0
        self._subscriptions, self._random = [], random.Random(1)

    def request(self, session, message):
        symbol, by_price, wish = self.gateway.symbol_in(message), message.get(266) == "Y", message[263]
        if wish == "2":
            self.drop(session, message[262])
        elif not symbol:
            session.send("Y", {262: message[262], 281: 0, 58: "Unknown symbol"})
        elif self.habits.streams != (wish == "1"):
            session.send("Y", {262: message[262], 281: 4, 58: "Unsupported SubscriptionRequestType"})
        elif self.habits.books == "price" and not by_price:
            session.send("Y", {262: message[262], 281: 7, 58: "Unsupported AggregatedBook"})
        else:
            entries = self._entries(symbol, by_price)
            for fields in self._snapshot(message[262], symbol, entries):
                self.gateway.after(self.habits.lag, partial(session.send, "W", fields))
            if wish == "1":
                self._subscriptions.append(Subscription(session, message[262], symbol, by_price, entries))

    def drop(self, session, request_id=None):
        self._subscriptions = [
            each
            for each in self._subscriptions
            if each.session is not session or request_id not in (None, each.request_id)
        ]

    def publish(self):
        for each in self._subscriptions:
            old, new = each.entries, self._entries(each.symbol, each.by_price)
            changes = [(DELETE, key, None) for key in old if key not in new]
            changes += [(CHANGE if key in old else NEW, key, size) for key, size in new.items() if old.get(key) != size]
            each.entries, fields = new, [(262, each.request_id), (268, len(changes))]
            for action, (side, price, name), size in changes:
                fields += [(279, action), (269, side), (278, name), *self.gateway.naming(each.symbol).items()]
                fields += [(270, price), (271, size)]
            if changes:
                self.increments += 1
                self.gateway.after(self.habits.lag, partial(each.session.send, "X", fields))

    def _entries(self, symbol, by_price):
        """Sizes by MDEntryType, price and id, in the order of the book."""
        book, sizes = self.gateway.engine.handle({"op": "book", "symbol": symbol}), {}
        for side, name in enumerate(("bids", "offers")):
            for entry in book[name]:
                key = side, entry["price"], None if by_price else entry["id"]
                sizes[key] = sizes.get(key, 0) + int(Decimal(entry["quantity"]))
        return sizes

    def _snapshot(self, request_id, symbol, entries):
        """The fields of each of its messages."""
        places, groups = Counter(), []
        id_tag = 278 if self.habits.streams or self.habits.version == "5.0SP2" else 37
        for (side, price, name), size in entries.items():
            places[side] += 1
            place = places[side] if self.habits.queue == "numbered" else None
            groups.append([(269, side), (id_tag, name), (270, price), (271, size), (290, place)])
        if self.habits.queue == "shuffled":
            self._random.shuffle(groups)
        parts = [groups]
        if self.habits.fragments and groups:
            parts = [groups[start : start + FRAGMENT] for start in range(0, len(groups), FRAGMENT)]
        for part in parts:
            mark = {"last": [(893, "Y" if part is parts[-1] else "N")], "total": [(911, len(parts))]}
            head = [*mark.get(self.habits.fragments, ()), (262, request_id), *self.gateway.naming(symbol).items()]
            yield [*head, (268, len(part)), *(pair for group in part for pair in group)]
