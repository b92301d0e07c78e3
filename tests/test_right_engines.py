"""Engines that read a notice in another permitted way pass what binds, whether or not they work as ours does."""

from functools import partial

import pytest

from matchproof.generators.properties import properties
from matchproof.reference_engine import create_engine
from matchproof.runner.loading import rulebook_scenarios
from matchproof.runner.replaying import replay
from matchproof.runner.results import Status
from matchproof.selftest.faults.catalogue import faults

READINGS = [
    ("metals-adjustment", "before-publication", "MET-14"),
    ("clearing-time", "at-close", "DSP-2.2"),
    ("clearing-time", "overnight", "DSP-2.2"),
    ("batch-series", "one-a-side", "MET-8.1ii"),
    ("small-holder", "loses", "MET-7"),
    ("implied-out-of", "two-legs", "MET-10"),
    ("immediate-before-open", "waits", "MET-3.1"),
    ("early-closing-price", "usual-time", "MET-14"),
    ("year-end-months", "run-on", "MET-5"),
    ("unused-close", "refused", "DSP-2.2.1"),
]


def not_passed(checks, factory):
    assert checks
    return [
        check for check, result in zip(checks, replay(checks, factory), strict=True) if result.status != Status.PASSED
    ]


def named(*slugs):
    return [each for each in rulebook_scenarios() if each.slug in slugs]


def rejected(request):
    return {"events": [{"event": "rejected", "id": request["id"], "reason": "not now"}]}


@pytest.mark.parametrize(("point", "reading", "clause"), READINGS)
def test_another_reading_fails_only_the_interpretations_that_name_it(point, reading, clause):
    checks = [each for each in rulebook_scenarios() if any(name.startswith(clause) for name in each.clauses)]
    told_apart = not_passed(checks, partial(create_engine, **{point: reading}))
    assert told_apart
    assert [each.id for each in told_apart if each.binding or point not in each.open_points] == []


def test_the_referee_lets_a_flagged_order_below_the_threshold_be_passed_over():
    checks = [each for each in properties() if "MET-7.2-cap" in each.clauses]
    assert not_passed(checks, partial(create_engine, small_holder="loses")) == []
    assert not_passed(checks, faults()["met-flag-lost-on-fill"].engine)


class ReviewsAtTheTime:
    """Takes the exchange's price only at the settlement time itself, and publishes once, a second later."""

    def __init__(self):
        self.engine, self.held = create_engine(), {}

    def handle(self, request):
        if request["op"] == "amend-settlement" and not self.held:
            return rejected(request)
        released = []
        if request["op"] == "advance":
            released, self.held = list(self.held.values()), {}
        reply = self.engine.handle(request)
        if request["op"] not in ("advance", "amend-settlement"):
            return reply
        self.held |= {each["symbol"]: each for each in reply["events"]}
        return {"events": released}


def test_a_metals_price_may_be_held_for_review_at_the_settlement_time():
    assert not_passed(named("met-override", "met-options-adjusted"), ReviewsAtTheTime) == []


class JoinsTheOpening:
    """Shows an immediate order in the book of the pre-open, and lets it expire once the market has opened."""

    def __init__(self):
        self.engine, self.waiting = create_engine(), []

    def handle(self, request):
        immediate = request.get("time_in_force") in ("ioc", "fok")
        if immediate and self.engine.handle({"op": "session", "contract": "gold"})["phase"] == "pre-open":
            self.waiting.append(request["id"])
            request = request | {"time_in_force": "day"}
        reply = self.engine.handle(request)
        while request["op"] == "advance" and self.waiting:
            ended = self.engine.handle({"op": "cancel", "id": self.waiting.pop()})
            reply["events"] += [each | {"event": "expired"} for each in ended["events"]]
            reply["depth"] = reply.get("depth", []) + ended.get("depth", [])
        return reply


def test_an_immediate_order_may_show_in_the_book_until_the_opening():
    assert not_passed(named("met-session-pre-open-immediate"), JoinsTheOpening) == []


class SendsWithTheNextAdvance:
    """Sends each price, an amended one too, in a later run, and displays it again as it does so."""

    def __init__(self):
        self.engine, self.unsent = create_engine(clearing_time="overnight"), []

    def handle(self, request):
        reply = self.engine.handle(request)
        if request["op"] == "amend-settlement":
            self.unsent = [each for each in reply["events"] if each["event"] == "clearing-price"]
            return {"events": [each for each in reply["events"] if each not in self.unsent]}
        if request["op"] == "advance":
            events, self.unsent = self.unsent + reply["events"], []
            sent = [each for each in events if each["event"] == "clearing-price"]
            return {"events": events + [each | {"event": "settlement-price"} for each in sent]}
        return reply


def test_the_clearing_house_may_be_sent_each_price_late():
    binding = [each for each in rulebook_scenarios() if each.binding]
    checks = [each for each in binding if any("clearing house" in step.text for step in each.steps)]
    assert [each.id for each in not_passed(checks, SendsWithTheNextAdvance)] == []


def test_only_the_row_for_a_fraction_catches_a_revision_that_is_cut_to_whole_lots():
    checks = [each for each in rulebook_scenarios() if {"FND-quantity", "FND-revise"} & set(each.clauses)]
    caught = not_passed(checks, faults()["fnd-revised-fraction-cut"].engine)
    assert caught
    assert all(each.id.startswith("fnd-revise-invalid/fraction/") for each in caught)
