"""Execution reports, each held against its order and against those before it (FIX-…).

Every figure is worked out from the requests and from LastQty, so a wrong field breaks one clause and no other.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Context, Decimal
from fractions import Fraction

from matchproof.errors import Mismatch
from matchproof.protocol.engine import Message
from matchproof.protocol.placed import orders_in
from matchproof.protocol.values import Quantity, show

CAPABILITY = "fix-reports"
ORDER, CUM, LEAVES, STATUS = "FIX-order", "FIX-cum", "FIX-leaves", "FIX-status"
AVERAGE, EXEC_ID = "FIX-average", "FIX-exec-id"
CLAUSES = {
    ORDER: "side, instrument, size, price or id",
    CUM: "CumQty",
    LEAVES: "LeavesQty",
    STATUS: "OrdStatus",
    AVERAGE: "AvgPx",
    EXEC_ID: "ExecID",
}
FIELDS = {
    "side": "Side (54)",
    "symbol": "the instrument",
    "order_qty": "OrderQty (38)",
    "cum_qty": "CumQty (14)",
    "leaves_qty": "LeavesQty (151)",
    "ord_status": "OrdStatus (39)",
    "avg_px": "AvgPx (6)",
    "exec_id": "ExecID (17)",
}
ENDED = ("cancelled", "expired", "done-for-day")
_MAY_OVERRIDE = ("pending-new", "pending-cancel", "pending-replace", "suspended", "stopped", "calculated")
_OF_A_DOUBLE = Fraction(1, 10**12)  # the error that an average may gather in binary floats
_SHOWN = Context(prec=12)
_Wrong = tuple[str, str, str]  # the clause, the field, and what it should be


def _number(text: str) -> Fraction:
    return Fraction(Decimal(text))


@dataclass
class _Order:
    side: str
    symbol: str
    open: Quantity | None  # None if it is sized in money
    filled: Quantity = 0
    value: Quantity = 0  # of its fills
    prevented: Quantity = 0  # taken off it by a restatement; OrderQty may still count these
    uncounted: Quantity = 0  # filled before a replace whose OrderQty was the open size
    was_replaced: bool = False
    has_ended: bool = False
    exec_ids: set[str] = field(default_factory=set)

    @property
    def is_live(self) -> bool:
        return not self.has_ended and self.open != 0

    def take(self, report: Message) -> None:
        kind = report["exec_type"]
        if kind == "trade":
            lots = _number(report["last_qty"])
            self.filled, self.value = self.filled + lots, self.value + lots * _number(report["last_px"])
            self.open = None if self.open is None else self.open - lots
        elif kind == "restated" and self.open is not None and "leaves_qty" in report:
            lost = max(self.open - _number(report["leaves_qty"]), Fraction(0))
            self.open, self.prevented = self.open - lost, self.prevented + lost
        elif kind == "replaced" and report.get("open_size"):
            if not _number(report.get("cum_qty", "1")):
                self.filled = self.value = 0
            self.uncounted = self.filled
        self.was_replaced |= kind == "replaced"

    def statuses(self, kind: str) -> list[str]:
        """Those that a report may have, the usual one first."""
        if kind == "rejected" or kind in ENDED:
            return list(dict.fromkeys([kind, *ENDED]))
        if self.has_ended:
            return [*ENDED, "rejected", "filled"]
        usual = "filled" if self.open == 0 else "partially-filled" if self.filled else "new"
        allowed = [usual, *_MAY_OVERRIDE]
        allowed += ["filled"] * (self.open is None)
        allowed += ["replaced"] * (kind == "replaced" or (self.was_replaced and usual == "new"))  # as in FIX 4.2
        ends_it = kind == "restated" or (kind == "trade" and usual != "filled")  # as an immediate order's last fill may
        return [*allowed, *ENDED] if ends_it else allowed


def _wrong_identity(order: _Order, report: Message) -> Iterator[_Wrong]:
    for name, wanted in (("side", order.side), ("symbol", order.symbol)):
        if report.get(name, wanted) != wanted:
            yield ORDER, name, wanted
    if order.open is not None and "order_qty" in report:
        total = order.filled + order.open
        allowed = {total + more - less for more in (0, order.prevented) for less in (0, order.uncounted)}
        if order.has_ended:  # some gateways cut it down to what traded
            allowed |= {order.filled, order.filled - order.uncounted, 0}
        if _number(report["order_qty"]) not in allowed:
            yield ORDER, "order_qty", show(total)


def _wrong_sums(order: _Order, report: Message) -> Iterator[_Wrong]:
    if "cum_qty" in report and _number(report["cum_qty"]) != order.filled:
        yield CUM, "cum_qty", f"{show(order.filled)}, the sum of its fills"
    if order.open is not None and "leaves_qty" in report:
        leaves = _number(report["leaves_qty"])
        if leaves != order.open and not (order.has_ended and not leaves):
            yield LEAVES, "leaves_qty", "0" if order.has_ended else f"{show(order.open)}, which it has open"
    if order.filled and (given := Decimal(report.get("avg_px", 0))):  # 0 stands for none
        average = Fraction(order.value) / order.filled
        last_digit = Fraction(1, 10 ** len(report["avg_px"].partition(".")[2]))
        if abs(Fraction(given) - average) > last_digit + abs(average) * _OF_A_DOUBLE:
            yield AVERAGE, "avg_px", show(_SHOWN.divide(average.numerator, average.denominator))


def _occasion(report: Message) -> str:
    kind = report["exec_type"]
    if kind == "trade":
        return f"The report that {report['id']} traded {report['last_qty']} at {report['last_px']}"
    if kind in ("pending", "status", "other"):
        return f"A report on {report['id']}"
    return f"The report that {report['id']} was {'accepted' if kind == 'new' else kind}"


class Reports:
    """One for each reset."""

    def __init__(self) -> None:
        self._orders: dict[str, _Order | None] = {}  # None where two live orders have had one id

    def follow(self, request: Message, reply: Message) -> list[Mismatch]:
        """All that is wrong with a reply's reports."""
        answers = {each["event"] for each in reply.get("events", ()) if each.get("id") == request.get("id")}
        try:
            arriving = self._enter(request, reply)
            revised = _number(request["quantity"]) if "revised" in answers and "quantity" in request else None
        except (ArithmeticError, TypeError, ValueError):  # its size is no number, and others judge that
            self._orders[str(request.get("id"))] = None
            return []
        found = []
        for report in reply["reports"]:
            name, kind = report["id"], report["exec_type"]
            if (order := arriving.get(name) or self._orders.get(name)) is None:
                continue
            if kind == "rejected" and name not in arriving:  # it may describe the order whose id was used again
                continue
            if revised is not None and name == request["id"] and kind in ("replaced", "trade"):
                order.open, order.prevented, revised = revised, 0, None
            found += self._judge(order, report)
        return found

    def _enter(self, request: Message, reply: Message) -> dict[str, _Order]:
        """The request's own orders, taken or not."""
        accepted = {each["id"] for each in reply.get("events", ()) if each["event"] == "accepted"}
        arriving = {}
        for terms in orders_in(request):
            name, lots = terms["id"], _number(terms["quantity"]) if "quantity" in terms else None
            order, earlier = _Order(terms["side"], terms["symbol"], lots), self._orders.get(name)
            if name not in self._orders or (name in accepted and earlier is not None and not earlier.is_live):
                arriving[name] = order
            if name in accepted:
                self._orders[name] = arriving.get(name)
        return arriving

    def _judge(self, order: _Order, report: Message) -> list[Mismatch]:
        kind, had_ended = report["exec_type"], order.has_ended
        order.take(report)
        statuses = order.statuses(kind)
        status = report.get("ord_status", statuses[0])
        order.has_ended |= kind == "rejected" or kind in ENDED or (status in ENDED and status in statuses)
        wrong = [*_wrong_identity(order, report), *_wrong_sums(order, report)]
        if kind == "rejected":  # what was asked for may have been no size at all
            wrong = [each for each in wrong if each[1] not in ("order_qty", "leaves_qty")]
        if status not in statuses:
            wrong.append((STATUS, "ord_status", statuses[0]))
        if kind not in ("status", "rejected") and (exec_id := report.get("exec_id")):
            wrong += [(EXEC_ID, "exec_id", "one that no earlier report on it had")] * (exec_id in order.exec_ids)
            order.exec_ids.add(exec_id)
        found = [
            Mismatch(f"{_occasion(report)} gives {FIELDS[name]} as {report[name]}, not {wanted}.", None, clause)
            for clause, name, wanted in wrong
        ]
        found += [
            Mismatch("{} gives {field} as {given}, not {wanted}.".format(_occasion(report), **each), None, ORDER)
            for each in report.get("misstates", ())
        ]
        if had_ended and kind in ("trade", "replaced"):
            found.insert(0, Mismatch(f"{_occasion(report)} came after the one that ended it.", None, STATUS))
        return found
