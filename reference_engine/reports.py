"""Execution reports, for a market whose reset asked for them."""

from dataclasses import dataclass
from decimal import Context, Decimal

from .wire import Message

_EXACT, _AVERAGE = Context(prec=200), Context(prec=40)
_KINDS = {"accepted": "new", "revised": "replaced", "reduced": "restated"}


@dataclass
class Reported:
    id: str
    side: str
    symbol: str
    open: Decimal
    filled: Decimal = Decimal(0)
    value: Decimal = Decimal(0)

    def report(self, kind: str, number: int) -> Message:
        has_ended = kind in ("cancelled", "expired")
        status = "filled" if not self.open else "partially-filled" if self.filled else "new"
        figures = {
            "order_qty": _EXACT.add(self.filled, self.open),
            "cum_qty": self.filled,
            "leaves_qty": Decimal(0) if has_ended else self.open,
            "avg_px": _AVERAGE.divide(self.value, self.filled) if self.filled else Decimal(0),
        }
        words = {"id": self.id, "exec_type": kind, "ord_status": kind if has_ended else status, "exec_id": f"E{number}"}
        return (
            words | {"side": self.side, "symbol": self.symbol} | {name: f"{each:f}" for name, each in figures.items()}
        )


class Reporter:
    """An order that is sized in money, or that trades by its legs, gets no reports."""

    def __init__(self) -> None:
        self.orders: dict[str, Reported] = {}
        self.sent = 0

    def reports(self, request: Message, events: list[Message]) -> list[Message]:
        return [each for event in events for each in self._of_event(request, event)]

    def _report(self, order: Reported, kind: str) -> Message:
        self.sent += 1
        return order.report(kind, self.sent)

    def _of_event(self, request: Message, event: Message) -> list[Message]:
        kind, name = str(event["event"]), event.get("id", "")
        if kind == "trade":
            return [report for side in ("buy", "sell") for report in self._of_fill(event[side], event)]
        if kind == "accepted":
            self.orders.pop(name, None)
            for terms in (request | each for each in request.get("orders", [{}])):
                if terms.get("id") == name and terms.keys() >= {"side", "symbol", "quantity"}:
                    self.orders[name] = Reported(name, terms["side"], terms["symbol"], Decimal(terms["quantity"]))
        if (order := self.orders.get(name)) is None or kind not in (*_KINDS, "cancelled", "expired"):
            return []
        if kind == "revised":
            order.open = Decimal(request.get("quantity", order.open))
        elif kind == "reduced":
            order.open = _EXACT.subtract(order.open, Decimal(event["quantity"]))
        return [self._report(order, _KINDS.get(kind, kind))]

    def _of_fill(self, name: str, trade: Message) -> list[Message]:
        order, lots = self.orders.get(name), Decimal(trade["quantity"])
        if order is None or trade.get("symbol", order.symbol) != order.symbol:
            self.orders.pop(name, None)
            return []
        order.open, order.filled = _EXACT.subtract(order.open, lots), _EXACT.add(order.filled, lots)
        order.value = _EXACT.fma(lots, Decimal(trade["price"]), order.value)
        return [self._report(order, "trade") | {"last_qty": trade["quantity"], "last_px": trade["price"]}]
