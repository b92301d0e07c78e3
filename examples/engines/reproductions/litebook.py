from litebook import Fill, OrderBook, OrderType

from . import Reproduction, show


def meeting(bid: float, offer: float, tick: float = 0.01) -> list[Fill]:
    """The fills when an offer of 4 meets a resting bid of 10."""
    book = OrderBook(tick_size=tick)
    book.add(book.create_order(OrderType.Buy, bid, 10))
    return list(book.add(book.create_order(OrderType.Sell, offer, 4)))


def buyer_and_seller_swapped() -> Reproduction:
    """Which order a fill names as its buyer, when a bid lifts a resting offer."""
    book = OrderBook(tick_size=0.01)
    offer, bid = book.create_order(OrderType.Sell, 98, 10), book.create_order(OrderType.Buy, 98, 4)
    book.add(offer)
    return "the bid", {bid.id: "the bid", offer.id: "the offer"}[book.add(bid)[0].buy_id]


def trades_at_the_offer() -> Reproduction:
    """The price at which an offer of 98 trades with a resting bid of 98.5."""
    return 98.5, meeting(bid=98.5, offer=98)[0].price


def rounds_prices() -> Reproduction:
    """The prices at which a bid of 98.006 trades with an offer of 98.01, with a tick of 0.01."""
    return [], [fill.price for fill in meeting(bid=98.006, offer=98.01)]


def cancels_filled_order() -> Reproduction:
    """Whether the cancellation of a filled order succeeds."""
    book = OrderBook(tick_size=0.01)
    bid = book.create_order(OrderType.Buy, 98, 10)
    book.add(bid)
    book.add(book.create_order(OrderType.Sell, 98, 10))
    return False, book.cancel(bid.id)


def inexact_trade_prices() -> Reproduction:
    """The price of a trade between two orders at 1.15."""
    return 1.15, meeting(bid=1.15, offer=1.15)[0].price


def float_prices() -> Reproduction:
    """The lots traded between a bid and an offer that is one tick above it."""
    return [], [fill.quantity for fill in meeting(bid=90071992.54740001, offer=90071992.54740002, tick=1e-8)]


def float_sizes() -> Reproduction:
    """The size of an order for 2^53 + 1."""
    return 2**53 + 1, int(OrderBook(tick_size=0.01).create_order(OrderType.Buy, 98, 2**53 + 1).quantity)


def fractional_lots() -> Reproduction:
    """The bids after an order for 1.5."""
    book = OrderBook(tick_size=0.01)
    book.add(book.create_order(OrderType.Buy, 98, 1.5))
    return [], [order.quantity for order in book.buy_orders]


def positive_prices() -> Reproduction:
    """The price, in ticks, of a bid at -0.5."""
    try:
        return -50, OrderBook(tick_size=0.01).create_order(OrderType.Buy, -0.5, 10).price_in_ticks
    except ValueError as error:
        return -50, repr(error)


if __name__ == "__main__":
    show(
        buyer_and_seller_swapped,
        trades_at_the_offer,
        rounds_prices,
        cancels_filled_order,
        inexact_trade_prices,
        float_prices,
        float_sizes,
        fractional_lots,
        positive_prices,
    )
