"""The common order types in generated flow. An episode takes a few of them, so that each meets the others often."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from matchproof.generators.mix import holds_in
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show
from matchproof.rulebook import house_rules as house
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.further_terms import share_for
from matchproof.rulebook.order_types import BANDS, LOTS, ORDER_TYPES, TICKS
from matchproof.rulebook.term import Chance, Term
from matchproof.rulebook.terms import TERMS, is_immediate
from matchproof.rulebook.venue import Venue

OF_AN_INSTRUMENT = frozenset({LOTS, TICKS, BANDS, house.PROTECTED, house.LIMITS, house.RANGE, house.CORRIDOR})
LOT_SIZES = ("0.001", "0.00000001", "0.1", "0.01", "0.05", "5", "0.00000001", "0.001")
REGULARS = ("Own1", "Own2")  # traders who are on both sides
OF_A_STOP = frozenset({"stop_price", "trail", "trail_share", "if_touched"})
_RESTS_ONLY = ("post_only", "hidden", "time_in_force")
_TAKES_NO_FUNDS = ("min_quantity", "all_or_none", "post_only", "hidden", "expires")
_TAKES_NO_VISIBLE = ("hidden", "all_or_none", "funds", "peg")


def usable_in(contract: Contract, offered: Collection[str], waived: Collection[str]) -> list[str]:
    """Those of some capabilities that the rules of a contract can judge. Flow steers round a waiver."""
    judged = (each for each in ORDER_TYPES if each in offered and ORDER_TYPES[each] not in waived)
    common = [each for each in judged if holds_in([ORDER_TYPES[each]], contract) and (contract.by_name or each != LOTS)]
    further = (each for each, clause in contract.further_types.items() if each in offered and clause not in waived)
    return [*common, *further]


def with_needs(uses: Iterable[str]) -> frozenset[str]:
    """A further order type may be a term on a common one."""
    needs = (need for each in uses if each in house.FURTHER_TYPES for need in house.FURTHER_TYPES[each].needs)
    return frozenset({*uses, *needs})


def that_go_together(capabilities: Iterable[str], claims: Collection[str]) -> list[str]:
    """Each in turn, unless what it does beside an earlier one is open, or the engine lacks what it goes with."""
    kept: list[str] = []
    for each in capabilities:
        if all(house.go_together(each, other) for other in kept) and with_needs([each]) - {each} <= set(claims):
            kept.append(each)
    return kept


def _pick(items: tuple[str, ...] | list[Term], chance: Chance) -> int:
    return chance.between(0, len(items) - 1)


def _with_a_table(venue: Venue, chance: Chance) -> Venue:
    """Three bands, with two edges within reach. One tick need not divide the next."""
    unit = venue.figures.tick
    edge = EXACT.divide_int(venue.middle, 10 * unit) * 10 * unit
    bands = ((Decimal(0), chance.between(1, 2)), (edge, 5), (edge + 20 * unit, 10))
    table = [{"from": show(start), "tick": show(unit * count)} for start, count in bands]
    finest = {"tick": table[0]["tick"]} if venue.instrument.tick is not None else {}
    middle = edge + 20 * unit * chance.takes(0.3)
    return replace(venue, instrument=venue.instrument.with_fields({"ticks": table, **finest}), middle=middle)


def _safeguards(uses: frozenset[str], venue: Venue, chance: Chance, reach: int) -> Message:
    """Each is near enough to the middle that orders often meet it."""
    fields: Message = {}
    if house.PROTECTED in uses:
        fields["protection"] = show(EXACT.multiply(venue.figures.tick, venue.spacing * chance.between(1, 3)))
    if house.LIMITS in uses:
        least, most = chance.between(2, 3), chance.between(18, 28)
        values = (EXACT.multiply(venue.middle, Decimal(venue.quantity(each))) for each in (least + 1, most - 2))
        fields["limits"] = {
            "price": {"low": venue.price(-reach), "high": venue.price(reach)},
            "quantity": {"low": venue.quantity(least), "high": venue.quantity(most)},
            "value": dict(zip(("low", "high"), map(show, values), strict=True)),
        }
        del fields["limits"][("value", "quantity")[chance.between(0, 1)]]  # the tighter would hide the other
    if house.RANGE in uses:
        width = Decimal(share_for(min(reach, 4), venue))
        fields["range"] = {"reference": show(venue.middle), "low": show(1 - width), "high": show(1 + width)}
    if house.CORRIDOR in uses:
        fields["corridor"] = share_for(chance.between(2, 4), venue)
    return fields


@dataclass(frozen=True)
class Blend:
    uses: frozenset[str]
    rate: float = 0.2  # of orders that get each kind of term
    stacking: float = 0  # how often an order that has a term may get another, which an engine is free to refuse
    focus: str = ""  # a capability whose terms come twice as often

    @cached_property
    def terms(self) -> list[Term]:
        return [each for each in TERMS if each.is_occasional and each.generate and each.capability in self.uses]

    @cached_property
    def modes(self) -> list[Term]:
        return [each for each in self.terms if each.field == "self_trade"]

    @cached_property
    def stops(self) -> list[Term]:
        return [each for each in self.terms if each.field in OF_A_STOP]

    @property
    def needs_a_last_price(self) -> bool:
        return bool(self.stops) or not self.uses.isdisjoint({house.RESTING_MARKET, house.CORRIDOR})

    def market(self, venue: Venue, chance: Chance, band: int) -> Venue:
        """With the lot, the table and the band, so many steps each way, that the blend is about."""
        if LOTS in self.uses:
            lot = LOT_SIZES[_pick(LOT_SIZES, chance)]
            venue = replace(venue, instrument=venue.instrument.with_fields({"lot": lot}))
        if TICKS in self.uses:
            venue = _with_a_table(venue, chance)
        if self.stops and not venue.contract.rule("stop-trigger"):  # a trade at exactly a stop's price is left open
            venue = replace(venue, spacing=2)
        if BANDS in self.uses:
            edges = {"low": venue.price(-band), "high": venue.price(band)}
            venue = replace(venue, instrument=venue.instrument.with_fields({"band": edges}))
        if fields := _safeguards(self.uses, venue, chance, band // 3 + 1):
            venue = replace(venue, instrument=venue.instrument.with_fields(fields))
        return venue

    def give_to_a_regular(self, order: Message, venue: Venue, chance: Chance, rather: str | None = None) -> None:
        place = REGULARS.index(rather) if rather in REGULARS else _pick(REGULARS, chance)
        order |= {"trader": REGULARS[place], **venue.contract.order_fields(8001 + place)}
        modes = self.modes + [each for each in self.modes if each.capability == self.focus]
        self.add(modes[_pick(modes, chance)], order, venue, chance, passive=True)
        if venue.contract.rule("self-trade-unmarked") in ("trades", order["self_trade"]) and chance.takes(0.3):
            del order["self_trade"]

    @staticmethod
    def add(term: Term, order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
        assert term.generate is not None
        term.generate(order, venue, chance, passive)
        if not Blend.may_show_a_part(order):
            order.pop("visible", None)
        if "funds" in order:
            order.pop("time_in_force", None)

    @staticmethod
    def may_show_a_part(order: Message) -> bool:
        return "price" in order and not is_immediate(order) and order.keys().isdisjoint(_TAKES_NO_VISIBLE)

    @staticmethod
    def suits(term: Term, order: Message) -> bool:
        if term.is_on(order):
            return False
        if term.field in _RESTS_ONLY:
            return ("price" in order or "peg" in order) and not is_immediate(order)
        if term.field in ("min_quantity", "all_or_none"):
            return "quantity" in order and order.keys().isdisjoint(("post_only", "min_quantity", "all_or_none"))
        if term.field == "funds" and not order.keys().isdisjoint(_TAKES_NO_FUNDS):
            return False
        return "price" in order and "type" not in order  # it is the one that says how the order is priced

    def dress(self, order: Message, venue: Venue, chance: Chance, passive: bool) -> list[Term]:
        """Add some terms to a plain order, and return them."""
        added: list[Term] = []
        kinds = [each for each in self.terms if each.field != "self_trade"]
        for term in kinds:
            is_crowded = term.stands_alone and (
                is_immediate(order) or "type" in order or any(each.stands_alone for each in added)
            )
            is_at_home = (term.field in ("min_quantity", "funds", "type")) != passive or term.field == "all_or_none"
            rate = self.rate * (1 if is_at_home else 0.4) * (self.stacking if is_crowded else 1)
            if chance.takes(rate * (2 if term.capability == self.focus else 1)) and self.suits(term, order):
                self.add(term, order, venue, chance, passive)
                added.append(term)
        if self.modes and chance.takes(0.55) and (self.stacking or order.get("peg") != "following"):
            self.give_to_a_regular(order, venue, chance)
        return added

    def pair(self, first: Message, second: Message, venue: Venue, chance: Chance, name: str = "") -> list[Message]:
        """A resting order and one opposite it. The second may become a stop on the first one's side."""
        if self.stops and chance.takes(0.7):
            second["side"] = first["side"] if chance.takes(0.8) else second["side"]
            second |= {"quantity": first["quantity"]} if venue.contract.rule(house.PAIRS) else {}
            self.add(self.stops[_pick(self.stops, chance)], second, venue, chance, passive=True)
        orders = [each | {"oco": name or f"G{first['id']}"} for each in (first, second)]
        return orders if chance.takes(0.5) else orders[::-1]
