"""The metals' other doors: batches, contingent orders, pre-discussed orders, and types that are not available."""

from datetime import timedelta

from matchproof.generators.tours.accounts import Accounts
from matchproof.generators.tours.borderline import spoilers
from matchproof.generators.tours.floor import Floor
from matchproof.generators.tours.trader import Trader
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show_time
from matchproof.referee.model import OPPOSITE, SIDES
from matchproof.referee.topics.batches import MOST_A_SIDE
from matchproof.referee.topics.contract_tables import LEVELS
from matchproof.referee.topics.discussions import WAITS
from matchproof.referee.topics.timetable import FIRST_TRADE_DATE
from matchproof.rulebook.contracts import usual_time
from matchproof.rulebook.entry_fields import ENTRY_FIELDS
from matchproof.rulebook.library import shelf

ORDER_FIELDS = ("id", "symbol", "side", "price", "quantity")
_PROPER: list[Message] = [{"origin": "1", "consent": True}, {"origin": "2"}]
PRINCIPALS = [*_PROPER * 3, {"origin": "2", "consent": False}, {"origin": "1", "consent": False}, {"origin": "1"}]


def _gap(floor: Floor, kind: str) -> timedelta:
    milliseconds = floor.pick((-1000, -400, -1, 0, 0, 1, 1000, 58_000, 3_600_000, -4000))
    return WAITS[kind] + timedelta(milliseconds=milliseconds)


