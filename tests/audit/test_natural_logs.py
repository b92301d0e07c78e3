"""Logs as engines really write them."""

import json

import pytest

from matchproof.audit import reasons
from matchproof.audit.findings import Tally
from matchproof.errors import MatchproofError
from tests.audit.support import as_fix, audited, found, unverifiable
from tests.conftest import ROOT, invoke

CASES = ROOT.parent / "shared/cases/logs"
REFUSED = {"excel-ids.csv": "spreadsheet has rounded", "newest-first.csv": "newest rows first"}


@pytest.mark.skipif(not CASES.exists(), reason="needs ../shared/cases")
def test_the_reported_cases():
    for path in CASES.iterdir():
        result = invoke("audit", path, "--contract", "plain")
        assert result.exit_code == (2 if path.name in REFUSED else 0), result.output
        assert REFUSED.get(path.name, " 0 findings") in " ".join(result.output.split())


HEADER = "type,order_id,side,price,qty,tif,account,taker_order_id,maker_order_id,leaves,reason"


def new(name, side, lots, account="", tif="", price=101):
    return f"NEW,{name},{side},{price},{lots},{tif},{account},,,,"


def trade(taker, maker, lots):
    return f"TRADE,,,101,{lots},,,{taker},{maker},,"


def cancel(name, reason="", leaves=""):
    return f"CANCELED,{name},,,,,,,,{leaves},{reason}"


def as_json(rows):
    named = (zip(HEADER.split(","), row.split(","), strict=True) for row in rows)
    return "".join(json.dumps({name: cell for name, cell in each if cell}) + "\n" for each in named)


def offers(*accounts):
    return [new(name, "SELL", 5, account) for name, account in zip("AB", accounts, strict=True)]


PREVENTION = {
    "oldest": ([*offers("n", "s"), new("T", "BUY", 4, "n"), cancel("A", "STP", 5), trade("T", "B", 4)], "checked"),
    "told-last": ([*offers("n", "s"), new("T", "BUY", 4, "n"), trade("T", "B", 4), cancel("A")], "checked"),
    "reason-alone": ([*offers("", ""), new("T", "BUY", 4), cancel("A", "self_trade"), trade("T", "B", 4)], "checked"),
    "newest": ([*offers("s", "n"), new("T", "BUY", 9, "n"), trade("T", "A", 5), cancel("T", "STP", 4)], "checked"),
    "newest-at-once": ([*offers("n", "s"), new("T", "BUY", 9, "n"), cancel("T", "SMP")], "checked"),
    "both": ([*offers("n", "s"), new("T", "BUY", 9, "n"), cancel("A", "STP"), cancel("T", "STP")], "checked"),
    "immediate": ([*offers("s", "n"), new("T", "BUY", 9, "n", "IOC"), trade("T", "A", 5)], "checked"),
    "decrement-resting": (
        [
            *offers("n", "s"),
            new("T", "BUY", 3, "n"),
            "REDUCED,A,,,3,,,,,,",
            cancel("T"),
            new("U", "BUY", 3),
            trade("U", "A", 2),
            trade("U", "B", 1),
        ],
        "checked",
    ),
    "decrement-arriving": (
        [*offers("n", "s"), new("T", "BUY", 9, "n"), cancel("A"), "REDUCED,T,,,5,,,,,,", trade("T", "B", 4)],
        "checked",
    ),
    "decrement-as-revision": (
        [*offers("n", "s"), new("T", "BUY", 9, "n"), cancel("A"), "AMENDED,T,,,,,,,,4,", trade("T", "B", 4)],
        "checked",
    ),
    "overfilled-after": (
        [
            *offers("n", "s"),
            new("T", "BUY", 3, "n"),
            "REDUCED,A,,,3,,,,,,",
            cancel("T"),
            new("U", "BUY", 5),
            trade("U", "A", 5),
        ],
        "finding",
    ),
    "not-reached": ([*offers("s", "n"), new("T", "BUY", 4, "n"), cancel("T", "STP")], "unverifiable"),
    "no-sign": ([*offers("", ""), new("T", "BUY", 4), cancel("A"), trade("T", "B", 4)], "unverifiable"),
    "no-sign-newest": ([*offers("", ""), new("T", "BUY", 4), cancel("T")], "unverifiable"),
    "anothers": ([*offers("e", "s"), new("T", "BUY", 4, "n"), cancel("A", "STP"), trade("T", "B", 4)], "finding"),
    "asked": ([*offers("n", "s"), new("T", "BUY", 4, "n"), trade("T", "B", 4), cancel("A", "USER")], "finding"),
    "none-of-its-own": ([*offers("e", "s"), new("T", "BUY", 4, "n"), cancel("T", "STP")], "finding"),
    "immediate-stops": ([*offers("", ""), new("T", "BUY", 9, tif="IOC"), trade("T", "A", 5)], "finding"),
    "jump-before": (
        [*offers("s", "e"), new("C", "SELL", 5, "n"), new("T", "BUY", 9, "n"), trade("T", "B", 5), cancel("T", "STP")],
        "finding",
    ),
}


