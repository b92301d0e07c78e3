"""The queues that a request touches, before and after the referee follows it."""

from collections.abc import Mapping

from matchproof.audit.findings import Finding
from matchproof.audit.market import Market
from matchproof.protocol.engine import Message
from matchproof.protocol.values import read_price
from matchproof.referee.bench import Bench
from matchproof.referee.model import Order


class Drawing:
    def __init__(self, market: Market, request: Message, involved: Mapping[str, Order], bench: Bench) -> None:
        subject = bench.live(request.get("id", ""))
        orders = [each for each in (*involved.values(), subject) if each and each.book is market.book]
        side = subject.side if subject else request.get("side")
        self._market, self._names = market, list(dict.fromkeys([*involved, request.get("id", "")]))
        self._places = [(side, read_price(request["price"]))] if side and "price" in request else []
        self._places += [(each.side, each.price) for each in orders if each.price is not None]
        self._before = market.ladder(self._places, self._names)

    def add_to(self, finding: Finding) -> None:
        in_table = [row[0] for row in finding.comparison.rows if row[-1]] if finding.comparison else []
        finding.orders = [*self._names, *in_table]
        finding.before, finding.after = self._before, self._market.ladder(self._places, self._names)
