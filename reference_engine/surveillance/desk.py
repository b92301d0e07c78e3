"""Surveillance's own records, and how orders and trades reach them."""

from dataclasses import dataclass, field

from ..book import BUY, SELL
from ..market import Market
from ..wire import Message, Refusal, read_choice, read_text, read_whole
from . import discussions, limits
from .discussions import FIRST, SECOND, Entry
from .holdings import Holding, Series


@dataclass
class Desk:
    one_lot: dict[str, list[Holding]] = field(default_factory=dict)  # what buying one lot of each symbol adds
    accounts: dict[str, dict[Series, int]] = field(default_factory=dict)  # only those that are watched
    owners: dict[str, str] = field(default_factory=dict)  # the account of each order
    discussions: dict[str, dict[str, Entry]] = field(default_factory=dict)  # by name, then by party

    def holdings(self, account: str) -> list[Holding]:
        if account not in self.accounts:
            raise Refusal(f"the account {account!r} is not watched: send its positions first")
        return [Holding(*each) for each in self.accounts[account].items()]

    def add(self, account: str, holdings: list[Holding]) -> None:
        held = self.accounts[account]
        for series, lots in holdings:
            held[series] = held.get(series, 0) + lots

    def book_trade(self, trade: Message) -> None:
        for side in (BUY, SELL):
            account = self.owners.get(trade[side])
            if account in self.accounts:
                self.add(account, traded(self.one_lot.get(trade["symbol"], []), side, int(trade["quantity"])))


def traded(one_lot: list[Holding], side: str, lots: int) -> list[Holding]:
    bought = lots if side == BUY else -lots
    return [Holding(series, ratio * bought) for series, ratio in one_lot]


def check_watched_order(market: Market, request: Message) -> None:
    """A watched account trades only what can be counted and, under one reading, only within its limits."""
    desk, account, symbol = market.state(Desk), request["account"], request["symbol"]
    if symbol not in desk.one_lot:
        raise Refusal(f"{symbol} cannot count towards a position: it needs a month and, if an option, a delta")
    if market.readings.order_over_limit == "refused":
        filled = traded(desk.one_lot[symbol], request["side"], read_whole(request, "quantity"))
        if limits.worsens(desk.holdings(account), filled, market.now, market.readings):
            raise Refusal(f"the order would take {account} over a position limit")


def note_order(market: Market, request: Message) -> None:
    """Told of each new metals order, once its id and its mandatory fields have passed."""
    desk = market.state(Desk)
    if request["account"] in desk.accounts:
        check_watched_order(market, request)
    desk.owners[request["id"]] = request["account"]


def discussion_with(market: Market, request: Message) -> dict[str, Entry]:
    """A discussion's entries as they will stand if this order is taken."""
    name, party = read_text(request, "discussion"), read_choice(request, "party", (FIRST, SECOND))
    instrument = market.book(read_text(request, "symbol")).instrument
    if not instrument.is_metal:
        raise Refusal(f"pre-discussed trades are for the metals contracts, not {instrument.contract}")
    earlier = market.state(Desk).discussions.get(name, {})
    if party in earlier:
        raise Refusal(f"the {party} party to {name} has an order already")
    if any(each.contract != instrument.contract for each in earlier.values()):
        raise Refusal(f"the other order of {name} is not in {instrument.contract}")
    entries = {**earlier, party: discussions.read_entry(request, instrument.contract, market.now)}
    if market.readings.improper_discussion == "refused" and (reason := discussions.objection(entries)):
        raise Refusal(reason)
    return entries
