"""The settlement sums against values that were worked out another way."""

import math
from datetime import date, timedelta
from decimal import ROUND_HALF_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal, FloatOperation, localcontext
from fractions import Fraction
from itertools import product
from statistics import NormalDist

import pytest

from matchproof.reference_engine.settlement import option_model
from matchproof.reference_engine.settlement.arithmetic import fair_value, to_tick, weighted_average
from matchproof.reference_engine.settlement.option_model import Option, option_value

TODAY = date(2008, 9, 15)


def value(right, future, strike, volatility, days, rate, model="black-76"):
    option = Option(right, Decimal(strike), TODAY + timedelta(days), Decimal(volatility), Decimal(rate))
    return option_value(option, Decimal(future), TODAY, model)


def expected_payoff(right, strike, price_at, steps=8000):
    """The payoff integrated over a normal variable, with no closed formula."""
    sign, width, density = (1 if right == "call" else -1), 20 / steps, NormalDist().pdf
    points = (-10 + width * (step + 0.5) for step in range(steps))
    return width * math.fsum(max(sign * (price_at(z) - strike), 0) * density(z) for z in points)


@pytest.mark.parametrize(
    ("right", "strike", "volatility", "days"), list(product(("call", "put"), (500, 800, 950), ("0.1", "0.6"), (1, 400)))
)
def test_each_model_is_the_discounted_expected_payoff(right, strike, volatility, days):
    spread, discount = float(volatility) * math.sqrt(days / 365), math.exp(-0.03 * days / 365)
    prices = {
        "black-76": lambda z: 800 * math.exp(spread * z - spread**2 / 2),
        "bachelier": lambda z: 800 * (1 + spread * z),
    }
    for model, price_at in prices.items():
        expected = discount * expected_payoff(right, strike, price_at)
        assert float(value(right, 800, strike, volatility, days, "0.03", model)) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("strike", [1, 100, 400, 700, 800, 900, 1600, 6400, 50000])
def test_black_76_agrees_with_the_error_function_far_into_the_tails(strike):
    d1 = math.log(800 / strike) / 0.25 + 0.125
    expected = 400 * math.erfc(-d1 / math.sqrt(2)) - strike / 2 * math.erfc((0.25 - d1) / math.sqrt(2))
    assert float(value("call", 800, strike, "0.25", 365, 0)) == pytest.approx(expected, rel=1e-9, abs=1e-35)


def test_black_76_holds_more_digits_than_a_double():
    """At the money with a deviation of two, a call is worth the chance of falling within one deviation."""
    within_one_deviation = Decimal("0.682689492137085897170465091264")
    assert abs(value("call", 1, 1, 2, 365, 0) - within_one_deviation) < Decimal("1e-29")


def test_the_model_meets_no_float_and_ignores_the_callers_precision(monkeypatch):
    usual = value("put", 800, 790, "0.3", 66, "0.02")
    strict = option_model.WORKING.copy()
    strict.traps[FloatOperation] = True
    monkeypatch.setattr(option_model, "WORKING", strict)
    with localcontext(prec=3):
        assert value("put", 800, 790, "0.3", 66, "0.02") == usual


@pytest.mark.parametrize(("future", "volatility", "days"), [(700, 0, 30), (700, "0.3", 0), (0, "0.3", 30), (-5, 1, 30)])
def test_with_nothing_uncertain_an_option_is_worth_its_payoff(future, volatility, days):
    assert value("call", future, 800, volatility, days, 0) == 0
    assert value("put", future, 800, volatility, days, 0) == 800 - future


@pytest.mark.parametrize(
    ("rule", "mode"), [("up", ROUND_HALF_UP), ("down", ROUND_HALF_DOWN), ("even", ROUND_HALF_EVEN)]
)
@pytest.mark.parametrize("tick", [Decimal("0.005"), Decimal("0.25"), Decimal(1)])
def test_rounding_agrees_with_the_decimal_module(rule, mode, tick):
    for eighths in range(80000, 80040):
        ticks = Decimal(eighths) / 8
        assert to_tick(Fraction(ticks * tick), tick, rule) == ticks.quantize(1, mode) * tick


def test_up_means_the_higher_price_below_zero_too():
    assert to_tick(Fraction("-0.015"), Decimal("0.01"), "up") == Decimal("-0.01")


def test_a_weighted_average_is_exact_however_large():
    price = Decimal("1" + "0" * 30 + ".01")
    assert weighted_average([(price, 10**20), (Decimal(0), 2 * 10**20)]) == Fraction(price) / 3


def test_fair_values():
    terms = Decimal(5000), Decimal("0.05"), 146, Decimal(30)
    assert fair_value(*terms, "simple-interest") == 5070
    assert float(fair_value(*terms, "continuous")) == pytest.approx(5000 * math.exp(0.02) - 30, rel=1e-14)