@pytest.mark.parametrize("is_json", [False, True])
@pytest.mark.parametrize("name", PREVENTION)
def test_self_trade_prevention_with_no_mode(name, is_json):
    rows, result = PREVENTION[name]
    tally = audited(as_json(rows) if is_json else "\n".join([HEADER, *rows]))
    assert tally.found == (result == "finding")
    assert unverifiable(tally) == ({reasons.PREVENTED: 1} if result == "unverifiable" else {})


@pytest.mark.parametrize(("when", "findings"), [("14:00:02.001", 0), ("14:00:09", 1)])
def test_a_cancel_that_comes_much_later_explains_nothing(when, findings):
    rows = ["14:00:00,order,A,sell,1,5,", "14:00:01,order,B,sell,1,5,", "14:00:02,order,T,buy,1,4,"]
    rows += ["14:00:02,fill,T,buy,1,4,B", f"{when},cancel,A,,,,"]
    assert audited("\n".join(["time,event,order,side,price,quantity,against", *rows])).found == findings


BOOK = "event,order,side,price,quantity,against,maker,taker,trade_id\norder,A,buy,100,10\norder,S,sell,100,4\n"


@pytest.mark.parametrize(
    "fills",
    [
        "fill,A,buy,100,4,S\nfill,S,sell,100,4,A",
        "fill,A,buy,100,2,S\nfill,A,buy,100,2,S\nfill,S,sell,100,2,A\nfill,S,sell,100,2,A",
        "fill,A,buy,100,4,,A,S\nfill,S,sell,100,4,,A,S",
        "trade,,buy,100,4,,A,S,7\ntrade,,sell,100,4,,A,S,7",
        "trade,,sell,100,2,,A,S,7\ntrade,,sell,100,2,,A,S,8",
        "fill,A,buy,100,4",
        "trade,,buy,100,4,,A,S\nfill,A,buy,100,4\nfill,S,sell,100,4",
    ],
)
def test_a_trade_counts_once_however_many_rows_it_has(fills):
    tally = audited(BOOK + fills + "\ncancel,A,,,6\n")
    assert (tally.checked, tally.found, unverifiable(tally)) == (3, 0, {})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("seq,event,order,side,price,quantity\n3,cancel,A,,,\n2,order,B,buy,1,1\n1,order,A,buy,1,1", "newest rows"),
        ("event,order,side,price,quantity\ncancel,B,,,\ncancel,A,,,\norder,B,buy,1,1\norder,A,buy,1,1", "newest rows"),
        ("event;order;side;price;quantity\norder;1,23457E+15;buy;1;1", "spreadsheet has rounded"),
        ("event,order,side,price,quantity\n" + "order,123456789012345000,buy,1,1\n" * 2, "spreadsheet has rounded"),
        ('{"type": "tick", "id": "A"}', "event 'tick' is none of .* under .events."),
        ('{"id": "A"}', "no field says which event"),
        ('{"type": "cancel", "id": "A"}\n{"type": ', "line 2: this is not JSON"),
        ('{\n "type": "cancel"\n}', "spread over many lines"),
    ],
)
def test_a_log_that_cannot_be_judged_is_refused_with_its_cause(text, words):
    with pytest.raises(MatchproofError, match=words):
        audited(text)


