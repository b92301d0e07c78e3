"""Engines that game the suite, have conventions of their own, or have several faults at once."""

from decimal import Decimal

from matchproof.reference_engine import create_engine
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.fault import Fault


def with_faults(*names):
    changes = (change for name in names for change in faults()[name].changes)
    return Fault("several", "FND-time", "has several faults", *changes).engine()


class Declining:
    """Sound, but for the requests that it will not take."""

    def __init__(self, declines):
        self.inner, self.declines = create_engine(), declines

    def handle(self, request):
        return {"unsupported": "not today"} if self.declines(request) else self.inner.handle(request)


class Rewriting:
    """`change` is given each event of a reply, and returns it as the engine is to report it."""

    def __init__(self, change, inner):
        self.inner, self.change = inner, change

    def handle(self, request):
        reply = self.inner.handle(request)
        return reply | {"events": list(map(self.change, reply["events"]))} if "events" in reply else reply


class NeverTrading:
    """Declines each order or revision that would trade."""

    def __init__(self):
        self.inner, self.orders = create_engine(), {}

    def handle(self, request):
        if request["op"] in ("submit", "revise"):
            order = self.orders.get(request["id"], {}) | request
            if "side" in order and self._crosses(order):
                return {"unsupported": "it would trade"}
            self.orders[request["id"]] = order
        return self.inner.handle(request)

    def _crosses(self, order):
        book = self.inner.handle({"op": "book", "symbol": order["symbol"]})
        facing, sign = (book["offers"], 1) if order["side"] == "buy" else (book["bids"], -1)
        best = facing and facing[0]["price"]
        return bool(best) and sign * (Decimal(order.get("price", best)) - Decimal(best)) >= 0
