"""Mistakes in implied trading."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from matchproof.reference_engine import matching
from matchproof.reference_engine.book import BUY, Order
from matchproof.reference_engine.strategies import implied, listing
from matchproof.reference_engine.strategies.implied import Implied, Resting
from matchproof.selftest.faults.fault import Change, Fault, around, setting
from matchproof.selftest.faults.scopes import and_each_side

IN, OUT = "strategies.implied:Depth.implied_in", "strategies.implied:Depth.implied_out"
CONTRACTS, STRATEGIES = "strategies.listing:IMPLIED_CONTRACTS", "strategies.listing:IMPLIED_STRATEGIES"
CALENDAR = "calendar-spread"  # the only strategy that must imply prices out


def only_if(target: str, kept: Callable[[Implied], bool]) -> Change:
    return around(target, lambda quotes, *args, **keywords: filter(kept, quotes(*args, **keywords)))


def moved(target: str, ticks: int) -> Change:
    """Implied prices so many ticks better than they should be."""

    def quotes(original: Any, *args: Any, **keywords: Any) -> Iterator[Implied]:
        for quote in original(*args, **keywords):
            step = quote.book.instrument.tick * (ticks if quote.side == BUY else -ticks)
            yield replace(quote, price=quote.price + step)

    return around(target, quotes)


def strategy_of(quote: Implied) -> Any:
    return (quote.strategy or quote).book.instrument


def never_in(target: str, kind: str, contract: str) -> Change:
    return only_if(
        target, lambda quote: (strategy_of(quote).strategy, quote.book.instrument.contract) != (kind, contract)
    )


def never_into_leg(kind: str, place: int) -> Change:
    def kept(quote: Implied) -> bool:
        strategy = strategy_of(quote)
        return bool(strategy.strategy != kind or strategy.legs[place].symbol != quote.book.instrument.symbol)

    return only_if(OUT, kept)


def preferring(kind: type) -> Change:
    """Quotes of one kind trade first, whatever their price."""
    return around("strategies.implied:rank", lambda rank, quote: (not isinstance(quote, kind), rank(quote)))


def changed_legs(change: Callable[[Implied], tuple[Any, ...]]) -> Change:
    def trade_leg(original: Any, market: Any, quote: Any, *args: Any) -> None:
        original(market, replace(quote, legs=change(quote)) if isinstance(quote, Implied) else quote, *args)

    return around("matching:trade_leg", trade_leg)


def two_legs_only(kind: str) -> Change:
    return changed_legs(
        lambda quote: quote.legs[:1] if quote.strategy and strategy_of(quote).strategy == kind else quote.legs
    )


def at_own_limit(trade_leg: Any, market: Any, quote: Any, units: int, takers: Any) -> None:
    if isinstance(quote, Implied) and quote.strategy and takers[0][0].price is not None:
        quote = replace(quote, price=takers[0][0].price)
    trade_leg(market, quote, units, takers)


def not_depleted(in_strategy: bool) -> Change:
    def take_resting(original: Any, market: Any, source: Resting, lots: int) -> Any:
        if bool(source.book.instrument.legs) == in_strategy:
            return matching.share_level(market, source.book, source.level, lots)
        return original(market, source, lots)

    return around("matching:take_resting", take_resting)


def by_time(take_resting: Any, market: Any, source: Resting, lots: int) -> Any:
    fills = []
    while lots:
        for order, filled in matching.earliest_first(source.level, lots):
            matching.deplete(market, source.book, source.level, order, filled)
            fills.append((order, filled))
            lots -= filled
    return fills


def without_flag(take_resting: Any, market: Any, source: Resting, lots: int) -> Any:
    source.level.holder = None
    return take_resting(market, source, lots)


def fill_or_kill_counts(counted: Callable[[Any, Any, Order], int]) -> Change:
    def can_fill(original: Any, market: Any, book: Any, order: Order) -> Any:
        if not book.instrument.implied_through:
            return original(market, book, order)
        return counted(market, book, order) >= order.remaining

    return around("matching:can_fill", can_fill)


def explicit_volume(market: Any, book: Any, order: Order) -> int:
    return sum(matching.volume_at(level) for level in book.facing(order) if order.accepts(level.price))


def each_quote_afresh(market: Any, book: Any, order: Order) -> int:
    """Sizes every quote against the untouched books, so that a shared source counts more than once."""
    fresh = implied.Depth(market)
    return sum(fresh.units(quote, order.remaining) * quote.lots for quote, _ in implied.plan(market, book, order))


def with_lone_lots(market: Any, book: Any, order: Order) -> int:
    """Supposes that a price in a butterfly's body will also take one lot without its pair."""
    return sum(units * quote.lots + quote.lots - 1 for quote, units in implied.plan(market, book, order))


