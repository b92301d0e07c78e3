"""Faulty engines to put behind the gateway, and wrong execution reports for it to send."""

from decimal import Decimal

from matchproof.reference_engine import ReferenceEngine


class LastInFirstOut(ReferenceEngine):
    """Each order that comes to rest goes to the front of its queue, since the others are entered again behind it."""

    def __init__(self):
        super().__init__()
        self._aliases, self._names = {}, {}

    def handle(self, request):
        reply = self._renamed(request)
        if request["op"] == "submit":
            side = "bids" if request["side"] == "buy" else "offers"
            entries = self._renamed({"op": "book", "symbol": request["symbol"]})[side]
            price = next((each["price"] for each in entries if each["id"] == request["id"]), None)
            for entry in entries:
                if entry["price"] == price and entry["id"] != request["id"]:
                    self._renamed({"op": "cancel", "id": entry["id"]})
                    alias = self._aliases[entry["id"]] = f"R{len(self._names)}"
                    self._names[alias] = entry["id"]
                    self._renamed({"op": "submit", "symbol": request["symbol"], "side": request["side"], **entry})
        return reply

    def _renamed(self, request):
        reply = super().handle(swapped(request, self._aliases))
        return {
            key: [swapped(each, self._names) for each in value] if key in ("events", "bids", "offers") else value
            for key, value in reply.items()
        }


def swapped(fields, names):
    return {key: names.get(value, value) if key in ("id", "buy", "sell") else value for key, value in fields.items()}


class HidesTheLastOrder(ReferenceEngine):
    """It matches soundly, but a side with several orders is shown without its last."""

    def handle(self, request):
        reply = super().handle(request)
        if request["op"] == "book":
            return {side: reply[side][:-1] or reply[side] for side in ("bids", "offers")}
        return reply


def on(kind, wrong):
    """A fault in the reports of one ExecType."""
    return lambda report, order: wrong(report, order) if report[150] == kind else None


def on_fills(wrong):
    return lambda report, order: wrong(report, order) if 32 in report else None


def plus(*numbers):
    return str(sum(map(Decimal, numbers)))


def other_side(report, _):
    return {54: "2" if report[54] == "1" else "1"}


# Each has the clause that it breaks.
WRONG_REPORTS = {
    "side": ("FIX-order", on_fills(other_side)),
    "symbol": ("FIX-order", on_fills(lambda report, _: {55: "OTHER" if report[55] == "FUT" else "FUT"})),
    "cum-qty-one-too-many": ("FIX-cum", on_fills(lambda report, _: {14: plus(report[14], 1)})),
    "leaves-qty-before-the-fill": ("FIX-leaves", on_fills(lambda report, _: {151: plus(report[151], report[32])})),
    "new-on-fills": ("FIX-status", on_fills(lambda *_: {39: "0"})),
    "side-of-a-cancel": ("FIX-order", on("4", other_side)),
    "side-of-an-acknowledgement": ("FIX-order", on("0", other_side)),
    "order-qty-is-the-fill": ("FIX-order", on_fills(lambda report, _: {38: report[32]})),
    "order-qty-of-a-replace-is-what-is-open": ("FIX-order", on("5", lambda report, _: {38: report[151]})),
    "cum-qty-is-the-last-fill": ("FIX-cum", on_fills(lambda report, _: {14: report[32]})),
    "cum-qty-forgotten-on-a-cancel": ("FIX-cum", on("4", lambda *_: {14: 0})),
    "cum-qty-forgotten-on-a-replace": ("FIX-cum", on("5", lambda *_: {14: 0})),
    "leaves-qty-zero-on-an-acknowledgement": ("FIX-leaves", on("0", lambda *_: {151: 0})),
    "leaves-qty-of-a-replace-ignores-fills": ("FIX-leaves", on("5", lambda report, _: {151: report[38]})),
    "filled-on-a-partial-fill": ("FIX-status", on_fills(lambda *_: {39: "2"})),
    "never-filled": ("FIX-status", on_fills(lambda *_: {39: "1"})),
    "live-after-a-cancel": ("FIX-status", on("4", lambda _, order: {39: "1" if order.cum else "0"})),
    "new-after-a-replace-with-fills": ("FIX-status", on("5", lambda *_: {39: "0"})),
    "average-is-the-last-price": ("FIX-average", on_fills(lambda report, _: {6: report[31]})),
    "average-is-the-limit": ("FIX-average", on_fills(lambda report, _: {6: report[44] or report[6]})),
    "exec-id-is-the-order-id": ("FIX-exec-id", lambda _, order: {17: order.id}),
    "exec-id-of-a-cancel-is-the-last-fills": (
        "FIX-exec-id",
        lambda report, order: {17: f"{order.id}F{order.fills}"} if order.fills and report[150] in "F4" else None,
    ),
    "price-of-an-acknowledgement": ("FIX-order", on("0", lambda report, _: {44: plus(report[44] or 0, 1)})),
    "order-id-changes-with-each-fill": ("FIX-order", on_fills(lambda report, _: {37: report[17]})),
    "ord-type-is-market": ("FIX-order", on_fills(lambda *_: {40: "1"})),
    "orig-cl-ord-id-of-a-cancel": ("FIX-order", on("4", lambda report, _: {41: "WRONG"} if 41 in report else None)),
}
