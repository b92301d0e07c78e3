"""The execution reports and cancel rejects that the FIX server sends."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Context, Decimal

from matchproof.engines.fix.dialect import FIX_42, Dialect
from matchproof.engines.fix.message import Field, FixMessage, as_wire
from matchproof.engines.fix.names import Exec, Kind, Tag
from matchproof.engines.fix.orders import SIDES, OrderState
from matchproof.protocol.values import EXACT, show

NO_ORDER = "NONE"
_AVERAGE = Context(prec=15)  # the digits that FIX asks every party to hold


@dataclass
class Booked(OrderState):
    value: Decimal = Decimal(0)  # of its fills
    ending: Exec | None = None

    def fill(self, lots: Decimal, price: Decimal | None) -> None:
        """A strategy that trades by its legs has no price of its own, and is counted at its limit."""
        self.filled, self.leaves = EXACT.add(self.filled, lots), EXACT.subtract(self.leaves, lots)
        self.value = EXACT.fma(lots, Decimal(self.terms.get("price", 0)) if price is None else price, self.value)

    @property
    def status(self) -> Exec:
        if self.ending is not None:
            return self.ending
        return Exec.New if not self.filled else Exec.PartialFill if self.leaves else Exec.Fill


def execution_report(order: Booked, kind: Exec, exec_id: str, dialect: Dialect, more: Iterable[Field]) -> list[Field]:
    fields: dict[int, str] = {Tag.OrderID: order.order_id, Tag.ClOrdID: order.cl_ord_id, Tag.ExecID: exec_id}
    if dialect.version == FIX_42:  # it has no ExecType for a trade or a status
        fields[Tag.ExecTransType] = "3" if kind == Exec.OrderStatus else "0"
        older = {Exec.Trade: Exec.PartialFill if order.leaves else Exec.Fill, Exec.OrderStatus: order.status}
        kind = older.get(kind, kind)
    fields |= {
        Tag.ExecType: kind,
        Tag.OrdStatus: order.status,
        Tag.Symbol: as_wire(order.terms["symbol"]),
        Tag.Side: SIDES[order.terms["side"]],
        Tag.OrderQty: show(order.ordered),
        Tag.LeavesQty: show(order.leaves),
        Tag.CumQty: show(order.filled),
        Tag.AvgPx: show(_AVERAGE.divide(order.value, order.filled)) if order.filled else "0",
    }
    if order.terms.get("type", "limit") in ("limit", "stop-limit", "pegged") and "price" in order.terms:
        fields[Tag.PeggedPrice if order.is_pegged and dialect.version != FIX_42 else Tag.Price] = order.terms["price"]
    if isinstance(account := order.terms.get("account"), str) and account and dialect.tags["account"]:
        fields[dialect.tags["account"]] = as_wire(account)
    return list((fields | dict(more)).items())


def cancel_reject(request: FixMessage, order: Booked | None, reason: str) -> list[Field]:
    too_late, unknown_order, venues_choice = "0", "1", "2"
    return [
        (Tag.OrderID, order.order_id if order else NO_ORDER),
        (Tag.ClOrdID, request[Tag.ClOrdID]),
        (Tag.OrigClOrdID, request[Tag.OrigClOrdID]),
        (Tag.OrdStatus, order.status if order else Exec.Rejected),
        (Tag.CxlRejResponseTo, "1" if request.kind == Kind.OrderCancelRequest else "2"),
        (Tag.CxlRejReason, unknown_order if order is None else venues_choice if order.leaves else too_late),
        (Tag.Text, as_wire(reason)),
    ]
