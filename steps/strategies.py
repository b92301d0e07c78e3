"""Strategies, implied trades, contingent multiple orders and cabinet orders."""

import re
from dataclasses import replace
from decimal import Decimal

from matchproof.errors import MatchproofError, Mismatch
from matchproof.protocol import Message
from matchproof.protocol.comparing import difference, table_of
from matchproof.protocol.values import Quantity, read_price, read_quantity, show
from matchproof.rulebook.contracts import ICEBERG_DAY, Contract, usual_time
from matchproof.rulebook.instrument import Instrument, Leg
from matchproof.scenario import Row, World, given, then, when
from matchproof.scenario.kinds import KINDS, Kind, choice

from .orders import new_order

RATIOS = {"calendar-spread": (1, -1), "butterfly": (1, -2, 1), "condor": (1, -1, -1, 1)}
OPTIONS_TO_A_FUTURE = 100  # an option at the cabinet price has a delta near nothing
LEG_FIELDS = ("symbol", "side", "price", "quantity")

KINDS["strategy"] = choice({kind.replace("-", " "): kind for kind in (*RATIOS, "strip")})
KINDS["symbols"] = Kind(
    r"[A-Z][A-Z0-9]*(?:(?:, | and )[A-Z][A-Z0-9]*)*",
    "markets' names, such as M1, M2 and M3",
    lambda text: re.split(", | and ", text),
)
KINDS["buy"] = choice({"buy": "buy", "sell": "sell"}, measure="side")

Trades = dict[tuple[str, str, str, Decimal], Quantity]  # by market, buyer, seller and price


def list_next_month(world: World, contract: Contract, symbol: str) -> None:
    """A further month of a contract, with the tick of those before it."""
    assert world.now is not None
    listed = [each for each in world.instruments.values() if each.contract == contract and each.month]
    latest = max((each.month or "" for each in listed), default="")
    months = (f"{world.now.year + 1}-{month:02d}" for month in contract.months)
    month = next((each for each in months if each > latest), None)
    if month is None:
        raise MatchproofError(f"no month of {contract.title} is left for {symbol}")
    usual = Instrument.usual(contract, symbol, world.now.date())
    world.list_instrument(replace(usual, month=month, tick=listed[0].tick if listed else usual.tick))


def list_strategy(world: World, symbol: str, kind: str, ratios: list[tuple[str, int]]) -> None:
    first = world.instrument(ratios[0][0])
    legs = tuple(Leg(world.instrument(leg).symbol, ratio) for leg, ratio in ratios)
    world.list_instrument(Instrument(symbol, first.contract, first.tick, legs=legs, further={"strategy": kind}))


@given("a {strategy}, {symbol}, of {symbols} in {contract}")
def strategy_market(world: World, strategy: str, symbol: str, symbols: list[str], contract: Contract) -> None:
    """Lists a strategy. Each leg that is not yet a market becomes the contract's next month."""
    ratios = RATIOS.get(strategy, (1,) * max(2, len(symbols)))
    if not contract.months:
        raise MatchproofError(
            f"strategies are for contracts with listed months, such as the metals, not {contract.title}"
        )
    if len(symbols) != len(ratios) or len(set(symbols)) != len(ratios):
        raise MatchproofError(f"a {strategy.replace('-', ' ')} has {len(ratios)} different legs")
    if world.now is None:
        world.now = usual_time(ICEBERG_DAY if "iceberg" in world.capabilities else contract.usual_day)
    for leg in symbols:
        if leg not in world.instruments:
            list_next_month(world, contract, leg)
        elif world.instruments[leg].contract != contract:
            raise MatchproofError(f"{leg} is not a market in {contract.title}")
    list_strategy(world, symbol, strategy, list(zip(symbols, ratios, strict=True)))


@given("a delta neutral strategy, {symbol}, of {symbols} against {future:symbol}")
def delta_neutral_market(world: World, symbol: str, symbols: list[str], future: str) -> None:
    """Lists a strategy that buys options and sells a future. Its price is the options' premium."""
    ratios = [(option, OPTIONS_TO_A_FUTURE) for option in symbols]
    list_strategy(world, symbol, "delta-neutral", [*ratios, (future, -len(symbols))])


@given("these orders rest, market by market:", table="order, market:symbol, side:bid, price, lots, [terms]")
def orders_in_markets(world: World, rows: list[Row]) -> None:
    """Enters orders, from the top, that must each be taken and must not trade."""
    requests = []
    for row in rows:
        terms = {"symbol": row["market"], **row.get("terms", {})}
        requests.append(new_order(world, row["order"], row["side"], row["lots"], row["price"], terms))
    world.act_quietly(requests)


@when("{order} {side:buys} {lots} at CAB[, {terms}]")
def submit_cabinet(world: World, order: str, side: str, lots: str, terms: Message | None = None) -> None:
    """Enters a limit order at the cabinet price."""
    world.act(new_order(world, order, side, lots, None, {"type": "cabinet", **(terms or {})}), watch_books=True)


@when("{order} sends a contingent multiple order:", table="market:symbol, side:buy, price, lots")
def submit_contingent(world: World, order: str, rows: list[Row]) -> None:
    """Enters two legs that must both fill at once."""
    if len(rows) != 2:
        raise MatchproofError("a contingent multiple order has two legs")
    parts = [new_order(world, order, row["side"], row["lots"], row["price"], {"symbol": row["market"]}) for row in rows]
    shared = {field: value for field, value in parts[0].items() if field not in LEG_FIELDS}
    legs = [{field: part[field] for field in LEG_FIELDS} for part in parts]
    outcome = world.act(shared | {"op": "submit-contingent", "legs": legs}, watch_books=True).outcome
    if order not in {*outcome.accepted, *outcome.rejected}:
        raise Mismatch(f"Order {order} was neither reported as accepted nor rejected.")


def add_trade(trades: Trades, market: str, buyer: str, seller: str, price: str, lots: str) -> None:
    key = (market, buyer, seller, read_price(price))
    trades[key] = trades.get(key, 0) + read_quantity(lots)


@then("the only trades, market by market, are:", table="market:symbol, buyer:order, seller:order, price, lots")
def trades_in_markets(world: World, rows: list[Row]) -> None:
    """Every trade of the latest action, in whichever market. A strategy order appears in each leg that it traded."""
    world.check_not_refused()
    world.last.fills_stated = True
    expected: Trades = {}
    got: Trades = {}
    for row in rows:
        add_trade(expected, **row)
    for each in (event for event in world.last.events if event["event"] == "trade"):
        add_trade(got, each.get("symbol", "(none)"), each["buy"], each["sell"], each["price"], each["quantity"])
    table = []
    for key in expected | got:
        wanted, lots = expected.get(key, 0), got.get(key, 0)
        table.append([*key[:3], show(key[3]), show(wanted), show(lots), difference(wanted, lots)])
    if any(row[-1] for row in table):
        header = ["market", "buyer", "seller", "price", "expected", "got", ""]
        raise Mismatch("The trades differ.", table_of(header, table))


@then(
    "either nothing trades, or the only trades, market by market, are:",
    table="market:symbol, buyer:order, seller:order, price, lots",
)
def all_trades_or_none(world: World, rows: list[Row]) -> None:
    """For an implied price that an engine need not make. If it does trade, it must trade like this."""
    trades_in_markets(world, rows if world.last.outcome.fills else [])
