"""Mistakes that any order book can make, those reported in public engines among them."""

from decimal import Decimal

from matchproof.reference_engine import matching
from matchproof.selftest.faults.fault import Fault, around, ignoring, on_reply, on_request, setting
from matchproof.selftest.faults.mistakes.books import (
    LATER_TIES,
    NO_SHARING,
    NO_TICK_CHECK,
    answering_for_gone,
    at_own_limit,
    cancel_then,
    cut_short,
    fill_test,
    in_queue_order,
    in_revisions,
    lasting,
    less_what_filled,
    losing,
    moved_and_shrunk_goes_first,
    moved_to_front,
    note_empty_level,
    note_filled,
    note_freed_place,
    oldest_level_first,
    one_book_for_all,
    part_fill_goes_back,
    past_limit,
    refusing,
    rounded_to,
    show_empty_level,
    stale_status,
    sweeping,
    take_freed_place,
    unless_other_side_is_empty,
    with_field,
    within_limit,
    zero_is_market,
)
from matchproof.selftest.faults.mistakes.shares import computed
from matchproof.selftest.faults.scopes import and_each_contract, and_each_side, on_side

FAULTS = [
    Fault(
        "fnd-size-in-32-bits",
        "FND-large",
        "keeps only 32 bits of a size",
        around("wire:read_whole", lambda read, *arguments, **keywords: read(*arguments, **keywords) % 2**32 or 1),
    ),
    Fault("fnd-never-trades", "FND-best-price", "never trades", ignoring("matching:match")),
    *and_each_side(
        Fault(
            "fnd-vanishes",
            "FND-rests",
            "drops an order when the other side is empty",
            around("orders:resting_price", unless_other_side_is_empty),
        )
    ),
    Fault(
        "fnd-remainder-dropped",
        "FND-rests",
        "cancels what is left of an order that has traded",
        around(
            "orders:resting_price",
            lambda rests, market, order, traded: None if traded else rests(market, order, traded),
        ),
    ),
    *and_each_side(
        Fault(
            "fnd-oldest-first",
            "FND-best-price",
            "fills the oldest crossing order before the best-priced one",
            around("matching:sweep", oldest_level_first),
        )
    ),
    Fault(
        "fnd-worst-first",
        "FND-best-price",
        "takes the worst acceptable price first",
        sweeping(lambda levels: levels[::-1]),
    ),
    *and_each_side(
        Fault(
            "fnd-last-in-first",
            "FND-time",
            "puts a new order at the front of its queue",
            around("market:Market.add", moved_to_front),
        )
    ),
    Fault(
        "fnd-largest-first",
        "FND-time",
        "fills the largest order at a price first",
        in_queue_order(lambda order: -order.shown),
    ),
    Fault(
        "fnd-by-id",
        "FND-time",
        "fills the orders at a price in the order of their ids",
        in_queue_order(lambda order: order.id),
    ),
    Fault("fnd-no-sharing", "FND-pro-rata", "fills a pro rata contract in order of entry", NO_SHARING),
    Fault(
        "fnd-equal-parts",
        "FND-pro-rata",
        "shares equally, whatever the sizes",
        setting("sharing:queue_weights", lambda volumes, _: [min(each, 1) for each in volumes]),
    ),
    Fault(
        "fnd-pro-rata-doubles",
        "FND-pro-rata",
        "works out pro rata shares in floating point, and misplaces a lot",
        computed(lambda before, after, total, lots, _: (before - after) / total * lots),
    ),
    *and_each_side(
        Fault(
            "fnd-part-fill-goes-back",
            "FND-partial",
            "sends a partly filled order to the back of its queue",
            around("matching:deplete", part_fill_goes_back),
        )
    ),
    *and_each_side(
        Fault(
            "fnd-trades-at-own-limit",
            "FND-trade-price",
            "trades at the incoming order's limit",
            around("market:Market.report_trade", at_own_limit),
        )
    ),
    *and_each_side(
        Fault(
            "fnd-sweeps-past-limit",
            "FND-limit",
            "lets an order sweep past its own limit",
            around("matching:sweep", past_limit),
        )
    ),
    Fault(
        "fnd-limit-exclusive",
        "FND-limit",
        "does not trade at an order's very limit",
        around("book:Order.accepts", lambda accepts, order, price: accepts(order, price) and price != order.price),
    ),
    Fault(
        "fnd-limit-a-tick-loose",
        "FND-limit",
        "trades one tick beyond an order's limit",
        around(
            "book:Order.accepts",
            lambda accepts, order, price: accepts(order, price) or abs(price - order.price) <= Decimal("0.01"),
        ),
    ),
    *and_each_side(
        Fault(
            "fnd-cancel-first-loses-rest",
            "FND-cancel",
            "loses the orders behind a cancelled first order",
            losing(lambda queue, place: [] if place else queue[1:]),
        )
    ),
    Fault(
        "fnd-cancel-middle-loses-rest",
        "FND-cancel",
        "loses the orders behind a cancelled middle order",
        losing(lambda queue, place: queue[place + 1 :] if place else []),
    ),
    Fault(
        "fnd-freed-place",
        "FND-cancel",
        "gives a cancelled order's place to the next order to arrive",
        cancel_then(note_freed_place),
        around("market:Market.add", take_freed_place),
    ),
    Fault(
        "fnd-empty-level-shows",
        "FND-cancel",
        "leaves an empty price on show after a cancel",
        cancel_then(note_empty_level),
        around("views:public_book", show_empty_level),
    ),
    Fault(
        "fnd-cancels-gone",
        "FND-gone",
        "cancels an order that is no longer resting",
        answering_for_gone("cancel", {"event": "cancelled", "quantity": "0"}),
    ),
    Fault(
        "fnd-revises-gone",
        "FND-gone",
        "revises an order that is no longer resting",
        answering_for_gone("revise", {"event": "revised"}),
    ),
    Fault(
        "fnd-crashes-on-gone",
        "FND-gone",
        "crashes when asked about an order that is no longer resting",
        setting("market:Market.resting_order", lambda market, order_id: market.resting[order_id]),
    ),
    Fault(
        "fnd-revise-less-fills",
        "FND-revise",
        "deducts earlier fills from a revised quantity",
        around("matching:deplete", note_filled),
        around("orders:revise", less_what_filled),
    ),
    Fault(
        "fnd-revise-does-not-trade",
        "FND-revise",
        "lets a revision cross the book without trading",
        setting("matching:sweep", lambda *_: None),
        only=in_revisions,
    ),
    Fault(
        "fnd-revise-trades-at-own-limit",
        "FND-revise",
        "trades a crossing revision at its own limit",
        around("market:Market.report_trade", at_own_limit),
        only=in_revisions,
    ),
    *and_each_side(
        Fault(
            "fnd-increase-keeps-place",
            "FND-revise-priority",
            "lets an increased order keep its place",
            setting("orders:loses_place", lambda *_: False),
        )
    ),
    Fault(
        "fnd-repriced-jumps-queue",
        "FND-revise-priority",
        "puts a repriced order ahead of those already there",
        around("market:Market.add", moved_to_front),
        only=in_revisions,
    ),
    Fault(
        "fnd-market-one-price",
        "FND-market",
        "stops a market order at the best price",
        sweeping(lambda levels: levels[:1]),
        only=lambda _, request: request.get("type") == "market",
    ),
    *and_each_side(
        Fault("fnd-ioc-rests", "FND-ioc", "rests the remainder of an immediate-or-cancel order", lasting("ioc", "day"))
    ),
    Fault("fnd-ioc-as-fok", "FND-ioc", "treats immediate-or-cancel as fill-or-kill", lasting("ioc", "fok")),
    *and_each_side(Fault("fnd-fok-in-part", "FND-fok", "fills a fill-or-kill order in part", lasting("fok", "ioc"))),
    Fault(
        "fnd-fok-lost-at-market",
        "FND-fok",
        "ignores fill-or-kill on a market order",
        on_request(lambda request: request | {"time_in_force": "day"} if request.get("type") == "market" else request),
    ),
    Fault(
        "fnd-fok-beyond-limit",
        "FND-fok",
        "counts volume beyond a fill-or-kill order's limit",
        fill_test(lambda order, levels: sum(map(matching.volume_at, levels)) >= order.remaining),
    ),
    Fault(
        "fnd-fok-misses-hidden",
        "FND-fok",
        "leaves hidden volume out of a fill-or-kill order's count",
        fill_test(lambda order, levels: within_limit(order, levels, "shown") >= order.remaining),
    ),
    Fault(
        "fnd-fok-wants-more",
        "FND-fok",
        "kills a fill-or-kill order that has exactly enough to fill",
        fill_test(lambda order, levels: within_limit(order, levels) > order.remaining),
    ),
    Fault(
        "fnd-fok-one-short",
        "FND-fok",
        "trades a fill-or-kill order that is one lot short",
        fill_test(lambda order, levels: within_limit(order, levels) + 1 >= order.remaining),
    ),
    Fault(
        "fnd-fok-best-price-only",
        "FND-fok",
        "counts only the best price for a fill-or-kill order",
        fill_test(lambda order, levels: within_limit(order, levels[:1]) >= order.remaining),
    ),
    Fault("fnd-gtc-as-ioc", "FND-gtc", "does not rest a good-till-cancelled order", lasting("gtc", "ioc")),
    *and_each_contract(Fault("fnd-no-tick", "FND-tick", "accepts prices between ticks", NO_TICK_CHECK), "gold"),
    Fault(
        "fnd-tick-in-doubles",
        "FND-tick",
        "tests the tick in floating point, and refuses good prices",
        setting("wire:on_tick", lambda price, tick: (float(price) / float(tick)).is_integer()),
    ),
    Fault(
        "fnd-zero-lots",
        "FND-quantity",
        "accepts an order for no lots",
        around("wire:read_whole", lambda read, message, field, least=1, *lot: read(message, field, 0, *lot)),
    ),
    Fault(
        "fnd-one-lot-refused",
        "FND-quantity",
        "refuses an order for one lot",
        refusing(lambda request: request["quantity"] == "1"),
    ),
    Fault(
        "fnd-negative-lots",
        "FND-quantity",
        "drops the sign of a negative quantity",
        with_field("quantity", lambda lots: lots.lstrip("-")),
    ),
    Fault(
        "fnd-fraction-cut",
        "FND-quantity",
        "cuts a fractional quantity to whole lots",
        with_field("quantity", lambda lots: lots.partition(".")[0]),
    ),
    Fault(
        "fnd-revised-fraction-cut",
        "FND-quantity",
        "cuts a fractional quantity to whole lots in a revision",
        with_field("quantity", lambda lots: lots.partition(".")[0]),
        only=in_revisions,
    ),
    Fault(
        "fnd-id-reused",
        "FND-id",
        "accepts the id of a resting order again",
        setting("orders:read_new_id", lambda market, request: request["id"]),
    ),
    Fault("fnd-one-book", "FND-instruments", "keeps all instruments in one book", on_request(one_book_for_all)),
    Fault("fnd-stale-status", "FND-status", "reports lots left on an order that is gone", on_reply(stale_status)),
    Fault(
        "fnd-prices-in-doubles",
        "FND-exact",
        "passes prices through binary floats",
        with_field("price", lambda price: f"{Decimal(repr(float(price))):f}"),
    ),
    *(
        Fault(
            f"fnd-prices-to-{places}-places",
            "FND-exact",
            f"rounds prices to {places} decimal places",
            rounded_to(places),
        )
        for places in (2, 4, 7)
    ),
    *and_each_side(
        Fault("fnd-zero-is-market", "FND-zero", "treats a limit of zero as a market order", on_request(zero_is_market))
    ),
    *(
        Fault(f"fnd-sweep-cut-at-{most}", "FND-deep", f"cuts a sweep short after {most:,} orders", cut_short(most))
        for most in (1000, 2048)
    ),
    Fault(
        "fnd-shrunk-move-goes-first",
        "FND-revise-priority",
        "treats a move with a reduction as a mere reduction",
        around("orders:revise", moved_and_shrunk_goes_first),
    ),
    Fault(
        "fnd-ties-by-side",
        "FND-consistent",
        "places odd lots differently among bids and offers",
        LATER_TIES,
        only=on_side("buy"),
    ),
    Fault(
        "fnd-ties-by-price",
        "FND-consistent",
        "places odd lots differently from one price to another",
        LATER_TIES,
        only=lambda _, request: request.get("price", "0")[-1] in "13579",
    ),
    Fault(
        "fnd-fok-ten-prices",
        "FND-fok",
        "counts only the first ten prices for a fill-or-kill order",
        fill_test(lambda order, levels: within_limit(order, levels[:10]) >= order.remaining),
    ),
]
