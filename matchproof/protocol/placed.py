"""Orders as an engine's own events leave them. Scenarios and fixed environments both follow orders with this."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome, new_prices
from matchproof.protocol.values import Quantity, read_price, read_quantity


@dataclass
class Placed:
    symbol: str
    side: str
    price: Decimal | None
    remaining: Quantity

    def changed_by(self, request: Message) -> "Placed":
        price = read_price(request["price"]) if "price" in request else self.price
        remaining = read_quantity(request["quantity"]) if "quantity" in request else self.remaining
        return Placed(self.symbol, self.side, price, remaining)

    @classmethod
    def entered_by(cls, order: Message) -> "Placed":
        return cls(order["symbol"], order["side"], None, 0).changed_by(order)

    def reaches(self, price: Decimal) -> bool:
        """Whether this order's own price is that one, or a keener one."""
        return self.price is None or (self.price >= price if self.side == "buy" else self.price <= price)


def _is_an_order(entry: object, size: str) -> bool:
    if not isinstance(entry, dict) or entry.get("side") not in ("buy", "sell"):
        return False
    return (
        isinstance(entry.get("id"), str) and isinstance(entry.get("symbol"), str) and isinstance(entry.get(size), str)
    )


def orders_in(request: Message) -> list[Message]:
    """The orders that a request of any kind enters, each with its id, symbol, side, and quantity or funds."""
    size = "funds" if "funds" in request else "quantity"
    if "orders" not in request:
        return [dict(request)] if _is_an_order(request, size) else []
    entries, shared = request["orders"], {name: value for name, value in request.items() if name != "orders"}
    return [shared | each for each in entries if _is_an_order(each, size)] if isinstance(entries, list) else []


class PlacedOrders(dict[str, Placed]):
    """By id. An order that has finished stays, with nothing remaining."""

    def __init__(self) -> None:
        super().__init__()
        self.fields: set[str] = set()  # that any of them had. Some events mean something only after one of those.

    def resting(self) -> Iterator[tuple[str, Placed]]:
        return ((name, order) for name, order in self.items() if order.remaining > 0)

    def follow(self, request: Message, events: list[Message], first_legs: Mapping[str, str]) -> dict[str, Quantity]:
        """Returns what each order traded. An order in a symbol of `first_legs` counts its trades in that leg too."""
        answers = {(each["event"], each["id"]) for each in events if isinstance(each.get("id"), str)}
        subject = str(request.get("id", ""))
        self.fields.update(request)
        if request["op"] == "reset" and any("rules" in each for each in request.get("instruments", ())):
            self.fields.add("self_trade")  # a venue's own rules may reduce an order that did not ask for that
        if ("rejected", subject) not in answers:
            entered = (each for each in orders_in(request) if ("rejected", each["id"]) not in answers)
            self.update({each["id"]: Placed.entered_by(each) for each in entered if request["op"] != "revise"})
        if ("revised", subject) in answers and subject in self:
            self[subject] = self[subject].changed_by(request)
        traded: dict[str, Quantity] = {}
        for trade in (each for each in events if each["event"] == "trade"):
            for name in self.keys() & {trade["buy"], trade["sell"]}:
                symbol, lots = self[name].symbol, read_quantity(trade["quantity"])
                if symbol not in first_legs or trade.get("symbol") in (symbol, first_legs[symbol]):
                    traded[name] = traded.get(name, 0) + lots
                    self[name].remaining -= 0 if name == subject and "funds" in request else lots
        for name, lots in Outcome.of(events).reduced.items() if "self_trade" in self.fields else ():
            if name in self:
                self[name].remaining -= lots
        for name, prices in new_prices(events).items() if "peg" in self.fields else ():
            if name in self:
                self[name].price = prices[-1]
        for kind, name in answers:
            if kind in ("cancelled", "expired") and name in self:
                self[name].remaining = 0
        return traded
