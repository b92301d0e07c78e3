"""Mistakes in priority pro rata, the market makers' preference and the mandatory order fields."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from matchproof.reference_engine import makers
from matchproof.reference_engine.contracts import MAKER_SHARE
from matchproof.selftest.faults.fault import Change, Fault, around, entries, ignoring, on_request, setting
from matchproof.selftest.faults.mistakes.books import NO_SHARING, in_revisions, oldest_level_first, with_field
from matchproof.selftest.faults.mistakes.shares import (
    ANY_LEVEL_FLAGGED,
    BEST_EVER,
    FLAG_CARRIED,
    FLAG_LOST_ON_FILL,
    FLAG_PASSES_ON,
    FLAG_UNSEEN,
    JOINER_FLAGGED,
    instrument_with,
)
from matchproof.selftest.faults.scopes import and_each_contract, and_each_side


def sitting_out(who: str) -> Change:
    """The holder, or the market makers, take no part in the share-out while others have volume."""

    def volumes(original: Any, queue: Any, room: Sequence[int], preference: Sequence[int], *rest: Any) -> Any:
        shared = original(queue, room, preference, *rest)
        out = [place == queue.holder if who == "holder" else got > 0 for place, got in enumerate(preference)]
        others = [0 if gone else volume for volume, gone in zip(shared, out, strict=True)]
        return others if any(others) else shared

    return around("allocation:sharing_volumes", volumes)


def holder_at_full_size(original: Any, queue: Any, room: Sequence[int], *rest: Any) -> Any:
    volumes = original(queue, room, *rest)
    if queue.holder is not None and room[queue.holder]:
        volumes[queue.holder] = queue.sizes[queue.holder]
    return volumes


def one_after_another(_: Any, room: Sequence[int], names: Any, lots: int, share: Fraction, readings: Any) -> list[int]:
    given = [0] * len(room)
    for place, name in enumerate(names):
        given[place] = min(room[place], makers.entitlement(lots - sum(given), share, 1, readings)) if name else 0
    return given


def of_the_whole_sale(makers_step: Any, state: Any, step: Any) -> Any:
    whole_sale = state.lots + sum(state.given_by("top"))
    return makers_step(state, replace(step, share=step.share * Fraction(whole_sale, state.lots or 1)))


def holder_is_no_maker(allocate: Any, queue: Any, *rest: Any) -> Any:
    names = [None if place == queue.holder else name for place, name in enumerate(queue.makers)]
    return allocate(replace(queue, makers=names), *rest)


def drop_older_flags(side: Any, *_: Any) -> None:
    for level in list(side)[1:]:
        level.holder = None


def one_flag_for_the_book(offer: Any, order: Any, entered: int, level: Any, book: Any, readings: Any) -> None:
    offer(order, entered, level, book, readings)
    for other in book.facing(order) if level.holder is order else ():
        other.holder = None


VALID = {"user_id": "U0000000000", "account": "AC0", "cti": "4", "origin": "1"}


def field_rule(field: str, pattern: str) -> Change:
    return entries("entry_fields:REQUIRED", {field: (re.compile(pattern), "valid")})


def optional(field: str) -> Change:
    return on_request(lambda request: {field: VALID[field], **request})


def futures_favour_makers(each: Any) -> Any:
    return replace(each, maker_share=MAKER_SHARE) if each.is_metal else each


METALS = ("gold", "mini-gold", "silver", "mini-silver", "gold-options", "silver-options")
FIELDS = {
    "user_id": ("MET-9.1i", "user ID"),
    "account": ("MET-9.1ii", "account"),
    "cti": ("MET-9.1iii", "customer trade indicator"),
    "origin": ("MET-9.1iv", "origin code"),
}

FAULTS = [
    Fault(
        "met-oldest-before-best",
        "MET-7.2-price",
        "fills an older order before a better price",
        around("matching:sweep", oldest_level_first),
    ),
    *and_each_contract(
        Fault("met-no-sharing", "MET-7.2-share", "fills the metals in order of entry", NO_SHARING), "mini-silver"
    ),
    Fault(
        "met-time-weighted",
        "MET-7.2-share",
        "gives weight to queue position in the metals",
        around("sharing:queue_weights", lambda weights, volumes, _: weights(volumes, 2)),
    ),
    *and_each_contract(
        Fault(
            "met-threshold-exclusive",
            "MET-7.2-threshold",
            "wants more than 10 lots for the flag",
            setting("contracts:METALS_THRESHOLD", 11),
        ),
        *METALS,
    ),
    *and_each_contract(
        Fault(
            "met-threshold-9", "MET-7.2-threshold", "gives the flag to 9 lots", setting("contracts:METALS_THRESHOLD", 9)
        ),
        "mini-gold",
    ),
    *and_each_side(Fault("met-no-flag", "MET-7.4i", "gives no metals order the flag", ignoring("priority:offer_flag"))),
    *and_each_contract(
        Fault("met-cap-99", "MET-7.2-cap", "stops the flag at 99 lots", setting("contracts:METALS_CAP", 99)), "silver"
    ),
    *and_each_contract(
        Fault("met-cap-101", "MET-7.2-cap", "lets the flag run to 101 lots", setting("contracts:METALS_CAP", 101)),
        "silver-options",
    ),
    Fault("met-no-cap", "MET-7.2-cap", "gives the flagged order no cap", setting("contracts:METALS_CAP", None)),
    Fault("met-flag-lost-on-fill", "MET-7.2-cap", "takes the flag away at the first fill", FLAG_LOST_ON_FILL),
    Fault(
        "met-holder-sits-out",
        "MET-7.2-rest",
        "leaves the flagged order's remainder out of the share-out",
        sitting_out("holder"),
    ),
    Fault(
        "met-holder-at-full-size",
        "MET-7.2-rest",
        "shares by the flagged order's size before its priority fill",
        around("allocation:sharing_volumes", holder_at_full_size),
    ),
    *and_each_contract(
        Fault(
            "met-no-preference",
            "MET-7.3-dmm",
            "gives market makers no preference",
            setting("contracts:MAKER_SHARE", Fraction(0)),
        ),
        "gold-options",
        "silver-options",
    ),
    *(
        Fault(
            f"met-makers-{percent}",
            "MET-7.3-dmm",
            f"gives market makers {percent}%",
            setting("contracts:MAKER_SHARE", Fraction(percent, 100)),
        )
        for percent in (7, 9)
    ),
    Fault(
        "met-makers-in-turn",
        "MET-7.3-dmm",
        "gives each market maker 8% of what the one before left",
        around("makers:preference", one_after_another),
    ),
    Fault(
        "met-makers-share-8",
        "MET-7.3-dmm",
        "gives the market makers 8% between them",
        around(
            "makers:entitlement", lambda due, lots, share, count, readings: due(lots, share / count, count, readings)
        ),
    ),
    Fault(
        "met-makers-whole-sale",
        "MET-7.3-dmm",
        "takes the 8% of the whole sale, before the priority fill",
        around("allocation:makers_step", of_the_whole_sale),
    ),
    Fault(
        "met-holder-no-preference",
        "MET-7.3-dmm",
        "denies the 8% to a market maker who holds the flag",
        around("allocation:allocate", holder_is_no_maker),
    ),
    *and_each_contract(
        Fault(
            "met-futures-preference",
            "MET-7.3-options",
            "gives market makers 8% in futures",
            instrument_with(futures_favour_makers),
        ),
        "mini-gold",
    ),
    Fault(
        "met-makers-sit-out",
        "MET-7.3-rest",
        "leaves market makers out of the share-out after their 8%",
        sitting_out("makers"),
    ),
    Fault(
        "met-no-threshold",
        "MET-7.4ii",
        "gives the flag to an order of any size",
        setting("contracts:METALS_THRESHOLD", 1),
    ),
    Fault(
        "met-joiner-flagged", "MET-7.4iii", "gives the flag to an order that only joins the best price", JOINER_FLAGGED
    ),
    Fault("met-any-level-flagged", "MET-7.4iii", "gives the flag to the first order at any price", ANY_LEVEL_FLAGGED),
    Fault("met-flag-passes-on", "MET-7.4iii", "passes the flag on to the next order", FLAG_PASSES_ON),
    Fault(
        "met-one-flag",
        "MET-7.4iii",
        "keeps one flag for both sides of the book",
        around("priority:offer_flag", one_flag_for_the_book),
    ),
    *and_each_side(
        Fault(
            "met-flag-lost-to-better-price",
            "MET-7.4iv",
            "takes the flag away when a better price appears",
            setting("priority:on_new_best", drop_older_flags),
        )
    ),
    *(
        Fault(f"met-{field.replace('_', '-')}-optional", clause, f"accepts an order with no {name}", optional(field))
        for field, (clause, name) in FIELDS.items()
    ),
    *and_each_contract(
        Fault(
            "met-fields-unchecked",
            "MET-9.1i",
            "does not check the mandatory fields",
            ignoring("entry_fields:check_entry_fields"),
        ),
        "silver-options",
    ),
    Fault(
        "met-user-id-short",
        "MET-9.1i",
        "accepts a user ID of 10 characters",
        field_rule("user_id", "[A-Za-z0-9]{10,11}"),
    ),
    Fault(
        "met-user-id-long",
        "MET-9.1i",
        "accepts a user ID of 12 characters",
        field_rule("user_id", "[A-Za-z0-9]{11,12}"),
    ),
    Fault("met-user-id-underscore", "MET-9.1i", "accepts an underscore in a user ID", field_rule("user_id", r"\w{11}")),
    Fault("met-account-empty", "MET-9.1ii", "accepts an empty account", field_rule("account", ".{0,10}")),
    Fault("met-account-9", "MET-9.1ii", "refuses an account of 10 characters", field_rule("account", ".{1,9}")),
    Fault(
        "met-account-cut",
        "MET-9.1ii",
        "cuts a long account short instead of refusing it",
        with_field("account", lambda account: account[:10]),
    ),
    *(
        Fault(
            f"met-cti-{low}-to-{high}",
            "MET-9.1iii",
            f"takes indicators from {low} to {high}",
            field_rule("cti", f"[{low}-{high}]"),
        )
        for low, high in ((0, 4), (1, 5), (2, 4))
    ),
    Fault(
        "met-cti-first-digit",
        "MET-9.1iii",
        "reads only the first digit of an indicator",
        with_field("cti", lambda cti: cti[:1]),
    ),
    *(
        Fault(
            f"met-origin-{low}-to-{high}",
            "MET-9.1iv",
            f"takes origin codes from {low} to {high}",
            field_rule("origin", f"[{low}-{high}]"),
        )
        for low, high in ((0, 2), (1, 3), (1, 1))
    ),
    Fault("met-best-ever", "MET-7.4iii", "gives the flag only for a price better than any seen before", BEST_EVER),
    Fault(
        "met-revision-no-flag",
        "MET-7.4i",
        "passes over the flagged order when a revision crosses",
        FLAG_UNSEEN,
        only=in_revisions,
    ),
    Fault(
        "met-market-no-flag",
        "MET-7.4i",
        "passes over the flagged order for a market order",
        FLAG_UNSEEN,
        only=lambda _, request: request.get("type") == "market",
    ),
    Fault("met-flag-carried", "MET-7.4iii", "lets a flagged order take its flag to another price", FLAG_CARRIED),
]
