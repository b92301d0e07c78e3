"""The laws of an order that meets the book: with whom it trades, at what prices, and how much."""

from collections import Counter
from collections.abc import Mapping
from decimal import Decimal

from matchproof.protocol.outcome import Fills
from matchproof.protocol.values import Quantity, show
from matchproof.referee import queues, reserves, splits
from matchproof.referee.breach import Breach, against_queue
from matchproof.referee.model import Level, Order
from matchproof.rulebook.house_rules import RESERVES

Counterparts = dict[Order, dict[Decimal, Quantity]]  # each resting order's lots, by price


def counterparts(arriving: Order, fills: Fills, resting: Mapping[str, Order]) -> Counterparts:
    found: Counterparts = {}
    for (buyer, seller, price), lots in fills.items():
        own, name = (buyer, seller) if arriving.side == "buy" else (seller, buyer)
        other = resting.get(name)
        if own != arriving.id:
            raise Breach("FND-limit", f"{buyer} bought from {seller}, when only {arriving.id} could {arriving.side}.")
        if other is None or other.side == arriving.side:
            raise Breach(("FND-gone", "FND-cancel", "FND-ioc"), f"{name} traded, but is not resting opposite.")
        if other.book is not arriving.book:
            raise Breach("FND-instruments", f"{own} traded with {name}, which is in another instrument.")
        found.setdefault(other, {})[price] = lots
    return found


def check_trade(arriving: Order, other: Order, fills: Mapping[Decimal, Quantity]) -> Quantity:
    for price, lots in fills.items():
        if not arriving.accepts(price) or not other.accepts(price):
            raise Breach("FND-limit", f"{arriving.id} and {other.id} traded at {show(price)}, beyond a limit.")
        if price != other.price and not other.book.excuses("FND-trade-price"):
            clauses = ("FND-trade-price", "STS-ordinary") if arriving.flagged and other.flagged else "FND-trade-price"
            raise Breach(clauses, f"{other.id} traded at {show(price)}, which is not its price.")
        if not other.book.figures.is_whole(lots):
            lot = other.book.figures.lot
            flaw = " lots, which is not a whole number" if lot == 1 else f", which is no multiple of {show(lot)}"
            raise Breach("FND-quantity", f"{other.id} traded {show(lots)}{flaw}.")
    return lots


def _wrong_total(arriving: Order, level: Level, got: queues.Got, due: Quantity) -> Breach:
    lots, blame = sum(got.values()), arriving.book.figures.blame
    clauses: list[str] = []
    if arriving.peak is not None or level.hides:
        clauses.append("RQ-3.2-refill")
    if lots:
        clauses += blame.size
    clauses += [*blame.price, "FND-best-price"]
    if arriving.price is None:
        clauses.append("FND-market")
    message = f"{arriving.id} should trade {show(due)} lots at {show(level.price)}, but traded {show(lots)}."
    table = against_queue(level, queues.in_turn(level, due), got) if due == level.volume else None
    return Breach((*clauses, "FND-limit", "FND-deep"), message, table)


def check_level(arriving: Order, level: Level, got: queues.Got, due: Quantity, reached: Counter[str]) -> None:
    lots, figures = sum(got.values()), arriving.book.figures
    if lots != due:
        raise _wrong_total(arriving, level, got, due)
    if lots == level.volume:
        return
    try:
        if RESERVES in figures.contract.rules and reserves.is_settled_by_a_house_rule(arriving, level, got, reached):
            return
        if figures.by_time:
            queues.check_by_time(level, figures, got, lots, reached)
        else:
            queues.check_shared(arriving, level, got, lots, reached)
    except Breach as breach:
        if not arriving.book.excuses(breach.clauses[0]):  # any shares can be followed, so the other laws go on
            raise


def _sweep(arriving: Order) -> tuple[dict[Level, Quantity], Quantity, Level | None]:
    """The lots due at each price, the lots then left, and the best level that is out of reach."""
    due: dict[Level, Quantity] = {}
    left = arriving.remaining
    for level in arriving.book.facing(arriving):
        if not left or not arriving.accepts(level.price):
            return due, left, level
        due[level] = min(left, level.volume)
        left -= due[level]
    return due, left, None


def check_arrival(arriving: Order, traded: Counterparts, all_or_none: bool, reached: Counter[str]) -> None:
    """Judge the fills against the book as it was. `arriving` still has its whole size."""
    due, left, beyond = _sweep(arriving)
    got: dict[Level, dict[str, Quantity]] = {}
    split: dict[Order, Quantity] = {}
    figures = arriving.book.figures
    swap = figures.contract.split is not None
    for other, fills in traded.items():
        level = other.book.level_of(other)
        if swap and not arriving.accepts(level.price):
            splits.check_split(arriving, other, fills, reached)
            if level is not beyond or not left:
                raise Breach("STS-best", f"{arriving.id} split with {other.id}, which is not the best opposing order.")
            lots = split[other] = sum(fills.values())
        else:
            lots = got.setdefault(level, {})[other.id] = check_trade(arriving, other, fills)
        if lots > other.remaining:
            message = f"{other.id} traded {show(lots)} lots, but had only {show(other.remaining)}."
            halves = ("STS-halves",) * (other in split)
            raise Breach((*halves, *reversed(figures.blame.size), "FND-partial", "FND-revise"), message)

    total = sum(lots for each in got.values() for lots in each.values()) + sum(split.values())
    if total > arriving.remaining:
        message = f"{arriving.id} traded {show(total)} lots, but is for only {show(arriving.remaining)}."
        raise Breach((*["STS-halves"] * bool(split), *figures.blame.size, "FND-quantity"), message)
    must_split = splits.splits_due(arriving, left, beyond) if swap else {}
    if all_or_none:
        fillable = left == sum(must_split.values())
        if total != arriving.remaining and (total or fillable):
            outcome = "wholly" if fillable else "wholly or not at all"
            clauses = ("FND-fok", *["STS-types"] * bool(must_split))
            raise Breach(clauses, f"{arriving.id} should fill {outcome}, but traded {show(total)} lots.")
        reached["fill-or-kill filled" if total else "fill-or-kill killed"] += 1
        if not total:
            return
    for level, lots in due.items():
        check_level(arriving, level, got.get(level, {}), lots, reached)
    for other, lots in must_split.items():
        if split.get(other, 0) < lots:
            raise Breach(splits.MISSED_SPLIT, f"{arriving.id} should split {show(lots)} lots or more with {other.id}.")
    reached["trade"] += bool(due)
    reached["sweep"] += len(due) > 1
