"""A request that met self-trade prevention and names no mode, put as it was in effect."""

from collections.abc import Callable

from matchproof.audit import order_types, reasons
from matchproof.audit.auditor import Auditor
from matchproof.audit.causes import arriving_order
from matchproof.audit.groups import ANSWERS, Group, request_of
from matchproof.audit.prevention import PREVENTED, Cancel, Prevention
from matchproof.protocol.values import read_quantity, show


class InEffect:
    """`observe` is given what is taken to have come before the request."""

    def __init__(self, auditor: Auditor, observe: Callable[[Group], None]) -> None:
        self._auditor, self._observe = auditor, observe
        self.with_modes: set[str] = set()  # symbols in which an order has named its mode
        self._has_prevention = False  # the log has shown some sign of it

    def rewrite(self, group: Group) -> None:
        request, bench = group.request, self._auditor.bench
        if request["op"] not in ANSWERS or not order_types.FIELDS.isdisjoint(request) or request.get("type") == "other":
            return
        if request["symbol"] not in self.with_modes:
            self._follow_decrements(group)
        request, market = group.request, self._auditor.market_of(request["symbol"])
        if market is None or (order := arriving_order(request, market.book, bench, [])) is None or order.self_trade:
            return
        ends = [each for each in group.changes if each.ends and (each.event["event"] == "cancelled" or each.cause)]
        cancels = [Cancel(each.event["id"], each.cause, each.stamp) for each in ends]
        is_immediate = group.ending is not None or group.is_immediate
        cancels += [Cancel(order.id, group.ending_cause)] * is_immediate
        may_be_guessed = self._has_prevention or not is_immediate
        found = Prevention(order, group.events, group.stamp, bench).explain(cancels, may_be_guessed)
        self._has_prevention |= any(each.cause == PREVENTED for each in cancels)
        self._has_prevention |= found.is_possible and not is_immediate and market.book.figures.by_time
        group.excuse = group.excuse or reasons.PREVENTED * found.is_possible
        for change in (each for each in ends if each.event["id"] in found.first):
            self._observe(request_of([change._replace(event=change.event | {"event": "cancelled"})], request["symbol"]))
        gone = found.first | ({order.id} if found.traded is not None else set())
        group.changes = [each for each in group.changes if not (each.ends and each.event["id"] in gone)]
        if found.traded:
            kept = {name: value for name, value in request.items() if name != "time_in_force"}
            group.request, group.ending = kept | {"quantity": show(found.traded)}, None
        elif found.traded is not None and request["op"] == "revise":
            group.request, group.events = {"op": "cancel", "id": order.id, "symbol": request["symbol"]}, []
            group.ending = {"event": "cancelled", "id": order.id}
        elif found.traded is not None:
            self._auditor.tally.checked += 1
            group.request, group.events, group.ending = {"op": "unprompted", "symbol": request["symbol"]}, [], None

    def _follow_decrements(self, group: Group) -> None:
        """A resting order was so much smaller before the arriving one came, or the arriving one was."""
        reductions = [each for each in group.changes if each.event["event"] == "reduced"]
        for change in reductions:
            name, request = change.event["id"], group.request
            order = self._auditor.bench.live(name)
            is_own = name == request["id"] and "quantity" in request
            had = read_quantity(request["quantity"]) if is_own else order.remaining if order else 0
            if (left := had - read_quantity(change.event["quantity"])) <= 0:
                ending = change._replace(event={"event": "cancelled", "id": name})
                group.changes[group.changes.index(change)] = ending
                continue
            group.changes.remove(change)
            if name == request["id"]:
                group.request = request | {"quantity": show(left)}
            else:
                smaller = {"op": "revise", "id": name, "symbol": request["symbol"], "quantity": show(left)}
                self._observe(Group(change.line, change.line, smaller, [{"event": "revised", "id": name}]))
        if reductions:
            group.changes = [each._replace(cause=each.cause or PREVENTED) for each in group.changes]
            group.ending_cause = group.ending_cause or PREVENTED