class Doors:
    def __init__(self, floor: Floor, traders: list[Trader], accounts: Accounts, spoils: bool) -> None:
        self._floor, self._traders, self._accounts, self._spoils = floor, traders, accounts, spoils
        self._quoted: dict[str, list[str]] = {}  # each mnemonic's latest orders
        self._discussions: list[str] = []
        self._makers: dict[str, list[str]] = {}  # the mnemonics that are enabled, by contract

    def _judges(self, *clauses: str) -> bool:
        return self._floor.judges(clauses, self._traders[0].venue.contract)

    def _spoil(self, traders: list[Trader], orders: list[Message], request: Message) -> None:
        """One order of several, or the fields that they share."""
        floor, place = self._floor, self._floor.between(0, len(orders) - 1)
        if self._spoils and floor.takes(0.5) and (usable := spoilers(traders[place])):
            floor.pick(usable)(traders[place], orders[place])
        request |= {field: orders[place][field] for field in ENTRY_FIELDS if field in orders[place]}

    def _own_account(self, request: Message, traders: list[Trader]) -> Requests:
        """Its orders are on both sides, or in several markets, so it shares no account with others."""
        if request.get("account", "").startswith(("W", "AC9")):
            request["account"] = f"AC{self._floor.number()}"
        sizes = {each.venue.contract.name.startswith("mini-") for each in traders}
        instrument = traders[0].venue.instrument
        is_usual = request.get("account", "").startswith("AC") and len(request["account"]) < 8
        if self._accounts.are_kept and len(sizes) == 1 and is_usual and self._floor.takes(0.5):
            request["account"], opening = self._accounts.open(instrument, instrument.month or "")
            yield opening

    def _mnemonic(self, contract: str) -> Requests:
        floor, number = self._floor, self._floor.number()
        is_maker = not (self._spoils and floor.takes(0.15))
        request = {"op": "enable-batches", "id": f"E{number}", "firm": f"F{number}", "trader": f"MM{number}"}
        elsewhere = [name for other, names in self._makers.items() for name in names if other != contract]
        if (unused := [name for name in elsewhere if name not in self._makers.get(contract, ())]) and floor.takes(0.6):
            request["trader"] = floor.pick(unused)
            request["firm"] = request["trader"].replace("MM", "F")
        self._makers.setdefault(contract, []).append(request["trader"])
        yield request | {"contract": contract, "market_maker": is_maker}

    def batch(self) -> Requests:
        floor = self._floor
        options = [each for each in self._traders if each.venue.contract.kind == "option"]
        if (
            not options
            or not floor.claims("batches", "market-makers")
            or not self._judges("MET-8.1ii", "MET-8.1ii-itm")
        ):
            return
        contract = floor.pick(options).venue.contract.name
        if contract not in self._makers or floor.takes(0.25):
            yield from self._mnemonic(contract)
        mnemonic = floor.pick(self._makers[contract])
        for name in self._quoted.pop(mnemonic, ()):  # whether a batch replaces the one before is not said
            if name in floor.referee.resting:
                yield {"op": "cancel", "id": name}
        series = [each for each in options if each.venue.contract.name == contract]
        series += [floor.pick(self._traders)] if self._spoils and floor.takes(0.15) else []
        quoting = list(dict.fromkeys(each for each in series if floor.takes(0.8))) or series[:1]
        traders, orders = [], []
        for trader in quoting:
            for side, aimed in self._quote(trader):
                traders.append(trader)
                orders.append(trader.plain(side, *aimed))
        while self._spoils and floor.turn % 4 == 3 and len(orders) <= MOST_A_SIDE + 1 and floor.takes(0.99):
            traders.append(trader := floor.pick(series))
            orders.append(trader.plain(orders[0]["side"], -30 if orders[0]["side"] == "buy" else 30, 1))
        for trader in quoting if len({each["side"] for each in orders}) > 1 else ():
            trader.left_alone.update(each["id"] for each in orders)  # a revision could make them meet each other
        request: Message = {"op": "batch", "id": f"Q{floor.number()}", "trader": mnemonic}
        self._spoil(traders, orders, request)
        yield from self._own_account(request, traders)
        self._quoted[mnemonic] = [each["id"] for each in orders if not floor.referee.bench.live(each["id"])]
        yield request | {"orders": [{field: each[field] for field in ORDER_FIELDS} for each in orders]}
        for trader in quoting:
            yield from trader.look(0.6)

    def _quote(self, trader: Trader) -> list[tuple[str, tuple[int, int]]]:
        """One order that trades, or a bid and an offer that do not meet."""
        side = trader.side()
        if self._floor.takes(0.3) and not trader.book.is_crossed and (aimed := trader.aim(side)):
            return [(side, aimed)]
        bid, offer = map(trader.resting_ticks, SIDES)
        both = [("buy", (bid, trader.size())), ("sell", (offer, trader.size()))]
        return both if bid < offer else [both[SIDES.index(side)]]

    def contingent(self) -> Requests:
        floor, first = self._floor, self._floor.pick(self._traders)
        others = [each for each in self._traders if each.venue.contract != first.venue.contract]
        if not others or not floor.claims("contingent-orders") or not self._judges("MET-8.3"):
            return
        traders, legs = [first, floor.pick(others)], []
        for trader in traders:
            side = OPPOSITE[trader.side()]
            if not trader.levels(OPPOSITE[side]) and floor.takes(0.8):
                yield trader.plain(OPPOSITE[side], trader.resting_ticks(OPPOSITE[side]), trader.size())
            legs.append(trader.plain(side, *(trader.aim(side) or (0, 1))))
        request: Message = {"op": "submit-contingent", "id": legs[0]["id"], "trader": legs[0]["id"]}
        self._spoil(traders, legs, request)
        yield from self._own_account(request, traders)
        yield request | {"id": legs[0]["id"], "legs": [{name: leg[name] for name in ORDER_FIELDS[1:]} for leg in legs]}
        for trader in traders:
            yield from trader.look(0.7)

    def discussed(self) -> Requests:
        floor, trader = self._floor, self._floor.pick(self._traders)
        if not floor.claims("discussed-orders") or not self._judges("MET-12.1i", "MET-12.1iii", "MET-12.1iv"):
            return
        name, side, lots = f"D{floor.number()}", trader.side(), trader.size()
        ticks, parties = trader.resting_ticks(side), floor.pick([("first", "second")] * 5 + [("second", "first")])
        for party, its_side in zip(parties, (side, OPPOSITE[side]), strict=True):
            order = trader.plain(its_side, ticks, lots) | floor.pick(PRINCIPALS)
            if self._spoils and floor.takes(0.2) and (usable := spoilers(trader)):
                floor.pick(usable)(trader, order)
            is_new = not floor.referee.bench.was_used(order["id"])
            yield order | {"op": "submit-discussed", "discussion": name, "party": party}
            if any(each["event"] == "rejected" for each in floor.referee.bench.events) or not is_new:
                return
            if party == parties[0]:
                if floor.takes(0.3):
                    yield from floor.advance(floor.now + timedelta(seconds=floor.pick((0, 3, 4, 12, 14))))
                    yield from self.discussed()  # another, which begins and ends within this one
                yield from trader.rest() if floor.takes(0.3) and not trader.book.is_crossed else ()
                gap = _gap(floor, trader.venue.contract.kind)
                yield from floor.advance(floor.now + min(gap, timedelta(seconds=70)))
        self._discussions.append(name)
        yield from ({"op": "discussion", "discussion": each} for each in (name, floor.pick(self._discussions)))

    def not_available(self) -> Requests:
        floor, trader = self._floor, self._floor.pick(self._traders)
        types: dict[str, tuple[str, Message]] = {
            "clip-orders": ("MET-8.1iii", {"type": "clip", "clip_size": "1"}),
            "block-trades": ("MET-13.1", {"type": "block", "counterparty": "OTHER"}),
        }
        offered = [fields for name, (clause, fields) in types.items() if floor.claims(name) and self._judges(clause)]
        if self._spoils and offered:
            side = trader.side()
            yield trader.plain(side, trader.resting_ticks(side), floor.pick((2, 50, 1000))) | floor.pick(offered)

    def any_door(self) -> Requests:
        return self._floor.pick((*[self.batch] * 3, *[self.contingent] * 5, self.discussed, self.not_available))()


def reviews(floor: Floor) -> Requests:
    """Records of pre-discussed trades, at any time of day and often across the turn of a minute or a day."""
    day = floor.day_from(FIRST_TRADE_DATE)
    yield floor.reset(usual_time(day))
    for ahead in range(40):
        contract = shelf().contracts[floor.in_turn(list(LEVELS), ahead)]
        hour = timedelta(hours=floor.pick((14, 10, 9, floor.between(1, 14))))  # midnight, in London or New York
        first = floor.now - hour + timedelta(milliseconds=floor.pick((-2000, -2600, -1, floor.between(0, 3_000_000))))
        second = first + _gap(floor, contract.kind) * floor.pick((1, 1, 1, 1, 1, -1))
        times = {"first": first, "second": min(second, floor.now)}
        record = {party: {"time": show_time(moment), **floor.pick(PRINCIPALS)} for party, moment in times.items()}
        yield {"op": "review-discussion", "contract": contract.name, **record}
