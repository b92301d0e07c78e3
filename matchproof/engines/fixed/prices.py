"""A scenario's prices in a real market: as written where they can be, else moved there tick for tick."""

from decimal import Context, Decimal

from matchproof.errors import Unsupported
from matchproof.protocol.values import EXACT, show
from matchproof.rulebook.venue import Venue

_SHORT = Context(prec=40)  # a price that the engine made up may not divide by the tick


class Prices:
    """The first price decides. Moving keeps the order of prices, their distance in ticks and which are off the tick."""

    def __init__(self, tick: Decimal, venue: Venue, may_move: bool) -> None:
        self._tick, self._venue, self._may_move = tick, venue, may_move
        self._origin: Decimal | None = None  # the scenario's price that stands at the venue's middle, once moved
        self._spellings: dict[Decimal, str] = {}

    def _choose(self, first: Decimal) -> None:
        fits = not EXACT.remainder(self._tick, self._venue.figures.tick) and self._venue.within_band(first)
        if self._may_move and not fits:
            self._origin = EXACT.multiply(EXACT.divide_int(first, self._tick), self._tick)

    def _is_about_the_number(self, price: Decimal, text: str) -> bool:
        """Zero, a second spelling or a step from 99 to 100 tests how an engine reads prices, which moving loses."""
        first = next(iter(self._spellings))
        return price <= 0 or self._spellings[price] != text or price.adjusted() != first.adjusted()

    def real(self, text: str) -> str:
        price, venue, tick = Decimal(text), self._venue, self._venue.figures.tick
        if not self._spellings:
            self._choose(price)
        self._spellings.setdefault(price, text)
        if self._origin is None:
            if bool(EXACT.remainder(price, self._tick)) != bool(EXACT.remainder(price, tick)):
                raise Unsupported(f"the scenario's prices need a tick of {self._tick}, and {venue.symbol} has {tick}")
        elif self._is_about_the_number(price, text):
            raise Unsupported(f"the scenario needs its prices as written, and they do not suit {venue.symbol}")
        else:
            price = EXACT.fma(_SHORT.divide(EXACT.subtract(price, self._origin), self._tick), tick, venue.middle)
            text = show(price)
        if not venue.within_band(price) or (self._origin is not None and price <= 0):
            raise Unsupported(f"a price would be outside the band of {venue.symbol}")
        return text

    def as_written(self, text: str) -> str:
        if self._origin is None:
            return text
        ticks = _SHORT.divide(EXACT.subtract(Decimal(text), self._venue.middle), self._venue.figures.tick)
        return show(_SHORT.fma(ticks, self._tick, self._origin))
