"""The ledger of the suite's own orders. It also passes on each execution report, for `protocol.reports` to judge."""

from collections import defaultdict
from decimal import Decimal

from matchproof.engines.fix.echoes import Echo
from matchproof.engines.fix.ledger import Ledger
from matchproof.engines.fix.message import FixMessage, as_text
from matchproof.engines.fix.names import Exec, Kind, Tag, tag_name
from matchproof.engines.fix.orders import OrderState
from matchproof.engines.fix.settings import FixSettings
from matchproof.engines.fix.shaping import differences, symbol_in
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT

_EXEC_TYPES = {
    "0": "new",
    **dict.fromkeys("12F", "trade"),
    **dict.fromkeys("3C", "expired"),
    "4": "cancelled",
    "5": "replaced",
    **dict.fromkeys("6AE", "pending"),
    "8": "rejected",
    "D": "restated",
    "I": "status",
}
_STATUSES = {
    "0": "new",
    "1": "partially-filled",
    "2": "filled",
    "3": "done-for-day",
    "4": "cancelled",
    "5": "replaced",
    "6": "pending-cancel",
    "7": "stopped",
    "8": "rejected",
    "9": "suspended",
    "A": "pending-new",
    "B": "calculated",
    "C": "expired",
    "E": "pending-replace",
}
_SIDES = {**dict.fromkeys("13", "buy"), **dict.fromkeys("2456", "sell")}  # with the short sales and the like
_FIGURES = {"order_qty": Tag.OrderQty, "cum_qty": Tag.CumQty, "leaves_qty": Tag.LeavesQty, "avg_px": Tag.AvgPx}


class OwnOrders(Ledger):
    def __init__(self, settings: FixSettings) -> None:
        super().__init__(settings.dialect)
        self.settings = settings
        self._reports: list[Message] = []
        self._by_legs: set[str] = set()  # orders whose reports count legs, not lots of their own
        self._echoes: dict[str, Echo | None] = {}
        self._live: dict[tuple[str, str], dict[int, OrderState]] = defaultdict(dict)  # by symbol and side

    def take_reports(self) -> list[Message]:
        reports, self._reports = self._reports, []
        return reports

    def live_orders(self) -> list[OrderState]:
        return [order for symbol, side in list(self._live) for order in self._live_in(symbol, side)]

    def _live_in(self, symbol: str, side: str) -> list[OrderState]:
        live = self._live[symbol, side] = {
            key: each for key, each in self._live[symbol, side].items() if each.leaves > 0
        }
        return list(live.values())

    def _hold(self, order: OrderState) -> None:
        super()._hold(order)
        self._live[order.terms["symbol"], order.terms["side"]][id(order)] = order

    def _filled_after(self, order: OrderState, message: FixMessage, lots: Decimal) -> Decimal:
        """Every fill has been seen, so a wrong CumQty need not spoil the next replace or cancel."""
        is_by_legs = order.id in self._by_legs or message.get(Tag.MultiLegReportingType, "1") != "1"
        return super()._filled_after(order, message, lots) if is_by_legs else EXACT.add(order.filled, lots)

    def could_trade(self, order: OrderState) -> bool:
        """Whether the reports so far leave it crossing another of the suite's orders."""
        terms, is_bid = order.terms, order.terms["side"] == "buy"
        if order.leaves <= 0 or order.may_be_waiting:
            return False
        others = self._live_in(terms["symbol"], "sell" if is_bid else "buy")
        prices = [Decimal(each.terms["price"]) for each in others if "price" in each.terms and not each.may_be_waiting]
        if not prices or "price" not in terms:
            return bool(prices)
        return Decimal(terms["price"]) >= min(prices) if is_bid else Decimal(terms["price"]) <= max(prices)

    def received(self, message: FixMessage) -> list[Message]:
        if message.kind != Kind.ExecutionReport:
            return super().received(message)
        is_repeat = self._is_seen(message) and (message.flag(Tag.PossResend) or message.flag(Tag.PossDupFlag))
        request, before = self._requests.get(self._ours_in(message)), self._named_in(message)
        if message.get(Tag.MultiLegReportingType) == "2" and self.settings.instruments:
            leg = symbol_in(self.settings, message)
            message = FixMessage([(Tag.Symbol, leg), *message.fields])
        revisions = [each for each in self._requests.values() if each["op"] == "revise"]
        cited = self._ours_in(message) if request is not None else ""
        events = super().received(message)
        is_entry = request is not None and request["op"] not in ("cancel", "revise")
        is_rejection = message.get(Tag.ExecType) == Exec.Rejected
        order = None if is_entry else before or self._named_in(message)
        terms = request if is_entry else order and order.terms
        if terms and not is_repeat and not (is_rejection and request is not None and not is_entry):
            if is_entry and not is_rejection:
                self._echoes[terms["id"]] = None if terms["id"] in self._twins else Echo.of(terms)
            if echo := self._echoes.get(terms["id"]):
                echo.cl_ord_ids.add(cited)
            new_price = next((each.get("price") for each in revisions if each["id"] == terms["id"]), None)
            self._pass_on(message, terms, new_price)
        return events

    def _pass_on(self, message: FixMessage, terms: Message, new_price: str | None) -> None:
        if message.get(Tag.MultiLegReportingType, "1") != "1":
            self._by_legs.add(terms["id"])
        if terms["id"] in self._by_legs:
            return
        kind = "status" if message.get(Tag.ExecTransType) == "3" else _EXEC_TYPES.get(message[Tag.ExecType], "other")
        figures = _FIGURES | ({"last_qty": Tag.LastQty, "last_px": Tag.LastPx} if kind == "trade" else {})
        other = differences(self.settings, terms["symbol"], message)
        words = {
            "ord_status": _STATUSES.get(status := message.get(Tag.OrdStatus), status),
            "side": _SIDES.get(side := message.get(Tag.Side), side),
            "symbol": ", ".join(f"{said} in {tag_name(tag)}" for tag, said in other) or terms["symbol"],
            "exec_id": message.get(Tag.ExecID),
        }
        report: Message = {"id": terms["id"], "exec_type": kind}
        report |= {name: as_text(text)[:200] for name, text in words.items() if text}
        report |= {name: message.decimal(tag) for name, tag in figures.items() if message.get(tag)}
        if kind == "replaced" and self.dialect.replaces_open_size:
            report["open_size"] = True
        if kind == "restated":  # the venue may have changed anything
            self._echoes.pop(terms["id"], None)
        elif (echo := self._echoes.get(terms["id"])) and (wrong := echo.differences(message, kind, new_price)):
            report["misstates"] = wrong
        self._reports.append(report)
