"""Mistakes in time pro rata."""

from datetime import date

from matchproof.selftest.faults.fault import Fault, around, entries, ignoring, setting
from matchproof.selftest.faults.mistakes.books import NO_SHARING, in_revisions
from matchproof.selftest.faults.mistakes.shares import (
    ANY_LEVEL_FLAGGED,
    BEST_EVER,
    DAY,
    DOUBLES,
    FLAG_CARRIED,
    FLAG_LOST_ON_FILL,
    FLAG_PASSES_ON,
    FLAG_UNSEEN,
    IN_TIME_ORDER,
    JOINER_FLAGGED,
    NEVER_UPDATED,
    ROUND_TO_NEAREST,
    computed,
    exponent_is,
    first_pass_rounded_down,
    first_passes,
    kill_clears_flag,
    london_cap,
    no_priority_under,
    overshoot_in_time_order,
    start_date,
    stopping_short,
    without_size_limit,
    wrapped,
)
from matchproof.selftest.faults.scopes import and_each_contract, and_each_side

FAULTS = [
    Fault(
        "tpr-earlier-formula",
        "TPR-3.1",
        "allocates with the formula in force before 29 May 2013",
        NEVER_UPDATED,
    ),
    Fault(
        "tpr-euroswiss-left-out",
        "TPR-1.3",
        "leaves Euroswiss on the earlier formula",
        setting("contracts:UPDATED_CONTRACTS", {"short-sterling"}),
    ),
    Fault(
        "tpr-sterling-left-out",
        "TPR-1.3",
        "leaves Short Sterling on the earlier formula",
        setting("contracts:UPDATED_CONTRACTS", {"euroswiss"}),
    ),
    Fault(
        "tpr-euribor-updated",
        "TPR-2.5",
        "gives Euribor the updated formula",
        setting("contracts:UPDATED_CONTRACTS", {"short-sterling", "euroswiss", "euribor"}),
    ),
    Fault(
        "tpr-always-updated",
        "TPR-3.3-previous",
        "uses the updated formula before its start date",
        entries("contracts:UPDATED_FROM", dict.fromkeys(("live", "test"), date.min)),
    ),
    Fault("tpr-live-early", "TPR-1.4", "changes the live formula a day early", start_date("live", -DAY)),
    Fault("tpr-live-late", "TPR-1.4", "changes the live formula a day late", start_date("live", DAY)),
    Fault(
        "tpr-test-early",
        "TPR-1.4",
        "changes the test environment's formula a day early",
        start_date("test", -DAY),
    ),
    Fault(
        "tpr-test-late",
        "TPR-1.4",
        "changes the test environment's formula a day late",
        start_date("test", DAY),
    ),
    Fault(
        "tpr-test-as-live",
        "TPR-1.4",
        "gives the test environment the live market's start date",
        start_date("test", 29 * DAY),
    ),
    Fault(
        "tpr-live-as-test",
        "TPR-1.4",
        "gives the live market the test environment's start date",
        start_date("live", -29 * DAY),
    ),
    *and_each_side(
        Fault("tpr-size-only", "TPR-2.1", "shares by size alone, ignoring the queue", exponent_is(lambda *_: 1))
    ),
    Fault(
        "tpr-time-only",
        "TPR-2.1",
        "fills in order of entry, with no sharing",
        setting("matching:by_time", lambda *_: True),
    ),
    *and_each_side(
        Fault(
            "tpr-queue-reversed",
            "TPR-2.1",
            "weights the queue from its back",
            around("sharing:queue_weights", lambda weights, volumes, k: weights(volumes[::-1], k)[::-1]),
        )
    ),
    Fault(
        "tpr-earlier-exponent-1",
        "TPR-2.2",
        "uses exponent 1 in the earlier formula",
        setting("contracts:EARLIER_EXPONENT", 1),
    ),
    Fault(
        "tpr-earlier-exponent-3",
        "TPR-2.2",
        "uses exponent 3 in the earlier formula",
        setting("contracts:EARLIER_EXPONENT", 3),
    ),
    Fault(
        "tpr-updated-exponent-3",
        "TPR-3.1",
        "uses exponent 3 in the updated formula",
        setting("contracts:UPDATED_EXPONENT", 3),
    ),
    Fault(
        "tpr-updated-exponent-5",
        "TPR-3.1",
        "uses exponent 5 in the updated formula",
        setting("contracts:UPDATED_EXPONENT", 5),
    ),
    Fault(
        "tpr-overfills",
        "TPR-2.2",
        "gives an order its share even where that is more than its volume",
        setting("sharing:hand_out", without_size_limit),
    ),
    Fault("tpr-one-pass", "TPR-2.3", "makes only one pass", first_passes(1), stopping_short()),
    Fault("tpr-two-passes", "TPR-2.3", "stops after the second pass", first_passes(2), stopping_short()),
    Fault(
        "tpr-odd-lots-by-time",
        "TPR-3.3-updated",
        "hands lots out in order of entry, not largest share first",
        IN_TIME_ORDER,
    ),
    Fault("tpr-rounds-to-nearest", "TPR-2.3-down", "rounds shares to the nearest lot", ROUND_TO_NEAREST),
    Fault(
        "tpr-rounds-up",
        "TPR-2.3-down",
        "rounds every share up",
        setting("sharing:whole_lots", lambda top, bottom: -(-top // bottom)),
    ),
    Fault(
        "tpr-drops-small-shares",
        "TPR-2.3-up",
        "drops shares below one lot in the first pass",
        around("sharing:passes", first_pass_rounded_down),
    ),
    Fault(
        "tpr-signed-overflow",
        "TPR-3.1",
        "overflows signed 64-bit integers in a deep book",
        wrapped(64, signed=True),
    ),
    Fault(
        "tpr-unsigned-overflow",
        "TPR-3.1",
        "overflows unsigned 64-bit integers in a deep book",
        wrapped(64, signed=False),
    ),
    Fault(
        "tpr-product-overflow",
        "TPR-2.2",
        "overflows 64 bits when it multiplies a factor by the incoming lots",
        wrapped(64, signed=True, product_only=True),
    ),
    *(
        Fault(
            f"tpr-doubles-{name}",
            "TPR-2.3-down",
            "works out shares in floating point, and misrounds whole ones",
            computed(share),
        )
        for name, share in DOUBLES.items()
    ),
    *and_each_side(
        Fault("tpr-no-priority", "TPR-2.4-collar", "gives no order priority", ignoring("priority:offer_flag"))
    ),
    *and_each_contract(
        Fault(
            "tpr-collar-inclusive",
            "TPR-2.4-collar",
            "treats the collar as inclusive",
            setting("contracts:least_above", lambda collar: collar),
        ),
        "euribor",
        "short-sterling",
    ),
    Fault(
        "tpr-collar-high",
        "TPR-2.4-collar",
        "wants two lots more than the collar",
        setting("contracts:least_above", lambda collar: collar + 2),
    ),
    Fault(
        "tpr-joiner-flagged",
        "TPR-2.4-collar",
        "gives priority to an order that only joins the best price",
        JOINER_FLAGGED,
    ),
    Fault(
        "tpr-any-level-flagged",
        "TPR-2.4-collar",
        "gives priority to the first order at any price",
        ANY_LEVEL_FLAGGED,
    ),
    Fault(
        "tpr-empty-side-unflagged",
        "TPR-2.4-collar",
        "gives no priority to the first order into an empty side",
        around(
            "priority:betters_market",
            lambda betters, order, level, book, readings: (
                len(book.sides[order.side].levels) > 1 and betters(order, level, book, readings)
            ),
        ),
    ),
    Fault("tpr-flag-passes-on", "TPR-2.4-collar", "passes priority on to the next order", FLAG_PASSES_ON),
    Fault("tpr-flag-lost-on-fill", "TPR-2.4-cap", "ends priority at the first fill", FLAG_LOST_ON_FILL),
    Fault("tpr-cap-low", "TPR-2.4-cap", "stops priority one lot short of the cap", london_cap(-1)),
    Fault("tpr-cap-high", "TPR-2.4-cap", "lets priority run one lot past the cap", london_cap(1)),
    Fault("tpr-no-cap", "TPR-2.4-cap", "ignores the cap", london_cap(None)),
    Fault(
        "tpr-updated-no-priority",
        "TPR-3.2",
        "gives no priority under the updated formula",
        no_priority_under(4),
    ),
    Fault("tpr-best-ever", "TPR-2.4-collar", "gives priority only for a price better than any seen before", BEST_EVER),
    Fault(
        "tpr-round-ups-crowd-out",
        "TPR-2.3-down",
        "lets rounded-up shares take whole lots from a later order",
        setting("sharing:hand_out", overshoot_in_time_order),
    ),
    Fault(
        "tpr-revision-by-time",
        "TPR-3.1",
        "fills in order of entry when a revision crosses",
        NO_SHARING,
        only=in_revisions,
    ),
    Fault(
        "tpr-ioc-no-priority",
        "TPR-2.4-cap",
        "passes over the priority order for an immediate-or-cancel order",
        FLAG_UNSEEN,
        only=lambda _, request: request.get("time_in_force") == "ioc",
    ),
    Fault(
        "tpr-flag-carried", "TPR-2.4-collar", "lets a priority order take its priority to another price", FLAG_CARRIED
    ),
    Fault(
        "tpr-kill-clears-flag",
        "TPR-2.4-collar",
        "ends an order's priority when a fill-or-kill order is killed",
        around("matching:can_fill", kill_clears_flag),
    ),
]
