"""Reading the common terms of a new order, and refusing those that do not go together."""

from decimal import Decimal

from ..book import ON_STOP, ON_UNCROSS, Book, Order
from ..market import Market
from ..wire import Message, Refusal, on_tick, read_choice, read_decimal, read_flag, read_text, read_whole
from . import expiry, pairs, pegs, prices, self_trade

FIELDS = frozenset(
    {"self_trade", "post_only", "hidden", "all_or_none", "min_quantity", "funds", "peg", "peg_offset", "oco"}
    | {"group"}
)


def read_funds(request: Message, order: Order) -> Decimal:
    funds = read_decimal(request, "funds")
    if funds <= 0 or "quantity" in request or order.price is not None or order.waits_for:
        raise Refusal("funds must be above zero, on a market order with no quantity")
    return funds


def read_minimum(request: Message, order: Order, book: Book) -> int:
    minimum = read_whole(request, "min_quantity", 1, book.instrument.lot)
    if minimum > order.remaining:
        raise Refusal("the minimum quantity is above the order's size")
    return minimum


def read_peg(market: Market, request: Message, order: Order, book: Book) -> None:
    order.peg = read_choice(request, "peg", (pegs.PRIMARY, pegs.MARKET, pegs.FOLLOWING))
    order.peg_offset = read_decimal(request, "peg_offset") if "peg_offset" in request else Decimal(0)
    order.peg_levels = read_whole(request, "peg_levels", 0) if "peg_levels" in request else 0
    if order.peg_offset < 0 or "price" in request:
        raise Refusal("a pegged order has no price, and an offset of zero or more")
    order.price = pegs.pegged_price(market, book, order)


def read_trail(request: Message, book: Book) -> Decimal:
    trail = read_decimal(request, "trail")
    if trail <= 0 or not on_tick(trail, book.instrument.tick):
        raise Refusal("the trail must be a whole number of ticks, one or more")
    return trail


def read_trail_share(request: Message, order: Order, book: Book) -> None:
    order.trail_share = read_decimal(request, "trail_share")
    if not 0 < order.trail_share < 1 or "trail" in request:
        raise Refusal("the trail must be a share above 0 and below 1, and no amount as well")
    if "activation_price" in request:
        order.activation_price = read_decimal(request, "activation_price")
        prices.check_on_tick(order.activation_price, book.instrument, "the activation price ")


def check_together(request: Message, order: Order, book: Book) -> None:
    is_immediate = order.time_in_force in ("ioc", "fok")
    has_condition = order.post_only or order.all_or_none or order.minimum is not None
    if (order.post_only or order.hidden) and (order.price is None or is_immediate):
        raise Refusal("only an order that can rest can be post-only or hidden")
    if order.post_only + order.all_or_none + (order.minimum is not None) > 1:
        raise Refusal("an order has only one of post-only, all-or-none and a minimum")
    if "visible" in request and (order.hidden or order.all_or_none or order.peg == pegs.FOLLOWING):
        raise Refusal("a hidden, all-or-none or following order has no visible quantity")
    if order.funds is not None and (has_condition or order.time_in_force == "fok" or order.oco):
        raise Refusal("an order that is sized in money has no further condition")
    if order.peg == pegs.FOLLOWING and (has_condition or order.oco):
        raise Refusal("a following peg has no further condition")
    is_unusual = has_condition or order.hidden or order.funds or order.peg or order.oco
    if is_unusual and request.get("split_the_spread"):
        raise Refusal("an order that splits the spread has no such term")
    if (is_unusual or order.self_trade) and book.instrument.implied_through:
        raise Refusal("a book with implied prices takes no such term")


def fit_to_call(market: Market, order: Order) -> None:
    """Before the open too, nothing can be tested against the book."""
    if order.waits_for == ON_STOP:
        return
    if order.time_in_force in ("ioc", "fok") or order.minimum or order.all_or_none or order.funds or order.peg:
        raise Refusal("nothing can trade at once now")
    if order.post_only and market.readings.post_only_in_call == "refused":
        raise Refusal("a post-only order is for continuous trading")
    if order.price is None and not order.waits_for:
        rests = market.books[order.symbol].instrument.house.unfilled_market_orders
        if not rests and market.readings.market_in_call == "refused":
            raise Refusal("a market order is for continuous trading")
        order.waits_for, order.shown = ON_UNCROSS, order.remaining


def read_terms(market: Market, request: Message, order: Order, book: Book) -> None:
    if request.get("self_trade") == "transfer":  # in the book it is a decrement
        order.self_trade = self_trade.DECREMENT
    elif "self_trade" in request:
        order.self_trade = read_choice(request, "self_trade", self_trade.MODES)
    if "group" in request:
        order.group = read_text(request, "group")
    order.post_only, order.hidden = read_flag(request, "post_only"), read_flag(request, "hidden")
    order.all_or_none = read_flag(request, "all_or_none")
    if "min_quantity" in request:
        order.minimum = read_minimum(request, order, book)
    if "funds" in request:
        order.funds = read_funds(request, order)
    if request.get("type") == "pegged":
        read_peg(market, request, order, book)
    if "oco" in request:
        order.oco = read_text(request, "oco")
        pairs.check_joins(market, order)
    check_together(request, order, book)


def begin(market: Market, order: Order) -> None:
    """The order has just been accepted."""
    if order.expires is not None:
        expiry.schedule(market, order)
    if order.oco is not None:
        pairs.join(market, order)
    if order.peg is not None:
        pegs.begin(market, order)
