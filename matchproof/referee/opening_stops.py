"""Stops that an auction's own price would set off, where a house rule has them join it."""

from collections.abc import Iterable
from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import read_price
from matchproof.referee import auction_prices
from matchproof.referee.bench import Bench
from matchproof.referee.model import Book, Order
from matchproof.referee.triggers import Trigger
from matchproof.rulebook.house_rules import STOPS_IN_AN_AUCTION


def _worked(
    way: auction_prices.Way, book: Book, reference: Decimal, triggers: list[Trigger]
) -> tuple[Decimal | None, tuple[Order, ...]]:
    """The price once no more stops go off, and those that did."""
    joined: tuple[Order, ...] = ()
    while (price := auction_prices.price_by(way, [*book.orders(), *joined], reference, book.figures)) is not None:
        waiting = [each for each in triggers if each.order not in joined]
        going = tuple(each.order for each in waiting if each.must_go([price], in_sequence=True))
        book.lost |= sum(each.may_go([price], in_sequence=True) for each in waiting) > len(going)
        if not going:
            break
        joined += going
    return price, joined


def joining(
    book: Book, uncross: Message, events: list[Message], waiting: Iterable[Trigger], bench: Bench
) -> list[Order]:
    """Put them in the book, where their rank is open, so that the auction is judged with them."""
    contract, triggers = book.figures.contract, [each for each in waiting if each.order.book is book]
    if not (contract.rule(STOPS_IN_AN_AUCTION) and triggers and book.in_call):
        return []
    is_plain = all(
        each.order.price and each.order.is_plain and not (each.trails or each.immediate) for each in triggers
    )
    is_plain = is_plain and "reference_price" in uncross
    if not is_plain or contract.rule(auction_prices.TIE) != auction_prices.BY_SURPLUS or bench.at_market(book):
        book.lost |= bool(Outcome.of(events).fills)
        return []
    told = next((price for _, _, price in Outcome.of(events).fills), None)
    reference = read_price(uncross["reference_price"])
    outcomes = [_worked(way, book, reference, triggers) for way in auction_prices.ways(book.figures)]
    fitting = [joined for price, joined in outcomes if price == told] or [outcomes[0][1]]
    book.lost |= len(set(map(frozenset, fitting))) > 1
    for order in (joined := list(fitting[0])):
        order.is_stop = False
    bench.follower.rest_together(joined, since=0)
    if any(each for _, each in outcomes):
        bench.suspects.append(contract.clause_of(STOPS_IN_AN_AUCTION))
    bench.reached["stop that joins an auction"] += len(joined)
    return joined