def shown_volume(depth: implied.Depth, level: Any) -> int:
    return int(sum(order.shown for order in level.queue.values()) - depth.promised[level])


def stale_after_cancel(cancel: Any, market: Any, request: Any) -> None:
    """The order leaves its own book's view, but goes on standing behind implied prices."""
    order = market.resting.get(request["id"])
    cancel(market, request)
    if order is not None and market.books[order.symbol].instrument.implied_through:
        market.add(replace(order, id=f"{order.id}stale", published=None), order.price)


def hiding_stale(public_side: Any, *given: Any) -> Any:
    return [entry for entry in public_side(*given) if not entry["id"].endswith("stale")]


def one_lot_body(report_leg: Any, market: Any, quote: Any, givers: Any, takers: Any) -> None:
    givers, takers = ([(order, lots // quote.lots) for order, lots in each] for each in (givers, takers))
    report_leg(market, quote, givers, takers)


def for_both(target_id: str, says: str, *changes: Change) -> list[Fault]:
    """A mistake that shows in prices implied in, and again in prices implied out."""

    def in_strategy(engine: Any, request: Any) -> bool:
        book = engine.market.books.get(request.get("symbol")) if engine.market else None
        return bool(book and book.instrument.legs)

    return [
        Fault(f"met-in-{target_id}", "MET-10.1", f"{says}, for strategy orders", *changes, only=in_strategy),
        Fault(
            f"met-out-{target_id}",
            "MET-10.2",
            f"{says}, for outright orders",
            *changes,
            only=lambda engine, request: not in_strategy(engine, request),
        ),
    ]


def each_direction() -> Iterator[Fault]:
    for way, clause, target in (("in", "MET-10.1", IN), ("out", "MET-10.2", OUT)):
        never = only_if(target, lambda quote: False)
        yield from and_each_side(Fault(f"met-{way}-never", clause, f"implies no prices {way}", never))
        for name, ticks in (("better", 1), ("worse", -1)):
            says = f"implies prices {way} that are a tick {name} than they should be"
            yield from and_each_side(Fault(f"met-{way}-tick-{name}", clause, says, moved(target, ticks)))
        for kind in sorted(listing.IMPLIED_STRATEGIES) if way == "in" else [CALENDAR]:
            for contract in sorted(listing.IMPLIED_CONTRACTS):
                says = f"implies no prices {way} through a {kind} in {contract}"
                yield Fault(f"met-{way}-no-{kind}-{contract}", "MET-10.3", says, never_in(target, kind, contract))
        for options in ("gold-options", "silver-options"):
            yield Fault(
                f"met-{way}-{options}",
                "MET-10.4",
                f"implies prices {way} in {options}",
                setting(CONTRACTS, listing.IMPLIED_CONTRACTS | {options}),
                only_if(OUT if way == "in" else IN, lambda quote: not quote.book.instrument.is_option),
            )


FAULTS = [
    *each_direction(),
    *for_both("implied-before-better", "trades an implied price before a better explicit one", preferring(Implied)),
    *for_both("explicit-before-better", "trades explicit orders before a better implied price", preferring(Resting)),
    *for_both("leg-missing", "leaves a leg of an implied trade untraded", changed_legs(lambda quote: quote.legs[:-1])),
    *for_both("leg-stays", "leaves an outright in the book after its implied trade", not_depleted(in_strategy=False)),
    *for_both(
        "leg-by-time", "fills the orders behind an implied price by time", around("matching:take_resting", by_time)
    ),
    *for_both(
        "leg-no-flag",
        "passes over the priority order behind an implied price",
        around("matching:take_resting", without_flag),
    ),
    *for_both(
        "one-price",
        "stops after the first price in a market with implied trading",
        around("strategies.implied:plan", lambda plan, *args: plan(*args)[:1]),
    ),
    *for_both("fok-explicit", "counts no implied volume for fill-or-kill", fill_or_kill_counts(explicit_volume)),
    *for_both("fok-twice", "counts a source twice for fill-or-kill", fill_or_kill_counts(each_quote_afresh)),
    *for_both(
        "shown-only",
        "builds no implied price on an iceberg's refills",
        setting("strategies.implied:Depth.volume", shown_volume),
    ),
    *(
        Fault(
            f"met-{way}-stale",
            clause,
            f"keeps a price implied {way} after its source is cancelled",
            around("orders:cancel", stale_after_cancel),
            around("views:public_side", hiding_stale),
        )
        for way, clause in (("in", "MET-10.1"), ("out", "MET-10.2"))
    ),
    *and_each_side(
        Fault(
            "met-out-own-limit",
            "MET-10.2",
            "trades a price implied out at the arriving order's limit, so that the legs do not add up",
            around("matching:trade_leg", at_own_limit),
        )
    ),
    Fault(
        "met-out-strategy-stays",
        "MET-10.2",
        "leaves a strategy order in the book after its implied trade",
        not_depleted(in_strategy=True),
    ),
    Fault(
        "met-out-first-strategy",
        "MET-10.2",
        "implies prices into a month from one strategy only",
        only_if(OUT, lambda quote: strategy_of(quote).symbol == quote.book.instrument.implied_through[0]),
    ),
    *(
        Fault(
            f"met-out-{CALENDAR}-leg-{place + 1}",
            "MET-10.2",
            f"implies no price into leg {place + 1} of a {CALENDAR}",
            never_into_leg(CALENDAR, place),
        )
        for place in range(2)
    ),
    *(
        Fault(
            f"met-out-{kind}-leg-missing",
            "MET-10.2",
            f"trades only two legs of a {kind} that implies a price out",
            two_legs_only(kind),
        )
        for kind in sorted(listing.IMPLIED_STRATEGIES - {CALENDAR})
    ),
    *and_each_side(
        Fault(
            "met-butterfly-one-lot-body",
            "MET-10.3",
            "reports one lot of the body for each butterfly",
            around("strategies.legs:report_leg", one_lot_body),
        )
    ),
    Fault(
        "met-butterfly-fok-odd-lot",
        "MET-10.3",
        "counts a lone lot in a butterfly's body towards fill-or-kill",
        fill_or_kill_counts(with_lone_lots),
    ),
    Fault(
        "met-butterfly-body-priced-once",
        "MET-10.3",
        "counts the body's price once in a butterfly's",
        around(
            "strategies.implied:net_price", lambda net, legs, side: net([replace(leg, lots=1) for leg in legs], side)
        ),
    ),
    *(
        Fault(
            f"met-implied-no-{kind}",
            "MET-10.3",
            f"has no implied trading in a {kind}",
            setting(STRATEGIES, listing.IMPLIED_STRATEGIES - {kind}),
        )
        for kind in sorted(listing.IMPLIED_STRATEGIES)
    ),
    Fault(
        "met-implied-strip",
        "MET-10.3",
        "has implied trading in strips too",
        setting(STRATEGIES, listing.IMPLIED_STRATEGIES | {listing.STRIP}),
    ),
]
