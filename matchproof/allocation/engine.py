"""The least of an order book, around a user's allocation function. It shares no lots itself."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial

from matchproof import __version__
from matchproof.allocation.calling import AllocationFunction, BadAllocation, fills_from
from matchproof.protocol.engine import PROTOCOL_VERSION, Engine, Message
from matchproof.protocol.values import show
from matchproof.rulebook.venue import Venue
from matchproof.runner.allocation_scope import Rule, rule_named

Queue = dict[str, int]  # each order's lots, earliest first
_FACING = {"buy": "sell", "sell": "buy"}


class AllocationEngine:
    def __init__(self, function: AllocationFunction, rule: Rule) -> None:
        self._function, self._rule = function, rule
        self._sides: dict[str, dict[Decimal, Queue]] = {"buy": {}, "sell": {}}

    def handle(self, request: Message) -> Message:
        answers = {
            "hello": self._hello,
            "reset": self._reset,
            "submit": self._submit,
            "cancel": self._cancel,
            "book": self._book,
        }
        if request["op"] not in answers:
            return {"unsupported": f"an allocation function has no part in {request['op']}"}
        try:
            return answers[request["op"]](request)
        except BadAllocation as error:
            return {"error": str(error)}

    def _hello(self, request: Message) -> Message:
        name = f"{getattr(self._function, '__name__', 'a function')}, in Matchproof's own book"
        capabilities = [self._rule.algorithm, self._rule.capability]
        return {"protocol": PROTOCOL_VERSION, "name": name, "version": __version__, "capabilities": capabilities}

    def _reset(self, request: Message) -> Message:
        if request["instruments"][1:] or not self._rule.governs(Venue.of(request).figures):
            return {"unsupported": f"the function is for one market, shared by {self._rule.name} alone"}
        self._sides = {"buy": {}, "sell": {}}
        return {"events": []}

    def _best_first(self, side: str) -> Iterator[tuple[Decimal, Queue]]:
        levels = self._sides[side]
        return ((price, levels[price]) for price in sorted(levels, reverse=side == "buy") if levels[price])

    def _submit(self, request: Message) -> Message:
        name, side, limit, left = request["id"], request["side"], Decimal(request["price"]), int(request["quantity"])
        events: list[Message] = [{"event": "accepted", "id": name}]
        for price, queue in self._best_first(_FACING[side]):
            if not left or (price > limit if side == "buy" else price < limit):
                break
            fills = fills_from(self._function, list(queue.values()), min(left, sum(queue.values())))
            for other, lots in zip(list(queue), fills, strict=True):
                if lots:
                    parties = {side: name, _FACING[side]: other}
                    events.append({"event": "trade", **parties, "price": show(price), "quantity": str(lots)})
                    left -= lots
                    queue[other] -= lots
                    if not queue[other]:
                        del queue[other]
        if left:
            self._sides[side].setdefault(limit, {})[name] = left
        return {"events": events}

    def _cancel(self, request: Message) -> Message:
        name = request["id"]
        for queue in (queue for levels in self._sides.values() for queue in levels.values() if name in queue):
            return {"events": [{"event": "cancelled", "id": name, "quantity": str(queue.pop(name))}]}
        return {"events": [{"event": "rejected", "id": name, "reason": "it is not resting"}]}

    def _book(self, request: Message) -> Message:
        return {
            title: [
                {"id": name, "price": show(price), "quantity": str(lots)}
                for price, queue in self._best_first(side)
                for name, lots in queue.items()
            ]
            for title, side in (("bids", "buy"), ("offers", "sell"))
        }


def allocation_factory(function: AllocationFunction, rule: str) -> Callable[[], Engine]:
    """A factory for `--engine python:MODULE:FACTORY`. A run counts only the clauses that the function decides."""
    return partial(AllocationEngine, function, rule_named(rule))
