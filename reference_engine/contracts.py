"""What the notices fix for each contract, and the instruments that a reset lists."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from .house.rules import HouseRules, Safeguards, Settled, read_rules, read_safeguards
from .steps import Functions, Step, read_steps
from .wire import ONE, Message, Refusal, read_choice, read_decimal, read_month, read_objects, read_text, read_whole

PRICE_TIME = "price-time"
PRO_RATA = "pro-rata"
TIME_PRO_RATA = "time-pro-rata"
PRIORITY_PRO_RATA = "priority-pro-rata"
SPLIT_THE_SPREAD = "split-the-spread"
LISTED_STEPS = "allocation-steps"

ALGORITHMS = {
    "plain": PRICE_TIME,
    "plain-pro-rata": PRO_RATA,
    "euribor": TIME_PRO_RATA,
    "short-sterling": TIME_PRO_RATA,
    "euroswiss": TIME_PRO_RATA,
    "gold": PRIORITY_PRO_RATA,
    "mini-gold": PRIORITY_PRO_RATA,
    "silver": PRIORITY_PRO_RATA,
    "mini-silver": PRIORITY_PRO_RATA,
    "gold-options": PRIORITY_PRO_RATA,
    "silver-options": PRIORITY_PRO_RATA,
    "usd-swap": SPLIT_THE_SPREAD,
    "usd-swap-spread": SPLIT_THE_SPREAD,
}
OPTIONS = frozenset({"gold-options", "silver-options"})
METALS = frozenset({"gold", "mini-gold", "silver", "mini-silver"}) | OPTIONS
UNDER_ICEBERG_POLICY = frozenset({"plain", "plain-pro-rata"}) | METALS  # London and the swaps are other venues

EARLIER_EXPONENT = 2  # TPR-2.2
UPDATED_EXPONENT = 4  # TPR-3.1
UPDATED_CONTRACTS = frozenset({"short-sterling", "euroswiss"})  # TPR-1.3
UPDATED_FROM = {"live": date(2013, 5, 29), "test": date(2013, 4, 30)}  # TPR-1.4

METALS_THRESHOLD = 10  # MET-7.2-threshold
METALS_CAP = 100  # MET-7.2-cap
MAKER_SHARE = Fraction(8, 100)  # MET-7.3-dmm

NO_HOUSE_RULES = HouseRules()

SWAP_TICKS = {"usd-swap": Decimal("0.125"), "usd-swap-spread": Decimal("0.25")}  # STS-tick
SPLIT_MINIMUMS = {  # STS-size
    2: 400,
    3: 300,
    **dict.fromkeys(range(4, 7), 200),
    **dict.fromkeys(range(7, 10), 150),
    **dict.fromkeys(range(10, 13), 100),
    **dict.fromkeys(range(13, 31), 50),
}


@dataclass(frozen=True)
class Leg:
    symbol: str
    ratio: int  # the lots that the buyer of one strategy buys; below zero, sells


@dataclass(frozen=True)
class Instrument:
    symbol: str
    contract: str
    algorithm: str
    tick: Decimal
    threshold: int | None = None  # the least size that earns priority; None where nothing does
    cap: int | None = None
    maker_share: Fraction = Fraction(0)
    split_minimum: int | None = None
    month: str | None = None
    strategy: str | None = None  # its kind; None for an outright
    legs: tuple[Leg, ...] = ()
    implied_through: tuple[str, ...] = ()  # the strategies with implied trading that it is, or is a leg of
    exponent: int | None = None  # where a reset supplied the numbers; no contract or date then changes them
    lot: Decimal = ONE
    steps: tuple[Step, ...] = ()  # where a reset listed them
    is_metal: bool = False
    is_option: bool = False
    has_iceberg_policy: bool = False
    ticks: tuple[tuple[Decimal, Decimal], ...] = ()  # where each band starts, and its tick; lowest first
    band: tuple[Decimal, Decimal] | None = None
    house: HouseRules = NO_HOUSE_RULES
    settled: Settled = ()
    safeguards: Safeguards | None = None

    @property
    def is_configured(self) -> bool:
        return self.exponent is not None


def exponent(contract: str, day: date, environment: str = "live") -> int:
    """The time pro rata exponent in force (TPR-1.3, TPR-1.4, TPR-2.5)."""
    updated = contract in UPDATED_CONTRACTS and day >= UPDATED_FROM[environment]
    return UPDATED_EXPONENT if updated else EARLIER_EXPONENT


def least_above(collar: int) -> int:
    """Priority needs a size strictly above the collar (TPR-2.4-collar)."""
    return collar + 1


def read_above_zero(listing: Message, field: str) -> Decimal:
    value = read_decimal(listing, field)
    if value <= 0:
        raise Refusal(f"{field} must be above zero, not {value}")
    return value


def with_grid(instrument: Instrument, listing: Message) -> Instrument:
    """With the lot, the table of ticks, the band and the safeguards that any listing may have."""
    if "lot" in listing:
        instrument = replace(instrument, lot=read_above_zero(listing, "lot"))
    if "ticks" in listing:
        bands = ((read_decimal(each, "from"), read_above_zero(each, "tick")) for each in read_objects(listing, "ticks"))
        instrument = replace(instrument, ticks=tuple(sorted(bands)))
    if "band" in listing:
        if not isinstance(band := listing["band"], dict):
            raise Refusal("band must be an object with a low and a high")
        instrument = replace(instrument, band=(read_decimal(band, "low"), read_decimal(band, "high")))
    if not listing.keys().isdisjoint(("protection", "limits", "range", "corridor")):
        instrument = replace(instrument, safeguards=read_safeguards(listing))
    return instrument


def read_spelt_out(listing: Message, functions: Functions) -> Instrument:
    """A contract that comes with its steps has no rules but those that it lists, whatever it is called."""
    symbol, contract = read_text(listing, "symbol"), read_text(listing, "contract")
    lot = read_above_zero(listing, "lot") if "lot" in listing else ONE
    steps = read_steps(listing, lot, functions)
    instrument = Instrument(symbol, contract, LISTED_STEPS, read_above_zero(listing, "tick"), lot=lot, steps=steps)
    house, settled = read_rules(listing)
    instrument = replace(instrument, house=house, settled=settled)
    top = next((step for step in steps if step.kind == "top"), None)
    return replace(instrument, threshold=top.minimum, cap=top.cap) if top else instrument


def read_instrument(listing: Message) -> Instrument:
    contract = read_choice(listing, "contract", tuple(ALGORITHMS))
    traits = {"is_metal": METALS, "is_option": OPTIONS, "has_iceberg_policy": UNDER_ICEBERG_POLICY}
    having: Message = {trait: contract in contracts for trait, contracts in traits.items()}
    return replace(read_figures(listing, contract), **having)


def read_figures(listing: Message, contract: str) -> Instrument:
    symbol, algorithm = read_text(listing, "symbol"), ALGORITHMS[contract]
    if algorithm == SPLIT_THE_SPREAD:
        tenor = listing.get("tenor")
        if tenor is not None and type(tenor) is not int:
            raise Refusal(f"tenor must be a whole number of years, not {tenor!r}")
        minimum = SPLIT_MINIMUMS.get(tenor) if tenor else None
        return Instrument(symbol, contract, algorithm, SWAP_TICKS[contract], split_minimum=minimum)

    tick = read_above_zero(listing, "tick")
    if algorithm == PRIORITY_PRO_RATA:
        share = MAKER_SHARE if contract in OPTIONS else Fraction(0)  # MET-7.3-options
        month = read_month(listing) if "month" in listing else None
        return Instrument(symbol, contract, algorithm, tick, METALS_THRESHOLD, METALS_CAP, share, month=month)
    if algorithm == TIME_PRO_RATA and "collar" in listing:
        cap = read_whole(listing, "cap", least=0) if "cap" in listing else None
        threshold = least_above(read_whole(listing, "collar", least=0))
        return Instrument(symbol, contract, algorithm, tick, threshold, cap)
    return Instrument(symbol, contract, algorithm, tick)
