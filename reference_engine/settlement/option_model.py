"""Option values from a futures price, in Decimal. The notice names no model (MET-14.5); ours is Black 76."""

from dataclasses import dataclass
from datetime import date
from decimal import Context, Decimal, localcontext

from .arithmetic import DAYS_A_YEAR

WORKING = Context(prec=50)
TWO_PI = Decimal("6.2831853071795864769252867665590057683943387987502")
TAIL = 14  # beyond so many deviations, less than 1e-44 is left


@dataclass(frozen=True)
class Option:
    right: str  # call or put
    strike: Decimal
    expiry: date
    volatility: Decimal  # a year, as a fraction
    rate: Decimal  # the same, continuously compounded


def _density(x: Decimal) -> Decimal:
    return (-x * x / 2).exp() / TWO_PI.sqrt()


def _normal(x: Decimal) -> Decimal:
    """The standard normal distribution: a half, plus the density times x + x^3/3 + x^5/15 + ..."""
    if abs(x) > TAIL:
        return Decimal(x > 0)
    total, term, divisor = Decimal(0), x, 1
    while total + term != total:
        total += term
        divisor += 2
        term *= x * x / divisor
    return Decimal("0.5") + _density(x) * total


def black_call(future: Decimal, strike: Decimal, deviation: Decimal) -> Decimal:
    d1 = (future / strike).ln() / deviation + deviation / 2
    return future * _normal(d1) - strike * _normal(d1 - deviation)


def bachelier_call(future: Decimal, strike: Decimal, deviation: Decimal) -> Decimal:
    spread = future * deviation
    d = (future - strike) / spread
    return (future - strike) * _normal(d) + spread * _density(d)


MODELS = {"black-76": black_call, "bachelier": bachelier_call}


def option_value(option: Option, future: Decimal, day: date, model: str = "black-76") -> Decimal:
    """The value on a day up to expiry, not yet rounded. A put follows from the call by parity."""
    with localcontext(WORKING):
        years = Decimal((option.expiry - day).days) / DAYS_A_YEAR
        deviation = option.volatility * years.sqrt()
        if deviation and future > 0:
            call = MODELS[model](future, option.strike, deviation)
        else:
            call = max(future - option.strike, Decimal(0))
        value = call if option.right == "call" else call - future + option.strike
        return value * (-option.rate * years).exp()
