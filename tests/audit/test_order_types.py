"""The common order types in logs: a sound engine's has no finding, and a faulty one's has one under its clause."""

import random

import pytest

from matchproof.audit import reasons
from matchproof.audit.findings import Tally
from matchproof.audit.scenarios import save
from matchproof.errors import MatchproofError
from matchproof.reference_engine import ReferenceEngine
from matchproof.rulebook.order_types import ORDER_TYPES
from matchproof.runner.loading import load_checks
from matchproof.runner.replaying import replay
from matchproof.selftest.faults.catalogue import faults
from tests.audit.order_logs import FIX_SETTINGS, as_csv, as_fix_log, blended, fix_messages
from tests.audit.support import as_fix, as_trace, audited, found, unverifiable
from tests.audit.test_fair_and_sharp import readings
from tests.audit.test_logs import reset, submit
from tests.conftest import invoke

TYPES = [each for each in ORDER_TYPES if each != "depth-feed"]
ALGORITHMS = ("price-time", "pro-rata", "time-pro-rata", "priority-pro-rata")


def whole_logs(exchanges):
    return as_trace(exchanges), as_csv(exchanges), as_csv(exchanges, says_who_cancels=True), as_fix_log(exchanges)


@pytest.mark.parametrize(("seed", "capability"), list(enumerate(TYPES)))
def test_a_sound_engine_is_clean_and_mostly_judged(seed, capability):
    options, exchanges = blended([capability], seed, 150)
    for log in whole_logs(exchanges):
        tally = audited(log, fix=FIX_SETTINGS, **options)
        assert (found(tally), tally.exit_status) == ([], 0)
        assert tally.checked > 2 * sum(unverifiable(tally).values())


