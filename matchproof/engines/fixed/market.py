"""A real market standing in for a scenario's, for as long as nothing that differs between them could show."""

from collections import Counter

from matchproof.engines.fixed.prices import Prices
from matchproof.errors import Unsupported
from matchproof.protocol.engine import Message
from matchproof.protocol.placed import Placed, PlacedOrders
from matchproof.protocol.values import read_price, read_quantity
from matchproof.rulebook.contracts import ICEBERGS_FROM
from matchproof.rulebook.terms import CORE_TYPES
from matchproof.rulebook.venue import Venue

_NUMBERS = ("tick", "exponent", "threshold", "cap", "maker_share", "split_minimum")


class Market:
    def __init__(self, wanted: Venue, real: Venue, may_move: bool) -> None:
        self.wanted, self.real = wanted, real
        self.prices = Prices(wanted.figures.tick, real, may_move)
        self.orders = PlacedOrders()  # at the scenario's prices, by the ids that the engine knows
        self._may_have_priority: set[str] = set()  # in the real market, where the scenario's has none
        self._unwanted_threshold = real.figures.threshold if wanted.figures.threshold is None else None

    @property
    def differences(self) -> int:
        return sum(getattr(self.wanted.figures, name) != getattr(self.real.figures, name) for name in _NUMBERS)

    def check_terms(self, request: Message) -> None:
        """Raise Unsupported for a submit or a revise that the real market would rightly treat in another way."""
        wanted, real, symbol = self.wanted, self.real, self.real.symbol
        if request.get("type", "limit") not in CORE_TYPES:
            raise Unsupported("only limit and market orders are free of the clock and of earlier trades")
        if real.most_lots is not None and read_quantity(request.get("quantity", "0")) > real.most_lots:
            raise Unsupported(f"{symbol} takes no order above {real.most_lots} lots")
        policy_differs = (wanted.day < ICEBERGS_FROM) != (real.day < ICEBERGS_FROM)
        if "visible" in request and real.contract.has_iceberg_policy and policy_differs:
            raise Unsupported(f"the rule on icebergs on {real.day} is not the scenario's")
        if request.get("split_the_spread") and wanted.figures.split_minimum != real.figures.split_minimum:
            raise Unsupported(f"the minimum split size of {symbol} on {real.day} is not the scenario's")
        if request.get("market_maker") and wanted.figures.maker_share != real.figures.maker_share:
            raise Unsupported(f"the market makers' share in {symbol} is not the scenario's")

    def check_shown(self, price: str) -> None:
        """A post-only order may slide by a real tick, to a price that the scenario's market does not have."""
        wanted, real = self.wanted.figures, self.real.figures
        if "post_only" in self.orders.fields and wanted.tick != real.tick and not wanted.is_on_tick(read_price(price)):
            raise Unsupported(f"a post-only order slid by the tick of {self.real.symbol}, which is not the scenario's")

    def check_arrival(self, arriving: Placed) -> None:
        """Another exponent, or a priority order, shows only where an order meets a queue of several."""
        exponents_differ = self.wanted.figures.exponent != self.real.figures.exponent
        if not exponents_differ and self._unwanted_threshold is None:
            return
        met = {
            name: each.price
            for name, each in self.orders.resting()
            if each.side != arriving.side and each.price is not None and arriving.reaches(each.price)
        }
        queues = Counter(met.values())
        shared = {name for name, price in met.items() if queues[price] > 1}
        if shared and exponents_differ:
            raise Unsupported(
                f"the scenario shares with an exponent of {self.wanted.figures.exponent}, "
                f"and {self.real.symbol} has {self.real.figures.exponent} on {self.real.day}"
            )
        if shared & self._may_have_priority:
            raise Unsupported(
                f"the scenario has no priority order, and the collar of {self.real.symbol} would make one"
            )

    def note_priority(self, name: str, order: Placed, request: Message) -> None:
        """Note whether an order could earn it under any reading. A new, plain one behind or beside another cannot."""
        if self._unwanted_threshold is None or order.remaining < self._unwanted_threshold:
            return
        resting, plain = self.orders.resting(), request["op"] == "submit" and "visible" not in request
        plain = plain and self.orders.fields.isdisjoint(("hidden", "all_or_none"))  # these may set no best price
        price = order.price
        if not (plain and price is not None and any(o.side == order.side and o.reaches(price) for _, o in resting)):
            self._may_have_priority.add(name)
