"""Mistakes in execution reports, from an engine that matches soundly."""

from collections.abc import Callable
from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.selftest.faults.fault import Fault, on_reply

Slip = Callable[[Message, Message], Message]  # from a request and a report, the fields that are wrong


def fault(name: str, clause: str, kinds: str, says: str, slip: Slip) -> Fault:
    def rewrite(request: Message, reply: Message) -> Message:
        if "reports" not in reply:
            return reply
        told = [each | slip(request, each) if each["exec_type"] in kinds else each for each in reply["reports"]]
        return reply | {"reports": told}

    return Fault(f"fix-{name}", f"FIX-{clause}", says, on_reply(rewrite))


def before_the_fill(name: str, sign: int) -> Slip:
    return lambda _, report: {name: f"{Decimal(report[name]) + sign * Decimal(report['last_qty']):f}"}


def copied(name: str, source: str) -> Slip:
    return lambda _, report: {name: report[source]}


def always(name: str, value: str) -> Slip:
    return lambda *_: {name: value}


FAULTS = [
    fault(
        "aggressors-side",
        "order",
        "trade",
        "puts the aggressor's Side on both fills",
        lambda request, report: {"side": request.get("side", report["side"])},
    ),
    fault("other-symbol", "order", "trade", "puts another Symbol on fills", always("symbol", "OTHER")),
    fault("fill-as-size", "order", "trade", "gives a fill's size as OrderQty", copied("order_qty", "last_qty")),
    fault("open-as-size", "order", "replaced", "gives the open size as OrderQty", copied("order_qty", "leaves_qty")),
    fault("cum-last", "cum", "trade", "gives the latest fill as CumQty", copied("cum_qty", "last_qty")),
    fault("cum-stale", "cum", "trade", "leaves the fill in hand out of CumQty", before_the_fill("cum_qty", -1)),
    fault("cum-cancel", "cum", "cancelled", "gives a cancelled order a CumQty of 0", always("cum_qty", "0")),
    fault("leaves-stale", "leaves", "trade", "gives LeavesQty from before the fill", before_the_fill("leaves_qty", 1)),
    fault("leaves-new", "leaves", "new", "gives a new order a LeavesQty of 0", always("leaves_qty", "0")),
    fault("leaves-total", "leaves", "replaced", "counts old fills in LeavesQty", copied("leaves_qty", "order_qty")),
    fault("leaves-cancel", "leaves", "cancelled", "leaves all of a cancelled order", copied("leaves_qty", "order_qty")),
    fault("status-new", "status", "trade", "gives fills an OrdStatus of New", always("ord_status", "new")),
    fault("status-filled", "status", "trade", "calls an order Filled at each fill", always("ord_status", "filled")),
    fault("status-partly", "status", "trade", "never calls an order Filled", always("ord_status", "partially-filled")),
    fault("status-cancel", "status", "cancelled", "calls a cancelled order Filled", always("ord_status", "filled")),
    fault("average-last", "average", "trade", "gives the latest price as AvgPx", copied("avg_px", "last_px")),
    fault("exec-id-order", "exec-id", "trade", "uses one ExecID for all an order's fills", copied("exec_id", "id")),
]