@pytest.mark.parametrize("seed", range(12))
def test_any_reading_and_any_blend_is_clean_whole_or_in_part(seed):
    uses = random.Random(seed).sample(TYPES, 5)
    options, exchanges = blended(uses, seed, 120, ReferenceEngine(readings(seed)), ALGORITHMS[seed % 4])
    options["settings"].pop("tick", None)
    for log in whole_logs(exchanges):
        assert found(audited(log, fix=FIX_SETTINGS, **options)) == []
    if {"call-auction", "one-cancels-other"}.isdisjoint(uses):  # these need the start, and the control message
        rows = as_csv(exchanges).splitlines(keepends=True)
        assert found(audited("".join(rows[:1] + rows[len(rows) // 2 :]), partial=True, **options)) == []
        drop_copy = as_fix(each for each in fix_messages(exchanges) if each[35] == "8")
        assert found(audited(drop_copy, fix=FIX_SETTINGS, **options)) == []


def faulty(name):
    fault = faults()[name]
    return fault, *blended([each for each in TYPES if ORDER_TYPES[each] == fault.clause], 0, 200, fault.engine())


@pytest.mark.parametrize(
    "name",
    [
        "ord-post-only-ignored",
        "ord-stp-ignored",
        "ord-aon-ignored",
        "ord-stop-never",
        "ord-stop-any-trade",
        "ord-stop-limit-by-limit",
        "ord-trailing-fixed",
        "ord-oco-ignored",
        "ord-peg-wrong-side",
        "ord-peg-jumps",
        "ord-following-one-way",
        "ord-funds-rounds-up",
        "ord-auction-call-ignored",
        "ord-auction-near-reference",
    ],
)
def test_a_fault_is_found_under_its_clause_in_each_format(name):
    fault, options, exchanges = faulty(name)
    for log in whole_logs(exchanges):
        assert fault.clause in audited(log, fix=FIX_SETTINGS, **options).by_clause


@pytest.mark.parametrize(
    "name",
    ["ord-post-only-any-opposite", "ord-minimum-exclusive", "ord-aon-killed", "ord-stp-decrement-as-cancel-both"],
)
def test_a_wrong_ending_is_found_only_where_the_log_says_who_ended_it(name):
    fault, options, exchanges = faulty(name)
    tallies = [audited(log, fix=FIX_SETTINGS, **options) for log in whole_logs(exchanges)]
    assert [fault.clause in each.by_clause for each in tallies] == [True, False, True, True]


@pytest.mark.parametrize("name", ["ord-post-only-ignored", "ord-stp-ignored", "ord-aon-ignored", "ord-peg-wrong-side"])
def test_a_finding_is_saved_with_its_terms(name, tmp_path):
    fault, options, exchanges = faulty(name)
    for finding in audited(as_csv(exchanges), Tally(saving=True), **options).findings[:3]:
        save(finding, "log", tmp_path)
    saved = load_checks([tmp_path])
    assert {result.status for result in replay(saved, ReferenceEngine)} == {"passed"}
    assert "failed" in {result.status for result in replay(saved, fault.engine)}


def table(columns, *rows):
    return "\n".join([f"event,order,side,price,quantity,against,{columns}", *rows]) + "\n"


OFFER, TRADE = "order,A,sell,100,10", ("order,P,sell,100,1", "order,Q,buy,100,1", "fill,Q,,100,1,P")
NOON, LATER = "2013-08-05T12:00:00Z", "2013-08-05T12:00:05Z"
# The columns; the rows that both stories share; what a sound engine does next; what a faulty one does.
STORIES = {
    "ORD-post-only": ("post_only", [OFFER, "order,B,buy,100,4,,yes"], ["cancel,B"], ["fill,B,,100,4,A"]),
    "ORD-stp": (
        "trader,self_trade",
        ["order,A,sell,100,10,,X", "order,B,buy,100,4,,X,decrement"],
        ["reduce,A,,,4", "cancel,B"],
        ["reduce,A,,,3", "kill,B"],
    ),
    "ORD-hidden": (
        "hidden",
        [OFFER, "order,H,sell,99,5,,yes", "order,B,buy,100,4"],
        ["fill,B,,99,4,H"],
        ["fill,B,,100,4,A"],
    ),
    "ORD-minimum": ("min_quantity", [OFFER, "order,B,buy,100,20,,11"], ["cancel,B"], ["fill,B,,100,10,A"]),
    "ORD-all-or-none": ("aon", ["order,A,sell,100,10,,yes", "order,B,buy,100,4"], [], ["fill,B,,100,4,A"]),
    "ORD-stop": (
        "type,stop_price",
        [*TRADE, "order,A,sell,102,10", "order,S,buy,,3,,stop,101", "order,B,buy,102,1", "fill,B,,102,1,A"],
        ["fill,S,,102,3,A"],
        [],
    ),
    "ORD-gtd": (
        "tif,expires,time",
        [f"order,A,sell,100,10,,gtd,{NOON},2013-08-05T11:00:00Z"],
        [f"expire,A,,,,,,,{LATER}"],
        [f"order,B,buy,100,4,,,,{LATER}", f"fill,B,,100,4,A,,,{LATER}"],
    ),
    "ORD-peg": ("peg", [OFFER, "order,B,sell,,4,,primary"], ["reprice,B,,100"], ["reprice,B,,101"]),
    "ORD-oco": (
        "oco",
        ["order,A,sell,100,10,,G", "order,C,buy,90,10,,G", "order,B,buy,100,4", "fill,B,,100,4,A"],
        ["cancel,C"],
        [],
    ),
    "ORD-funds": ("funds", [OFFER, "order,B,buy,,,,420"], ["fill,B,,100,4,A"], ["fill,B,,100,3,A"]),
    "ORD-auction": (
        "trader",
        ["call", OFFER, "order,B,buy,101,4", "uncross"],
        ["fill,B,,100.5,4,A"],
        ["fill,B,,100.5,3,A"],
    ),
}


@pytest.mark.parametrize("clause", STORIES)
def test_a_small_log_worked_out_from_the_rules(clause):
    columns, rows, sound, wrong = STORIES[clause]
    tally = audited(table(columns, *rows, *sound))
    assert (found(tally), unverifiable(tally), tally.exit_status) == ([], {}, 0)
    assert list(audited(table(columns, *rows, *wrong)).by_clause) == [clause]


def test_a_later_cancel_does_not_excuse_a_self_trade():
    rows = ("order,A,sell,100,10,,X", "order,B,buy,100,4,,X,cancel-newest", "fill,B,,100,4,A", "cancel,A")
    assert found(audited(table("trader,self_trade", *rows))) == [(3, "ORD-stp")]


def test_an_early_expiry_is_a_finding_and_one_with_no_time_is_unverifiable():
    order = f"order,A,sell,100,10,,gtd,{LATER},{NOON}"
    assert found(audited(table("tif,expires,time", order, f"expire,A,,,,,,,{NOON}"))) == [(3, "ORD-gtd")]
    assert unverifiable(audited(table("tif,expires,time", order, "expire,A"))) == {reasons.NO_TIME: 1}


@pytest.mark.parametrize("columns", ["tif", "tif,expires"])
def test_gtd_with_no_expiry_is_good_till_cancelled(columns):
    bids = ("order,A,buy,98,30,,gtd", "order,B,buy,98,10,,GTD", "order,S,sell,98,4", "fill,B,,98,4,S")
    tally = audited(table(columns, *bids))
    assert (found(tally), unverifiable(tally)) == ([(4, "FND-time")], {})


@pytest.mark.parametrize("expiry", ["05/08/2013 11:00", "2013-08-04"])
def test_an_expiry_that_is_not_a_sure_time_gets_a_note(expiry):
    rows = (f"order,A,sell,100,10,,gtd,{expiry}", f"order,B,buy,100,4,,,,{NOON}", "fill,B,,100,4,A")
    tally = audited(table("tif,expires,time", *rows))
    assert (found(tally), tally.checked) == ([], 2)
    assert [note.partition(" is not")[0] for note in tally.notes] == [f"Line 2: expires '{expiry}'"]


def test_fix_good_till_a_date_with_no_time_is_good_till_cancelled():
    exchanges = [submit("A", "buy", 30), submit("B", "buy", 10), submit("S", "sell", 4, ("B", 4))]
    tally = audited(as_fix(each | {59: 6, 432: 20130901} for each in fix_messages(exchanges)))
    assert (list(tally.by_clause), unverifiable(tally)) == (["FND-time"], {})


def test_fix_reports_need_not_repeat_an_orders_type():
    options, exchanges = blended(["stop-limit"], 0, 150)
    bare = (
        {tag: each[tag] for tag in each if each[35] != "8" or tag not in (40, 99)} for each in fix_messages(exchanges)
    )
    tally = audited(as_fix(bare), **options)
    assert (found(tally), tally.checked) == ([], audited(as_fix_log(exchanges), **options).checked)


def test_the_lot_is_given_by_a_flag(tmp_path):
    rows = ("order,A,sell,100,0.010", "order,B,sell,100,0.010", "order,C,buy,100,0.003")
    (tmp_path / "sound.csv").write_text(table("trader", *rows, "fill,C,,100,0.003,A"))
    (tmp_path / "wrong.csv").write_text(table("trader", *rows, "fill,C,,100,0.0015,A", "fill,C,,100,0.0015,B"))
    sound, wrong, bad = (
        invoke("audit", str(tmp_path / name), "--contract", "plain", "--lot", lot)
        for name, lot in (("sound.csv", "0.001"), ("wrong.csv", "0.001"), ("sound.csv", "0"))
    )
    assert (sound.exit_code, wrong.exit_code, bad.exit_code) == (0, 1, 2)
    assert "ORD-lot" in wrong.output
    assert "above zero" in bad.output


@pytest.mark.parametrize(
    ("columns", "rows", "reason"),
    [
        ("type", ["order,S,buy,,3,,stop"], reasons.ORDER_TYPE),
        ("peg", [OFFER, "order,B,sell,,4,,primary"], reasons.NO_PRICE),
        ("trail", ["order,S,buy,,3,,2"], reasons.NO_LAST_TRADE),
        ("self_trade", ["order,B,buy,100,4,,cancel-newest"], reasons.NO_TRADER),
    ],
)
def test_what_the_log_does_not_show_is_unverifiable(columns, rows, reason):
    tally = audited(table(columns, *rows))
    assert (found(tally), unverifiable(tally)) == ([], {reason: 1})


def test_a_slide_is_followed_by_the_tick_or_by_its_row():
    rows, sale = [OFFER, "order,B,buy,100,4,,yes"], ["order,C,sell,99,4", "fill,C,,99.5,4,B"]
    assert unverifiable(audited(table("post_only", *rows, *sale))) == {reasons.NO_PRICE: 1}
    assert audited(table("post_only", *rows, "reprice,B,,99.5", *sale)).checked == 3
    assert audited(table("post_only", *rows, *sale), settings={"tick": "0.5"}).checked == 3
    assert audited(table("post_only", *rows, *sale), settings={"tick": "0.25"}).found == 1


def test_a_book_is_whole_again_once_the_orders_left_out_have_ended():
    rows, peg = [OFFER, "order,S,buy,,3,,,2"], "order,B,sell,101,4,,primary"
    assert found(audited(table("peg,trail", *rows, peg))) == []
    assert found(audited(table("peg,trail", *rows, "cancel,S", peg))) == [(5, "ORD-peg")]


@pytest.mark.parametrize(
    ("columns", "row", "words"),
    [
        ("self_trade", "order,B,buy,100,4,,sometimes", "line 2: self_trade 'sometimes' is none of cancel-both"),
        ("post_only", "order,B,buy,100,4,,perhaps", "line 2: post_only 'perhaps'"),
    ],
)
def test_a_cell_that_cannot_be_read_is_named(columns, row, words):
    with pytest.raises(MatchproofError, match=words):
        audited(table(columns, row))


@pytest.mark.parametrize("terms", [{"self_trade": 7}, {"expires": "soon"}, {"type": "stop-market", "stop_price": []}])
def test_a_trace_with_a_malformed_term_is_not_judged_by_it(terms):
    tally = audited(as_trace([reset(), submit("A", "buy", 5, **terms)]))
    assert (found(tally), unverifiable(tally)) == ([], {reasons.ORDER_TYPE: 1})
