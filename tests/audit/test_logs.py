"""Small logs in each format, with the answer worked out from the rules."""

import gc
import json
import sys
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof.audit import auditor, fix_records, reasons
from matchproof.audit.findings import Tally
from matchproof.audit.formats import audit
from matchproof.audit.options import AuditOptions
from matchproof.errors import MatchproofError
from matchproof.inputs import TableOptions, open_lines
from matchproof.rulebook.library import shelf
from tests.audit.support import (
    CSV_COLUMNS,
    HEADER,
    as_csv,
    as_fix,
    as_trace,
    audited,
    fix_messages,
    flow,
    found,
    unverifiable,
)

BIDS = ("order,A,buy,98,30", "order,B,buy,98,10")
SALE = "order,S,sell,98,4"


def table(*rows):
    return "\n".join([CSV_COLUMNS, *rows]) + "\n"


def submit(name, side, lots, *fills, **terms):
    trades = [{"event": "trade", "buy": other, "sell": name, "price": "98", "quantity": str(n)} for other, n in fills]
    request = {"op": "submit", "id": name, "symbol": "L", "side": side, "price": "98", "quantity": str(lots)}
    return request | terms, {"events": [{"event": "accepted", "id": name}, *trades]}


def reset(time="2013-06-03T14:00:00Z", contract="plain"):
    return {"op": "reset", "time": time, "instruments": [{"symbol": "L", "contract": contract, "tick": "1"}]}, {
        "events": []
    }


OUT_OF_TURN = [submit("A", "buy", 30), submit("B", "buy", 10), submit("S", "sell", 4, ("B", 4))]


def test_a_finding_has_its_lines_and_what_was_expected():
    (finding,) = audited(table(*BIDS, SALE, "fill,B,,98,4,S")).findings
    assert (finding.line, finding.last_line, finding.clauses) == (4, 5, ("FND-time",))
    assert (finding.expected, finding.actual) == ("A 4 at 98", "B 4 at 98")


def test_one_fault_is_one_finding():
    after = ("order,T,sell,98,36", "fill,A,,98,30,T", "fill,B,,98,6,T", "order,U,sell,98,1", "cancel,U,,,1")
    assert found(audited(table(*BIDS, SALE, "fill,B,,98,4,S", *after))) == [(4, "FND-time")]


def test_each_symbol_has_its_own_contract_and_its_own_fills():
    rows = ["P,order,A,buy,98,30", "P,order,B,buy,98,10", "Q,order,C,buy,98,30", "Q,order,D,buy,98,10"]
    rows += ["P,order,S,sell,98,4", "Q,order,T,sell,98,4", ",fill,A,,98,4,S", ",fill,C,,98,3,T", ",fill,D,,98,1,T"]
    log = "\n".join([f"symbol,{CSV_COLUMNS}", *rows])
    assert found(audited(log, contract={"P": "plain", "Q": "plain-pro-rata"})) == []
    assert found(audited(log, contract={"P": "plain-pro-rata", "Q": "plain"})) == [(6, "FND-pro-rata"), (7, "FND-time")]
    assert list(unverifiable(audited(log, contract={"P": "plain"}))) == [reasons.NO_CONTRACT]


def test_a_finished_order_is_a_finding_and_an_unknown_one_is_not():
    assert found(audited(table(*BIDS, "cancel,A", SALE, "fill,A,,98,4,S"))) == [(5, "FND-gone")]
    tally = audited(table(*BIDS, SALE, "fill,Z,,98,4,S"))
    assert (found(tally), unverifiable(tally), tally.exit_status) == ([], {reasons.OLDER: 1}, 2)


def test_shares_are_judged_again_at_a_price_that_is_clear_of_older_orders():
    wrong = (*BIDS, SALE, "fill,B,,98,4,S")
    assert unverifiable(audited(table(*wrong), contract="plain-pro-rata", partial=True)) == {reasons.UNSEEN_SHARE: 1}
    cleared = table("order,X,sell,97,1", "cancel,X", *wrong)
    assert found(audited(cleared, contract="plain-pro-rata", partial=True)) == [(6, "FND-pro-rata")]


def test_an_iceberg_of_endless_slices_is_not_gone_through():
    tally = audited(table(f"order,A,buy,98,{10**15},,,,1", f"order,S,sell,98,{10**14}", f"fill,A,,98,{10**14},S"))
    assert unverifiable(tally) == {reasons.SLICES: 2}