def nested(maker):
    for name, side in (("A", "bid"), ("B", "bid"), ("S", "ask")):
        order = {"id": name, "side": side, "type": "limit", "price": 1.5, "qty": 1e-07}
        yield {"id": 7, "type": "OrderAccepted", "data": {"order": order}}
    yield {"id": 8, "type": "Trade", "data": {"maker": {"id": maker}, "taker": {"id": "S"}, "price": 1.5, "qty": 1e-07}}


def tagged(maker):
    for name, side in (("A", "Buy"), ("B", "Buy"), ("S", "Sell")):
        yield {"Placed": {"order_id": name, "side": side, "price": 15, "size": 2}}
    yield {"Trade": {"buy_order_id": maker, "sell_order_id": "S", "price": 15, "size": 2}}


def with_their_fills(maker):
    for name, side in (("A", "B"), ("B", "B"), ("S", "S")):
        fills = [{"maker_id": maker, "price": "15", "qty": "2"}] * (name == "S")
        yield {"event": "new", "id": name, "side": side, "price": "15", "qty": "2", "fills": fills}


def with_their_events(maker):
    for name, side in (("A", "B"), ("B", "B"), ("S", "S")):
        caused = [{"event": "fill", "maker": {"order_id": maker}, "price": 15, "qty": 2}] * (name == "S")
        terms = {"type": "market"} if name == "S" else {"type": "limit", "price": 15}
        yield {"type": "new", "order": {"id": name, "side": side, "qty": 2} | terms, "events": caused}


@pytest.mark.parametrize("events", [nested, tagged, with_their_fills, with_their_events])
@pytest.mark.parametrize(("maker", "expected"), [("A", []), ("B", [(3, "FND-time")])])
def test_json_may_be_nested(events, maker, expected):
    tally = audited("".join(json.dumps(each) + "\n" for each in events(maker)))
    assert (tally.checked, found(tally)) == (3, expected)


SHARED = "event,order,side,price,quantity,against\norder,A,buy,9,0.03,\norder,B,buy,9,0.01,\norder,S,sell,9,0.02,\n"


@pytest.mark.parametrize(
    ("first", "second", "lot", "result"),
    [("0.015", "0.005", "0.001", 0), ("0.016", "0.004", "0.001", 1), ("0.016", "0.004", None, 2)],
)
def test_exact_shares_go_by_the_lot(first, second, lot, result):
    fills = f"fill,A,buy,9,{first},S\nfill,B,buy,9,{second},S"
    tally = audited(SHARED + fills, contract="plain-pro-rata", settings={"lot": lot} if lot else {})
    assert (tally.exit_status, list(unverifiable(tally))) == (result, [reasons.NO_LOT] * (lot is None))


