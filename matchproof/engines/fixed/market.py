"""A real market standing in for a scenario's, for as long as nothing that differs between them could show."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from matchproof.engines.fixed.prices import Prices
from matchproof.errors import Unsupported
from matchproof.protocol.engine import Message
from matchproof.protocol.values import Quantity, read_quantity
from matchproof.rulebook.venue import Venue

ICEBERGS_FROM = date(2013, 7, 29)  # RQ-1.1-date
_FIELDS = {"op", "id", "symbol", "side", "price", "quantity", "type", "time_in_force", "visible", "split_the_spread"}
_FIELDS |= {"trader", "market_maker", "user_id", "account", "cti", "origin"}


@dataclass
class Order:
    """One of the suite's orders that may be resting, at the scenario's price."""

    side: str
    price: Decimal | None
    remaining: Quantity
    may_have_priority: bool = False  # in the real market, where the scenario's has none

    def reaches(self, price: Decimal) -> bool:
        """Whether this order's own price is that one, or a keener one."""
        return self.price is None or (self.price >= price if self.side == "buy" else self.price <= price)


class Market:
    def __init__(self, wanted: Venue, real: Venue, may_move: bool) -> None:
        self.wanted, self.real = wanted, real
        self.prices = Prices(wanted.figures.tick, real, may_move)
        self.orders: dict[str, Order] = {}  # by the id that the engine knows
        self._unwanted_threshold = real.figures.threshold if wanted.figures.threshold is None else None

    @property
    def differences(self) -> int:
        return sum(value != vars(self.real.figures)[field] for field, value in vars(self.wanted.figures).items())

    def check_terms(self, request: Message) -> None:
        """Raise Unsupported for a submit or a revise that the real market would rightly treat in another way."""
        wanted, real, symbol = self.wanted, self.real, self.real.symbol
        if request.keys() - _FIELDS or request.get("type", "limit") not in ("limit", "market"):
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

    def check_arrival(self, arriving: Order) -> None:
        """Another exponent, or a priority order, shows only where an order meets a queue of several."""
        exponents_differ = self.wanted.figures.exponent != self.real.figures.exponent
        if not exponents_differ and self._unwanted_threshold is None:
            return
        met = [
            each
            for each in self.orders.values()
            if each.side != arriving.side and each.price is not None and arriving.reaches(each.price)
        ]
        queues = Counter(each.price for each in met)
        shared = [each for each in met if queues[each.price] > 1]
        if shared and exponents_differ:
            raise Unsupported(
                f"the scenario shares with an exponent of {self.wanted.figures.exponent}, "
                f"and {self.real.symbol} has {self.real.figures.exponent} on {self.real.day}"
            )
        if any(each.may_have_priority for each in shared):
            raise Unsupported(
                f"the scenario has no priority order, and the collar of {self.real.symbol} would make one"
            )

    def could_earn_priority(self, order: Order, request: Message) -> bool:
        """Under any reading. Only a new, plain order behind or beside another surely cannot."""
        if self._unwanted_threshold is None or order.remaining < self._unwanted_threshold:
            return False
        if request["op"] == "revise" or "visible" in request or order.price is None:
            return True
        return not any(each.side == order.side and each.reaches(order.price) for each in self.orders.values())
