"""The fields that a report must repeat from the wire. Only a plain limit order is followed: others may be repriced,
change their type or be entered anew."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from matchproof.engines.fix.message import FixMessage, as_text
from matchproof.engines.fix.names import Tag, tag_name
from matchproof.engines.fix.orders import ORDER_TYPES
from matchproof.protocol.engine import Message
from matchproof.rulebook.terms import CORE_FIELDS

_PLAIN_FIELDS = CORE_FIELDS | {"type", "time_in_force", "trader"}
_OF_A_DOUBLE = Decimal("1e-12")
_JUDGED = ("new", "trade", "replaced", "cancelled")


@dataclass
class Echo:
    price: str
    cl_ord_ids: set[str]  # all by which either party has named the order
    order_id: str = ""

    @classmethod
    def of(cls, order: Message) -> "Echo | None":
        is_plain = order.keys() <= _PLAIN_FIELDS and order.get("type", "limit") == "limit" and "price" in order
        return cls(order["price"], set()) if is_plain else None

    def differences(self, report: FixMessage, kind: str, new_price: str | None) -> list[Message]:
        """`new_price` is that of a replace which awaits its answer."""
        if kind == "replaced":
            self.price, self.order_id = new_price or self.price, ""
        self.cl_ord_ids.add(report.get(Tag.ClOrdID))
        if kind not in _JUDGED:
            return []
        self.order_id = self.order_id or report.get(Tag.OrderID)
        return [
            {"field": tag_name(tag), "given": as_text(report[tag])[:200], "wanted": as_text(wanted)[:200]}
            for tag, wanted in self._wrong(report, kind, new_price)
        ]

    def _wrong(self, report: FixMessage, kind: str, new_price: str | None) -> Iterator[tuple[int, str]]:
        if report.get(Tag.Price) and (given := Decimal(report.decimal(Tag.Price))):  # 0 stands for none
            limits = {Decimal(self.price), Decimal(new_price or self.price)}
            if all(abs(given - each) > abs(each) * _OF_A_DOUBLE for each in limits):
                yield Tag.Price, self.price
        for tag, wanted in ((Tag.OrdType, ORDER_TYPES["limit"]), (Tag.OrderID, self.order_id)):
            if report.get(tag, wanted) != wanted:
                yield tag, wanted
        is_known = report.get(Tag.OrigClOrdID, "0") in (*self.cl_ord_ids, "0", "NONE")
        if kind in ("replaced", "cancelled") and not is_known:
            yield Tag.OrigClOrdID, "a ClOrdID that the order has had"
