"""Mistakes in market-on-open, stop and clip orders, block trades and batches."""

from collections.abc import Callable
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine.contracts import OPTIONS
from matchproof.reference_engine.sessions import batches
from matchproof.reference_engine.sessions.listings import CYCLES
from matchproof.reference_engine.wire import Refusal
from matchproof.selftest.faults.fault import Change, Fault, around, entries, ignoring, on_request, setting
from matchproof.selftest.faults.scopes import and_each_contract, and_each_side


def taken_as(kind: str, instead: str, least: int = 0) -> Change:
    return on_request(
        lambda request: (
            request | {"type": instead}
            if request.get("type") == kind and int(request["quantity"]) >= least
            else request
        )
    )


def refusing_on_open(original: Any, kind: str, instrument: Any) -> None:
    if kind == "market-on-open":
        raise Refusal("no market-on-open orders")
    original(kind, instrument)


def reserved_allowed_on(kind: str) -> Change:
    return around(
        "reserved_quantity:check_order_type",
        lambda check, order, *rest: None if order.waits_for == kind else check(order, *rest),
    )


def eligible_as(rewrite: Callable[[str, bool], tuple[str, bool]]) -> Change:
    return around("sessions.batches:check_eligible", lambda check, *given: check(*rewrite(*given)))


def batches_in(future: str) -> Fault:
    change = eligible_as(lambda contract, designated: ("gold-options" if contract == future else contract, designated))
    return Fault(f"met-batch-in-{future}", "MET-8.1ii", f"takes batches in {future} futures", change)


def limit_on_total(orders: list[Message]) -> None:
    if len(orders) > sum(batches.MOST_ORDERS.values()):
        raise Refusal("too many orders")


def firm_is(name: Callable[[Message], str]) -> Change:
    return on_request(lambda request: request | {"firm": name(request)} if "firm" in request else request)


def enabled_anywhere(market: Any, trader: str, contract: str) -> None:
    if trader not in market.state(batches.Enabled).traders.values():
        raise Refusal("not enabled")


def one_for_both_contracts(original: Any, market: Any, trader: str, contract: str) -> None:
    original(market, trader, contract)
    enabled = market.state(batches.Enabled).traders
    if trader != next(iter(enabled.values())) and len({firm for firm, _ in enabled}) == 1:
        raise Refusal("the firm has another mnemonic")


FAULTS = [
    *and_each_contract(
        Fault(
            "met-on-open-in-options",
            "MET-8.1i",
            "takes market-on-open orders in options",
            ignoring("sessions.order_types:check_type_available"),
        ),
        *sorted(OPTIONS),
    ),
    *and_each_contract(
        Fault(
            "met-on-open-refused",
            "MET-8.1i",
            "refuses market-on-open orders in futures",
            around("sessions.order_types:check_type_available", refusing_on_open),
        ),
        *CYCLES,
    ),
    Fault("met-on-open-lost", "MET-8.1i", "loses market-on-open orders", ignoring("sessions.opening:join_opening")),
    *(
        Fault(
            f"met-batch-{most}-{name}",
            "MET-8.1ii",
            f"takes up to {most} {name} in a batch",
            entries("sessions.batches:MOST_ORDERS", {side: most}),
        )
        for side, name in (("buy", "bids"), ("sell", "offers"))
        for most in (64, 66)
    ),
    Fault(
        "met-batch-130-in-all",
        "MET-8.1ii",
        "limits a batch to 130 orders, whatever their sides",
        setting("sessions.batches:check_size", limit_on_total),
    ),
    *map(batches_in, CYCLES),
    Fault(
        "met-batch-from-anyone",
        "MET-8.1ii",
        "takes batches from members who are not market makers",
        eligible_as(lambda contract, _: (contract, True)),
    ),
    Fault(
        "met-batch-no-preference",
        "MET-8.1ii",
        "forgets that a batch's orders are a market maker's",
        around("sessions.batches:as_submit", lambda original, *given: original(*given) | {"market_maker": False}),
    ),
    Fault(
        "met-batch-two-mnemonics", "MET-8.1ii-itm", "enables any number of mnemonics", firm_is(lambda r: r["trader"])
    ),
    Fault("met-batch-one-maker", "MET-8.1ii-itm", "enables one mnemonic for all firms", firm_is(lambda _: "ALL")),
    Fault(
        "met-batch-not-enabled",
        "MET-8.1ii-itm",
        "takes batches from a mnemonic that was never enabled",
        ignoring("sessions.batches:check_enabled"),
    ),
    Fault(
        "met-batch-other-contract",
        "MET-8.1ii-itm",
        "lets a mnemonic enabled in one option send batches in the other",
        setting("sessions.batches:check_enabled", enabled_anywhere),
    ),
    Fault(
        "met-batch-one-for-both",
        "MET-8.1ii-itm",
        "allows a firm one mnemonic for both options together",
        around("sessions.batches:check_enabled", one_for_both_contracts),
    ),
    *and_each_contract(
        Fault("met-clip-taken", "MET-8.1iii", "takes clip orders", taken_as("clip", "limit")), *CYCLES, *sorted(OPTIONS)
    ),
    *and_each_contract(
        Fault("met-block-taken", "MET-13.1", "takes block trades", taken_as("block", "limit")),
        *CYCLES,
        *sorted(OPTIONS),
    ),
    Fault("met-large-block-taken", "MET-13.1", "takes block trades from 500 lots", taken_as("block", "limit", 500)),
    *and_each_side(
        Fault(
            "rq-on-market-on-open",
            "RQ-2.3",
            "takes a reserved quantity on a market-on-open order",
            reserved_allowed_on("market-on-open"),
        )
    ),
    *and_each_side(
        Fault(
            "rq-on-stop-market",
            "RQ-2.3",
            "takes a reserved quantity on a stop market order",
            reserved_allowed_on("stop-market"),
        )
    ),
]
