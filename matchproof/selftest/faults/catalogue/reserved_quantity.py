"""Mistakes in icebergs, and in the reserved quantity policy."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Any

from matchproof.reference_engine import iceberg
from matchproof.reference_engine.wire import Refusal, write_lots
from matchproof.selftest.faults.fault import Change, Fault, around, ignoring, setting
from matchproof.selftest.faults.mistakes.books import in_revisions, part_fill_goes_back, refusing, with_field
from matchproof.selftest.faults.mistakes.shares import stopping_short
from matchproof.selftest.faults.scopes import and_each_contract, and_each_side


def refused_when(target: str, wrong: Callable[[int, int], bool]) -> Change:
    """Replace a check of the visible quantity against the total."""

    def check(peak: int, total: int, *_: Any) -> None:
        if wrong(peak, total):
            raise Refusal("not allowed")

    return setting(f"reserved_quantity:{target}", check)


def showing_all(public_side: Any, side: Any, lot: Any) -> Any:
    totals = {order.id: write_lots(order.remaining, lot) for level in side for order in level.queue.values()}
    return [
        {**entry, "quantity": str(totals.get(entry.get("id"), entry["quantity"]))} for entry in public_side(side, lot)
    ]


def hidden_takes_part(share_level: Any, market: Any, book: Any, level: Any, lots: int) -> Any:
    whole = {name: replace(order, shown=order.remaining) for name, order in level.queue.items()}
    holder = level.holder and whole[level.holder.id]
    fills = share_level(market, book, replace(level, queue=whole, holder=holder), lots)
    return [(level.queue[order.id], filled) for order, filled in fills]


def refill_in_place(order: Any, level: Any) -> None:
    order.shown = iceberg.next_slice(order)


def refill_with(size: Callable[[Any], int]) -> Change:
    def refill(order: Any, level: Any) -> None:
        order.shown = size(order)
        level.send_back(order)

    return setting("iceberg:refill", refill)


def drops_last_part(deplete: Any, market: Any, book: Any, level: Any, resting: Any, lots: int) -> None:
    if resting.peak and lots == resting.shown and resting.remaining - lots < resting.peak:
        resting.remaining = lots
    deplete(market, book, level, resting, lots)


def only_visible_trades(sweep: Any, market: Any, book: Any, order: Any) -> None:
    hidden = order.remaining - iceberg.next_slice(order)
    order.remaining -= hidden
    sweep(market, book, order)
    order.remaining += hidden


def reports_visible_only(report: Any, market: Any, order: Any) -> None:
    report(market, replace(order, remaining=order.shown or order.remaining))


def revision_rule(change: Callable[..., Any]) -> Change:
    """`change` is given the original check, the order, the new total, the new visible quantity and the rest."""
    return around("reserved_quantity:revised_peak", change)


def refuses_lower_total(revised: Any, order: Any, total: int, *rest: Any) -> Any:
    if order.peak and total < order.shown:
        raise Refusal("the total is below the visible quantity")
    return revised(order, total, *rest)


def above_total_by(lots: int) -> Change:
    def revised(original: Any, order: Any, total: int, visible: int | None, *rest: Any) -> Any:
        if visible is not None and total < visible <= total + lots:
            return visible
        return original(order, total, visible, *rest)

    return revision_rule(revised)


def refuses_one_below(revised: Any, order: Any, total: int, visible: int | None, *rest: Any) -> Any:
    return revised(order, total, total + 1 if visible == total - 1 else visible, *rest)


def forgets_new_size(revised: Any, order: Any, *rest: Any) -> Any:
    peak = revised(order, *rest)
    return order.peak or peak


def as_a_future(check: Any, instrument: Any, *rest: Any) -> None:
    check(replace(instrument, is_option=False), *rest)


def has_visible(request: Any, rule: Callable[[int, int], bool]) -> bool:
    return request.get("visible", "").isdigit() and rule(int(request["visible"]), int(request["quantity"]))


def total_set_before_check(revised: Any, order: Any, total: int, *rest: Any) -> Any:
    try:
        return revised(order, total, *rest)
    except Refusal:
        order.remaining = max(total, order.shown)
        raise


FAULTS = [
    Fault(
        "rq-starts-early",
        "RQ-1.1-date",
        "takes a reserved quantity one trade date early",
        setting("reserved_quantity:FIRST_TRADE_DATE", date(2013, 7, 26)),
    ),
    Fault(
        "rq-starts-late",
        "RQ-1.1-date",
        "refuses a reserved quantity on its first day",
        setting("reserved_quantity:FIRST_TRADE_DATE", date(2013, 7, 30)),
    ),
    *and_each_contract(
        Fault(
            "rq-in-options",
            "RQ-1.1-futures",
            "takes a reserved quantity on options",
            around("reserved_quantity:check_available", as_a_future),
        ),
        "gold-options",
        "silver-options",
    ),
    Fault(
        "rq-added-to-options",
        "RQ-1.1-futures",
        "lets a revision add a reserved quantity to an option order",
        ignoring("reserved_quantity:check_available"),
        only=in_revisions,
    ),
    Fault(
        "rq-hidden-shows", "RQ-1.2", "shows hidden volume in the public book", around("views:public_side", showing_all)
    ),
    *and_each_side(
        Fault(
            "rq-tops-up",
            "RQ-1.2",
            "tops the visible part up before it has wholly traded",
            setting("iceberg:used_up", lambda order: True),
        )
    ),
    Fault(
        "rq-cancel-misses-hidden",
        "RQ-1.2",
        "leaves hidden volume out of a cancel",
        around("market:Market.report_cancelled", reports_visible_only),
    ),
    Fault(
        "rq-not-gtc",
        "RQ-2.2",
        "refuses a reserved quantity on good-till-cancelled orders",
        refusing(lambda request: "visible" in request and request.get("time_in_force") == "gtc"),
    ),
    Fault(
        "rq-on-market-orders",
        "RQ-2.3",
        "takes a reserved quantity on a market order",
        ignoring("reserved_quantity:check_order_type"),
    ),
    Fault(
        "rq-zero-means-all",
        "RQ-2.4-one",
        "reads a visible quantity of zero as none",
        with_field("visible", lambda lots: None if lots == "0" else lots),
    ),
    Fault(
        "rq-one-refused",
        "RQ-2.4-one",
        "refuses a visible quantity of one lot",
        refusing(lambda request: request.get("visible") == "1"),
    ),
    *and_each_side(
        Fault(
            "rq-equal-accepted",
            "RQ-2.4-less",
            "takes a visible quantity equal to the total",
            refused_when("check_below_total", lambda peak, total: peak > total),
        )
    ),
    Fault(
        "rq-one-below-refused",
        "RQ-2.4-less",
        "refuses a visible quantity one lot below the total",
        refused_when("check_below_total", lambda peak, total: peak >= total - 1),
    ),
    *and_each_contract(
        Fault(
            "rq-tenth-exclusive",
            "RQ-2.4-tenth",
            "refuses a visible quantity of exactly a tenth",
            refused_when("check_tenth", lambda peak, total: peak * 10 <= total),
        ),
        "gold",
    ),
    Fault(
        "rq-tenth-rounded-down",
        "RQ-2.4-tenth",
        "rounds the tenth down before it compares",
        refused_when("check_tenth", lambda peak, total: peak < total // 10),
    ),
    Fault(
        "rq-no-tenth",
        "RQ-2.4-tenth",
        "sets no lower limit on the visible quantity",
        ignoring("reserved_quantity:check_tenth"),
    ),
    Fault(
        "rq-multiples-only",
        "RQ-2.5-multiple",
        "wants the total to be a multiple of the visible quantity",
        refusing(lambda request: has_visible(request, lambda peak, total: total % (peak or 1) > 0)),
    ),
    Fault(
        "rq-above-total",
        "RQ-2.5-greater",
        "lets a revision set the visible quantity above the total",
        above_total_by(1),
    ),
    Fault(
        "rq-revision-one-below-refused",
        "RQ-2.5-greater",
        "refuses a revised visible quantity one lot below the total",
        revision_rule(refuses_one_below),
    ),
    Fault(
        "rq-revision-no-tenth",
        "RQ-2.6",
        "does not hold revisions to the tenth",
        ignoring("reserved_quantity:check_tenth"),
        only=in_revisions,
    ),
    Fault(
        "rq-lower-total-refused",
        "RQ-2.7",
        "refuses a total below the visible part when nothing is hidden",
        revision_rule(refuses_lower_total),
    ),
    Fault(
        "rq-visible-stays-high",
        "RQ-2.7",
        "leaves the visible part above a lowered total",
        setting("iceberg:shown_after_revision", lambda order, total, peak, _: order.shown if peak else total),
    ),
    Fault(
        "rq-revision-refills",
        "RQ-2.8",
        "refills the visible part when the total is revised",
        setting("iceberg:shown_after_revision", lambda order, total, peak, _: min(peak or total, total)),
    ),
    Fault(
        "rq-hidden-increase-loses-place",
        "RQ-2.8",
        "sends the visible part to the back when only the hidden part changes",
        setting("orders:loses_place", lambda order, shown, _: bool(order.peak) or shown > order.shown),
    ),
    *and_each_side(
        Fault(
            "rq-hidden-takes-part",
            "RQ-3.1-algorithm",
            "lets hidden volume take part in the allocation",
            around("matching:share_level", hidden_takes_part),
            setting("iceberg:used_up", lambda order: order.shown <= 0),
        )
    ),
    Fault(
        "rq-part-fill-goes-back",
        "RQ-3.1-time",
        "sends a partly traded visible part to the back",
        around(
            "matching:deplete",
            lambda deplete, market, book, level, resting, lots: (
                part_fill_goes_back(deplete, market, book, level, resting, lots)
                if resting.peak
                else deplete(market, book, level, resting, lots)
            ),
        ),
    ),
    Fault(
        "rq-refills-with-all",
        "RQ-3.2-refill",
        "shows all that is left at the first refill",
        refill_with(lambda order: order.remaining),
    ),
    Fault(
        "rq-refill-one-short",
        "RQ-3.2-refill",
        "refills one lot short",
        refill_with(lambda order: max(1, iceberg.next_slice(order) - 1)),
    ),
    Fault(
        "rq-refills-old-size",
        "RQ-3.2-refill",
        "refills at the old size after a revision",
        revision_rule(forgets_new_size),
    ),
    Fault(
        "rq-skips-refills", "RQ-3.2-refill", "moves to a worse price instead of trading with a refill", stopping_short()
    ),
    Fault(
        "rq-entry-visible-only",
        "RQ-3.2-refill",
        "trades only an iceberg's visible part on entry, and leaves the book crossed",
        around("matching:sweep", only_visible_trades),
    ),
    *and_each_side(
        Fault(
            "rq-refill-keeps-place",
            "RQ-3.2-time",
            "keeps a refill at the front of the queue",
            setting("iceberg:refill", refill_in_place),
        )
    ),
    Fault(
        "rq-last-refill-full",
        "RQ-4",
        "shows a whole visible quantity when less is left",
        refill_with(lambda order: order.peak),
    ),
    Fault(
        "rq-last-refill-lost",
        "RQ-4",
        "drops the last lots when they do not make a whole refill",
        around("matching:deplete", drops_last_part),
    ),
    Fault(
        "rq-refused-revision-sticks",
        "RQ-2.6",
        "changes the hidden part even when it refuses the revision",
        revision_rule(total_set_before_check),
    ),
]