def test_a_mapping_is_kept_in_the_configuration_for_audit_and_explain(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    config = '[columns]\nevent = "msg.was"\nquantity = "Menge"\n[events]\nNEU = "order"\nTICK = "ignore"\n'
    (tmp_path / "matchproof.toml").write_text(config)
    log = '{"msg": {"was": "NEU"}, "id": 1, "side": "buy", "price": 2, "Menge": 3}\n{"msg": {"was": "TICK"}}'
    assert "1 checked" in invoke("audit", "-", "--contract", "plain", input=log).output
    assert invoke("audit", ROOT / "examples/audit/orders.csv", "--contract", "plain").exit_code == 1
    (tmp_path / "book.csv").write_text("order,Menge\nA,10\nB,30\n")
    assert invoke("explain", "--contract", "plain", "--book", "book.csv", "--incoming", 8).exit_code == 0
    (tmp_path / "matchproof.toml").write_text('[columns]\nprize = "Preis"\n')
    assert "matchproof.toml:2: prize is none" in invoke("audit", "-", input=log).stderr


def report(name, kind, side, more=()):
    fields = {35: "8", 37: f"O{name}", 11: name, 150: kind, 55: "X", 54: side, 38: 5, 40: 2, 44: 98}
    fill = {31: 98, 32: 5, 151: 0, 14: 5} if kind == "F" else {151: 5 * (kind != "4"), 14: 0}
    return fields | fill | dict(more)


def b_trades(first=(), second=(), between=()):
    """A and B bid, and a sale fills B."""
    bids = [report("A", "0", 1, first), report("B", "0", 1, second)]
    return [*bids, *between, report("S", "0", 2, second), report("B", "F", 1), report("S", "F", 2)]


@pytest.mark.parametrize(
    ("first", "second", "findings"),
    [
        ({200: 202603}, {200: 202606}, 0),
        ({48: 1}, {48: 2}, 0),
        ({201: 0, 202: 50}, {201: 1, 202: 50}, 0),
        ({202: "50.0"}, {202: 50}, 1),
        ({200: 202603}, {200: 202603, 48: 7}, 1),
    ],
)
def test_a_fix_instrument_is_all_of_its_fields(first, second, findings):
    tally = audited(as_fix(b_trades(first, second)), contract={"X": "plain"})
    assert (tally.checked, tally.found) == (3, findings)


@pytest.mark.parametrize(
    ("odd", "reason"),
    [
        ([report("Z", "0", 1, {44: "high"})], reasons.UNREADABLE),
        ([report("Z", "0", 8)], reasons.UNREADABLE),
        ([{35: "D", 11: "Z", 55: "X", 54: 1, 38: 5, 40: 2, 44: 98, 111: "?"}, report("Z", "0", 1)], reasons.UNREADABLE),
        ([report("Z", "0", 1, {39: 9})], reasons.SUSPENDED),
    ],
)
def test_one_order_that_is_not_understood_costs_only_itself(odd, reason):
    tally = audited(as_fix(b_trades(between=odd)))
    assert ([clause for _, clause in found(tally)], unverifiable(tally)) == (["FND-time"], {reason: 1})


@pytest.mark.parametrize(("cancel", "findings"), [({58: "Self Match Prevention"}, 0), ({11: "C1", 41: "A"}, 1)])
def test_fix_shows_prevention_by_an_unasked_cancel(cancel, findings):
    tally = audited(as_fix([*b_trades(), report("A", "4", 1, cancel)]))
    assert (tally.found, unverifiable(tally)) == (findings, {})


def test_reports_wrapped_in_xml_are_read_with_the_wrappings_sequence():
    inner = [as_fix([each]).strip().replace("34=1|", f"34={at * 7}|") for at, each in enumerate(b_trades(), start=1)]
    outer = "8=FIX.4.2|9=1|35=n|49=V|56=COPY|34={}|212=9|213=<RTRF>{}</RTRF>|10=000|\n".format
    assert found(audited("".join(outer(at, each) for at, each in enumerate(inner, start=1)))) == [(3, "FND-time")]
    assert reasons.GAP in unverifiable(audited("".join(outer(2 * at, each) for at, each in enumerate(inner, start=1))))


def test_masked_data_is_passed_over():
    logon = as_fix([{35: "A", 95: 44, 96: "***", 354: 99, 355: "x"}])
    assert audited(logon + as_fix(b_trades()), Tally()).found == 1


def test_what_was_not_understood_is_named():
    (note,) = audited(as_fix([{35: "D", 11: "A", 55: "L", 54: 1, 38: "9" * 99}])).notes
    assert note.startswith("Line 1 could not be understood: OrderQty") and "limit of 39 digits" in note


def test_a_revision_may_give_an_order_a_new_id():
    rows = ["new,A,sell,100,5", "replace,A2,sell,101,5,A", "new,B,buy,100,3", "new,C,buy,101,3", "trade,,,101,3,,A2,C"]
    tally = audited(
        "\n".join(["event,id,side,price,qty,orig_order_id,maker,taker", *rows, "rested,B", "cancel,A2,,,2"])
    )
    assert (tally.checked, tally.found, unverifiable(tally)) == (5, 0, {})


def test_fix_shows_a_decrement_by_a_restatement():
    sale = report("S", "0", 2, {38: 10, 151: 10})
    smaller = [report("A", "4", 1), report("S", "D", 2, {38: 5, 151: 5})]
    tally = audited(as_fix([*b_trades()[:2], sale, *smaller, *b_trades()[3:]]))
    assert (tally.checked, tally.found, unverifiable(tally)) == (4, 0, {})
