"""Generated settlement days. Each is a scenario from the start, so Hypothesis's smallest is the one saved."""

from collections.abc import Callable
from decimal import Decimal

from hypothesis import strategies as st

from matchproof.rulebook.checks import Step

_TICKS = st.integers(0, 40)
_HEADER = ("time", "price", "lots", "bid", "offer")


def _reports(rows: list[dict[str, str]]) -> Step:
    return Step(
        "When", "the market reports:", (_HEADER, *(tuple(row.get(name, "") for name in _HEADER) for row in rows))
    )


def _quote(draw: st.DrawFn, time: str, price: Callable[[int], str]) -> dict[str, str]:
    bid = draw(_TICKS)
    return {"time": time, "bid": price(bid), "offer": price(bid + draw(st.integers(1, 9)))}


def _within(prices: list[str]) -> Step:
    return Step("Then", f"DEC alone settles, at {min(prices, key=Decimal)} to {max(prices, key=Decimal)}")


@st.composite
def london_days(draw: st.DrawFn) -> tuple[list[Step], str]:
    """The steps, and the rule that sets the price. No trade falls on an edge of the window, which is open."""

    def price(ticks: int) -> str:
        return str(Decimal("118.00") + Decimal("0.01") * ticks)

    def trade(time: str, ticks: st.SearchStrategy[int]) -> dict[str, str]:
        return {"time": time, "price": price(draw(ticks)), "lots": str(draw(st.integers(1, 5000)))}

    early = [trade("4.13.30pm", st.sampled_from((-500, 500)))] if draw(st.booleans()) else []
    quote = _quote(draw, "4.13.45pm", price)
    seconds = sorted(draw(st.lists(st.integers(1, 59), max_size=6)))
    trades = [trade(f"4.14.{second:02}pm", _TICKS) for second in seconds]
    steps = [
        Step("Given", "DEC is settled as Long Gilt"),
        _reports([*early, quote, *trades]),
        Step("And", "London time reaches 4.15.01pm"),
        _within([each["price"] for each in trades] or [quote["bid"], quote["offer"]]),
    ]
    return steps, "average" if len({each["price"] for each in trades}) > 1 else "one price" if trades else "midpoint"


@st.composite
def metals_days(draw: st.DrawFn) -> tuple[list[Step], str]:
    def price(ticks: int) -> str:
        return str(Decimal("800.0") + Decimal("0.1") * ticks)

    metal, minute = draw(st.sampled_from((("gold", 30), ("silver", 25))))
    seconds = sorted(draw(st.lists(st.integers(0, 59), min_size=1, max_size=4)))
    quotes = [_quote(draw, f"1.{minute - 1}.{second:02}pm", price) for second in seconds]
    steps = [
        Step("Given", f"DEC is settled as {metal}, with a tick of 0.1"),
        _reports(quotes),
        Step("And", f"the clock reaches 1.{minute}.01pm"),
        _within([quotes[-1]["bid"], quotes[-1]["offer"]]),
    ]
    return steps, "midpoint"


DAYS = {"daily-settlement": london_days, "metals-settlement": metals_days}
