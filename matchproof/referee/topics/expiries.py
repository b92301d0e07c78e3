"""Orders that are good till a given time (ORD-gtd)."""

from datetime import datetime

from matchproof.protocol.engine import Message
from matchproof.protocol.values import read_quantity, show, show_time
from matchproof.referee.model import Book, Order
from matchproof.referee.topic import Topic
from matchproof.referee.topics.timetable import has_timetable

CLAUSE = "ORD-gtd"


class Expiries(Topic):
    woken_by = frozenset({"expires"})

    def _is_due(self, request: Message) -> bool:
        return "expires" in request and datetime.fromisoformat(request["expires"]) <= self.bench.now

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        return self._is_due(request)

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        if request["op"] == "submit" and self._is_due(request):
            ends = any(each["event"] in ("expired", "cancelled") and each["id"] == request["id"] for each in events)
            is_all = all(each.get("id") == request["id"] for each in events if each["event"] in ("trade", "cancelled"))
            return [{"event": "rejected", "id": request["id"], "reason": "it expired"}] if ends and is_all else events
        if request["op"] != "advance":
            return events
        moment, endings = datetime.fromisoformat(request["time"]), ("expired", "cancelled")
        told = {each["id"]: each for each in events if each["event"] in endings and read_quantity(each["quantity"])}
        dated = [each for each in (*self.bench.follower.resting.values(), *self.bench.held.values()) if each.expires]
        has_trades = any(each["event"] == "trade" for each in events)
        settled = [told.get(order.id) for order in dated if self._judge(order, told.get(order.id), moment, has_trades)]
        return [each for each in events if each not in settled]

    def _judge(self, order: Order, told: Message | None, moment: datetime, has_trades: bool) -> bool:
        """Returns whether the order has ended."""
        assert order.expires is not None
        bench, name, expires = self.bench, order.id, show_time(order.expires)
        if order.expires > moment and (told is None or has_timetable(order.book.figures.contract)):
            return False  # its month may have ended, which is for the laws of sessions
        if order.expires > moment and told and told["event"] == "cancelled" and order.peg == "following":
            return False  # the price that it follows may have gone, which is for the laws of pegs
        order.book.lost |= has_trades  # it may have traded at an opening first
        if told is None:
            if order.expires < moment:
                bench.fault(
                    order.book, CLAUSE, f"{name} is good till {expires}, but had not expired by {show_time(moment)}."
                )
            return False
        if order.expires > moment:
            bench.fault(order.book, CLAUSE, f"{name} is good till {expires}, but ended by {show_time(moment)}.")
        elif told["event"] != "expired" or read_quantity(told["quantity"]) != order.remaining:
            wanted = f"expired with {show(order.remaining)} lots"
            bench.fault(order.book, CLAUSE, f"{name} should be {wanted}, not {told['event']} with {told['quantity']}.")
        bench.end(order)
        bench.reached["dated expiry"] += 1
        return True

    def conclude(self, request: Message, reply: Message) -> None:
        if request["op"] == "advance":
            self.bench.now = datetime.fromisoformat(request["time"])