@pytest.mark.parametrize(
    ("log", "options", "words"),
    [
        (table(*BIDS), {"contract": {}}, "Give --contract"),
        (table(*BIDS), {"contract": "short-sterling"}, "Give --date"),
        (table(*BIDS), {"contract": "usd-swap", "day": date(2015, 10, 20)}, "Give --tenor"),
        (table("order,A,buy,,5"), {}, "line 2: price is blank"),
        (table("order,A,buy,98,-5"), {}, "line 2: quantity '-5' is below zero"),
        (table(*BIDS, "fill,A,sell,98,1"), {}, "line 4: side is 'sell', but order A is to buy"),
        (table("bust,A"), {}, "line 2: event 'bust'"),
        (table(f"order,A,buy,98,{'9' * 99}"), {}, "line 2: .*limit of 40 characters"),
        (HEADER + "x" * 2**21, {}, "line 2: .*limit of 1,048,576 characters"),
        (HEADER + '{"request": {', {}, "line 2: it is not JSON"),
        (HEADER.replace("1", "2"), {}, "line 1: .*format_version 1"),
        ("8=FIX.4.4|35=D|11=A", {}, "line 1: .*CheckSum"),
        ("1.5,1,7,5,100,1\n1.5,1,8,n/a,100,1\n", {}, "line 2: size 'n/a' is not a number"),
        ("// a comment\n" + HEADER, {}, "line 1: it is not JSON"),
        ("Dear reader,\n", {}, "Name it with --format"),
        ("\n", {}, "is empty"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_what_cannot_be_read_is_named(log, options, words):
    with pytest.raises(MatchproofError, match=words):
        audited(log, **options)


@pytest.mark.parametrize("separator", ["\x01", "|", "^A"])
@pytest.mark.parametrize("prefix", ["", "20130603-14:00:00.123 : "])
def test_fix_in_each_spelling(separator, prefix):
    (finding,) = audited(as_fix(fix_messages(OUT_OF_TURN), separator, prefix)).findings
    assert (finding.line, finding.last_line, finding.clauses) == (5, 8, ("FND-time",))


@pytest.mark.parametrize("order", ["0123456789", "0123465789", "0123457896", "0248135679"])
def test_fix_sessions_may_interleave(order):
    """In turn; the resting side's fill before the sale's acceptance; after the next order's; all requests first."""
    messages = list(fix_messages([*OUT_OF_TURN, submit("T", "sell", 1, price="99")]))
    tally = audited(as_fix([messages[int(at)] for at in order], sessions=True))
    assert ([clause for _, clause in found(tally)], tally.checked, tally.unverifiable) == (["FND-time"], 4, {})


def test_a_fix_gap_may_hide_a_cancel():
    messages = list(fix_messages(OUT_OF_TURN))
    lines = as_fix([*messages[:4], {35: "0"}, *messages[4:]]).splitlines(keepends=True)
    log = "".join(lines[:4] + lines[5:])
    assert (found(audited(log)), list(unverifiable(audited(log)))) == ([], [reasons.GAP])
    assert found(audited(log, ignore_gaps=True)) == [(5, "FND-time")]


def test_a_fix_report_sent_again_counts_once():
    messages = list(fix_messages([*OUT_OF_TURN[:2], submit("S", "sell", 4, ("A", 4))]))
    tally = audited(as_fix([*messages, *(each | {43: "Y"} for each in messages[5:])]))
    assert (found(tally), tally.checked, tally.unverifiable) == ([], 3, {})


def test_a_strategy_that_trades_by_its_legs_is_followed():
    spread = {11: "X", 55: "SP", 54: 2, 38: 4, 40: 2, 44: 1}
    fill = {35: "8", 150: "F", 55: "L", 31: 98, 32: 4}
    legs = [{35: "D"} | spread, {35: "8", 150: "0"} | spread, fill | {11: "A", 54: 1}, fill | {11: "X", 54: 2, 442: 2}]
    later = [submit("Y", "buy", 4, symbol="SP", price="1")]
    messages = [*fix_messages(OUT_OF_TURN[:2]), *legs, *(each | {55: "SP"} for each in fix_messages(later))]
    tally = audited(as_fix(messages))
    assert (found(tally), reasons.STRATEGY in tally.unverifiable) == ([], True)


def test_a_fix_log_gives_the_date():
    """Two bids of 16 share 16: 12 and 4 with the exponent 2, and 15 and 1 with the 4 in force from 29 May."""
    trades = [submit("A", "buy", 16), submit("B", "buy", 16), submit("S", "sell", 16, ("A", 12), ("B", 4))]
    before, after = (
        as_fix(each | {52: f"{day}-14:00:00"} for each in fix_messages(trades)) for day in (20130528, 20130529)
    )
    assert found(audited(before, contract="short-sterling")) == []
    assert found(audited(after, contract="short-sterling")) == [(5, "TPR-3.1")]
    assert found(audited(after, contract="short-sterling", day=date(2013, 5, 28))) == []


def test_a_trace_is_not_judged_from_a_lost_reply_to_the_next_reset():
    tally = audited(as_trace([reset(), (submit("Z", "buy", 1)[0], None), *OUT_OF_TURN, reset(), *OUT_OF_TURN]))
    assert (found(tally), unverifiable(tally)) == ([(10, "FND-time")], {reasons.NO_REPLY: 4})


def test_a_message_that_breaks_the_protocol_is_named():
    tally = audited(as_trace([reset(), submit("A", "Buy", 1), *OUT_OF_TURN]))
    assert tally.notes == ['Line 3 breaks the protocol: side should be "buy" or "sell", but is "Buy".']
    assert (unverifiable(tally), tally.exit_status) == ({reasons.BAD_MESSAGE: 4}, 2)


@pytest.mark.parametrize(("time", "findings"), [("2008-09-15T23:00:00Z", 0), ("2008-09-15T23:30:00Z", 1)])
def test_metals_orders_may_cross_only_before_the_open(time, findings):
    assert audited(as_trace([reset(time, "gold"), submit("A", "buy", 5), submit("S", "sell", 5)])).found == findings


def test_an_order_that_the_book_lost_is_one_finding():
    empty = ({"op": "book", "symbol": "L"}, {"bids": [], "offers": []})
    assert found(audited(as_trace([reset(), submit("A", "buy", 5), empty, empty, submit("S", "sell", 5)]))) == [
        (4, "FND-rests")
    ]


@pytest.mark.parametrize("write", [as_csv, lambda exchanges: as_fix(fix_messages(exchanges))], ids=["csv", "fix"])
def test_memory_follows_the_book_and_not_the_file(write, monkeypatch, tmp_path):
    monkeypatch.setattr("matchproof.inputs.lines.BLOCK_BYTES", 1024)
    monkeypatch.setattr(auditor, "REMEMBERED", 20)
    monkeypatch.setattr(fix_records, "REMEMBERED", 20)

    def live_objects():
        gc.collect()
        return sys.getallocatedblocks()

    def peak(pairs):
        trades = [(submit(f"A{n}", "buy", 5), submit(f"S{n}", "sell", 5, (f"A{n}", 6))) for n in range(pairs)]
        (tmp_path / "log").write_text(write([each for pair in trades for each in pair]))
        tally, sizes = Tally(most_findings=5), []
        options = AuditOptions(contracts={"*": "plain"}, table=TableOptions(decimal="."))
        before = live_objects()
        with open_lines(tmp_path / "log") as lines:
            audit(lines, options, tally, lambda: lines.bytes_read < lines.size or sizes.append(live_objects() - before))
        assert tally.found == pairs
        return max(sizes)

    few, many = peak(334), peak(1001)  # the CSV reader reports progress at each thousandth row
    assert many - few < 1001 - 334  # under one object for each further pair of orders


_EXCHANGES = flow("price-time", orders=25)[1]
_LOGS = [
    as_trace(_EXCHANGES),
    as_csv(_EXCHANGES),
    as_fix(fix_messages(_EXCHANGES)),
    "1.5,1,7,5,100,1\n1.5,4,7,5,100,1\n",
]
_SLIPS = st.sampled_from(["", "0", "-", "1", ".5", ",", "|", '"', "\n", "=", "N1", "null", "[]", "9" * 30])


@settings(max_examples=300)
@given(st.sampled_from(_LOGS), st.lists(st.tuples(st.floats(0, 1), st.integers(0, 4), _SLIPS), max_size=3))
def test_a_damaged_log_gets_a_result_or_a_clear_error(log, slips):
    for where, length, text in slips:
        at = int(where * len(log))
        log = log[:at] + text + log[at + length :]
    with suppress(MatchproofError):
        assert audited(log, Tally(saving=True)).exit_status in (0, 1, 2)


_ROWS = st.tuples(
    st.sampled_from(["order", "order", "fill", "fill", "cancel", "revise", "expire"]),
    st.sampled_from("ABCD"),
    st.sampled_from(["buy", "sell"]),
    st.sampled_from(["98", "98.125", "0"]),
    st.sampled_from(["0", "1", "2.5", "10", "200"]),
    st.sampled_from(["", *"ABCD"]),
    st.sampled_from(["", "", "market", "stop"]),
    st.sampled_from(["", "", "ioc", "fok"]),
    st.sampled_from(["", "", "0", "3"]),
    st.sampled_from(["", "y"]),
    st.sampled_from(["", "y"]),
).map(lambda row: ",".join(row if row[0] != "fill" else (*row[:2], "", *row[3:])))


@settings(max_examples=300)
@given(st.lists(_ROWS, min_size=4, max_size=20), st.sampled_from(list(shelf().contracts)))
def test_any_story_is_followed_to_its_end(rows, contract):
    settings = {"collar": "5", "cap": "8", "tenor": 10}
    rows = ["order,FIRST,buy,1,1,,,,,,", "cancel,FIRST,,,,,,,,,", *rows]  # so it does not seem to run backwards
    tally = audited(table(*rows), Tally(saving=True), contract, day=date(2016, 1, 4), settings=settings)
    assert tally.checked + sum(unverifiable(tally).values()) >= sum(row.startswith("order") for row in rows)
    assert json.dumps([finding.requests for finding in tally.findings])
