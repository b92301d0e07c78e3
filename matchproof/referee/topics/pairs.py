"""One cancels the other (ORD-oco)."""

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import read_price, read_quantity, show
from matchproof.referee.model import Book, Order
from matchproof.referee.orders import OrderLaws
from matchproof.referee.topic import Topic
from matchproof.rulebook.common_terms import STOP_TYPES
from matchproof.rulebook.house_rules import PAIRS

CLAUSE = "ORD-oco"


def _is_let_go(order: Order, request: Message) -> bool:
    return request["op"] in ("call", "uncross") and bool(order.post_only or order.all_or_none or order.peg)


class Pairs(Topic):
    woken_by = frozenset({"oco"})

    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        self._groups: dict[tuple[Book, str], list[str]] = {}  # the ids of each name's live orders
        self._spent: set[str] = set()  # those that have acted, and go on alone
        self._stops: set[str] = set()  # those that waited when the request in hand came

    def _others(self, request: Message, book: Book) -> list[Order]:
        live = filter(None, map(self.bench.live, self._groups.get((book, request["oco"]), ())))
        return [each for each in live if each.oco == request["oco"]]

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        """A third order, two limit orders on one side, or a pair that crosses itself."""
        if request["op"] == "revise":
            order = self.bench.follower.resting.get(request["id"])
            if order is None or order.oco is None or "price" not in request:
                return False
            reach = book.within_reach(Order("", book, order.side, read_price(request["price"]), 0))
            return any(each.oco == order.oco for each in reach)
        if "oco" not in request or not (others := self._others(request, book)):
            return False
        first = others[0]
        if len(others) > 1 or first.id in self._spent or book.in_call:
            return True
        if book.figures.contract.rule(PAIRS):
            is_matched = (first.side, first.remaining) == (request["side"], read_quantity(request.get("quantity", "0")))
            return not is_matched or first.is_stop == (request.get("type") in STOP_TYPES)
        if first.is_stop or request.get("type") in STOP_TYPES:
            return False
        return first.side == request["side"] or "price" not in request or first.accepts(read_price(request["price"]))

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        bench, outcome, name = self.bench, Outcome.of(events), request.get("id", "")
        self._stops = {each for group in self._groups.values() for each in group if self._waits(each)}
        book = bench.books.get(request.get("symbol", ""))
        if request["op"] == "submit" and "oco" in request and book and name not in outcome.rejected:
            is_killed = name in outcome.cancelled and not outcome.fills and len(outcome.cancelled) == 1
            if not is_killed:  # that is as good as a refusal
                book.lost |= self.excuses_refusal(request, book)
                self._groups[book, request["oco"]] = [*(each.id for each in self._others(request, book)), name]
                self._spent.discard(name)
                self._stops |= {name} if request.get("type") in STOP_TYPES else set()
        if request["op"] == "revise" and name not in outcome.rejected and (order := bench.live(name)):
            order.book.lost |= self.excuses_refusal(request, order.book)
        traded = {each for key in outcome.fills for each in key[:2]}
        expired = {each["id"] for each in events if each["event"] == "expired"}
        acted = traded | expired | ({name} & outcome.cancelled.keys())
        for (book, _), group in self._groups.items():
            if len(group) == 2 and not (acted | outcome.cancelled.keys()).isdisjoint(group):
                if other := self._follow(book, group, acted, outcome, request):
                    events = [each for each in events if (each["event"], each.get("id")) != ("cancelled", other)]
                if traded.issuperset(group):
                    bench.fault(book, CLAUSE, f"{' and '.join(group)} are a pair, but both traded.")
            self._spent |= traded.intersection(group)
        return events

    def _waits(self, name: str) -> bool:
        return name in self.bench.held and self.bench.held[name].is_stop

    def _cause(self, book: Book, group: list[str], acted: set[str], outcome: Outcome, request: Message) -> str:
        """Which of a pair went first. One that neither traded nor was asked to go was prevented, or is a stop."""
        if first := next((each for each in group if each in acted), None):
            return first
        subject = self.bench.live(request.get("id", ""))
        preventing = {each.trader for each in (*self.bench.held.values(), subject) if each and each.self_trade}
        preventing |= {request.get("trader")} if "self_trade" in request else set()
        resting = filter(None, map(self.bench.follower.resting.get, group))
        prevented = [each.id for each in resting if each.id in outcome.cancelled and each.trader in preventing]
        stops = [each for each in group if each in self._stops]
        are_both_cancelled = outcome.cancelled.keys() >= set(group)
        causes = [*prevented, *stops] if are_both_cancelled else [s for s in stops if s not in outcome.cancelled]
        if are_both_cancelled and len(causes) > 1 and (outcome.fills or not prevented or len(prevented) > 1):
            book.lost = True
        return next(iter(causes), None) or next(each for each in group if each in outcome.cancelled)

    def _follow(self, book: Book, group: list[str], acted: set[str], outcome: Outcome, request: Message) -> str | None:
        """Returns the order that was cancelled for the other's sake."""
        bench, cause = self.bench, self._cause(book, group, acted, outcome, request)
        name = next(each for each in group if each != cause)
        if cause in self._stops and cause not in acted:
            bench.gone_off.add(cause)
        book.lost |= request["op"] == "uncross" and acted.issuperset(group)
        book.lost |= name == request.get("id") and name not in acted
        book.lost |= name in outcome.reduced  # prevention came to it first
        if cause not in acted:  # a following peg may have had no price, and an auction may have let an order go
            may_go = (e for e in map(bench.live, group) if e and (e.peg == "following" or _is_let_go(e, request)))
            book.lost |= any(each.id in outcome.cancelled for each in may_go)
        if (other := bench.live(name)) is None or name in acted:
            return None
        if outcome.cancelled.get(name) != other.remaining:
            got = show(outcome.cancelled.get(name, 0))
            message = f"{cause} has acted, so {show(other.remaining)} lots of {name} should be cancelled; {got} were."
            bench.fault(book, CLAUSE, message)
        bench.end(other)
        bench.reached["pair"] += 1
        return name

    def conclude(self, request: Message, reply: Message) -> None:
        bench = self.bench
        for (book, label), group in list(self._groups.items()):
            live = [each for each in group if (order := bench.live(each)) and order.oco == label]
            gone_off = [each for each in live if each in self._stops and not self._waits(each)]
            if gone_off and len(live) > 1:
                bench.fault(book, CLAUSE, f"{gone_off[0]} has gone off, so the other of its pair should be cancelled.")
            self._spent = (self._spent | set(gone_off)) - (set(group) - set(live))
            if live:
                self._groups[book, label] = live
            else:
                del self._groups[book, label]
