"""Venues' feeds: a sound engine has no finding, a queue jump is one, and what a feed cannot show is neither."""

import pytest

from matchproof.audit import reasons
from matchproof.errors import MatchproofError
from matchproof.rulebook.library import using
from matchproof.selftest.faults.catalogue import faults
from tests.audit import feed_logs as logs
from tests.audit.feed_logs import WRITERS, Arrival, as_coinbase, as_dbn, audited, itch, itch_add, session
from tests.audit.support import found, unverifiable

A_AND_B = [Arrival(1, "buy", 100, 5, []), Arrival(2, "buy", 100, 5, [])]


def clauses(tally):
    return [clause for _, clause in found(tally)]


@pytest.mark.parametrize("name", WRITERS)
def test_every_fill_of_a_sound_engine_is_checked(name):
    happenings = list(session())
    tally = audited(WRITERS[name](happenings))
    assert (tally.checked, tally.found, unverifiable(tally)) == (logs.fills_in(happenings), 0, {})
    assert tally.checked > 100 and tally.format == name.replace("dbn", "databento").partition("-")[0]


@pytest.mark.parametrize("name", WRITERS)
def test_an_engine_that_fills_the_newest_first_is_found(name):
    happenings = list(session(engine=faults()["fnd-last-in-first"].engine()))
    tally = audited(WRITERS[name](happenings))
    assert set(tally.by_clause) == {"FND-time"} and tally.found > 50
    assert tally.checked == logs.fills_in(happenings)


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize(
    ("more", "clause"),
    [
        ([Arrival(3, "sell", 100, 2, [(2, 100, 2, 3)])], "FND-time"),
        ([Arrival(3, "sell", 100, 6, [(1, 100, 4, 1), (2, 100, 2, 3)])], "FND-time"),
        ([Arrival(3, "buy", 101, 1, []), Arrival(4, "sell", 100, 2, [(1, 100, 2, 3)])], "FND-best-price"),
    ],
)
def test_one_fill_out_of_turn_is_one_finding(name, more, clause):
    assert clauses(audited(WRITERS[name]([*A_AND_B, *more]))) == [clause]


BIDS = [[("A", "B", 1, 100, 5)], [("A", "B", 2, 100, 5)]]
JUMP = [("T", "A", 9, 100, 2), ("F", "B", 2, 100, 2), ("M", "B", 2, 100, 3)]
SLICE_OF_1 = [("T", "A", 8, 100, 5), ("F", "B", 1, 100, 5), ("M", "B", 1, 100, 5)]


@pytest.mark.parametrize(
    ("events", "reason"),
    [
        ([[*JUMP, ("C", "B", 1, 100, 5)]], reasons.PREVENTED),
        ([[("M", "B", 1, 100, 5)], JUMP], reasons.PLACE_UNKNOWN),
        ([[("T", "N", 0, 100, 2), ("F", "N", 2, 100, 2), ("M", "B", 2, 100, 3)]], reasons.AUCTION),
        ([[("T", "A", 9, 100, 2), ("F", "B", 7, 100, 2)]], reasons.OLDER),
        ([[("N", "N", 0, 0, 0, 4)], JUMP], reasons.GAP),
        (
            [[("C", "B", 2, 100, 5)], [("T", "A", 9, 100, 8), ("F", "B", 1, 100, 8), ("M", "B", 1, 100, 2)]],
            reasons.RESERVE,
        ),
    ],
)
def test_what_databento_cannot_show_is_unverifiable(events, reason):
    tally = audited(as_dbn([*BIDS, *events]))
    assert (tally.found, tally.checked, unverifiable(tally)) == (0, 0, {reason: 1})


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ([[("M", "B", 1, 100, 6)], JUMP], []),
        ([[("M", "B", 1, 100, 4)], JUMP], ["FND-time"]),
        ([[("M", "B", 1, 99, 5)], [("M", "B", 1, 100, 5)], JUMP], []),
        ([SLICE_OF_1, JUMP], []),
        ([SLICE_OF_1, SLICE_OF_1], ["FND-time"]),
        ([JUMP, [("C", "B", 1, 100, 5)]], ["FND-time"]),
        ([[*JUMP[:2], ("C", "B", 1, 100, 5)]], ["FND-time"]),
        ([[("R", "N", 0, 0, 0), ("A", "B", 2, 100, 5, 32), ("A", "B", 1, 100, 5, 32)], JUMP], []),
        ([[("T", "A", 9, 99, 2), ("F", "B", 1, 99, 2), ("M", "B", 1, 100, 3)]], ["FND-trade-price"]),
        ([[("T", "N", 0, 100, 9), *JUMP[1:]]], ["FND-time"]),
    ],
    ids=[
        "larger",
        "smaller",
        "moved",
        "refilled",
        "refill-jumps",
        "later-cancel",
        "wrong-order",
        "snapshot",
        "price",
        "implied",
    ],
)
def test_what_databento_shows_is_followed(events, expected):
    tally = audited(as_dbn([*BIDS, *events]))
    assert (clauses(tally), unverifiable(tally)) == (expected, {})


def test_a_file_that_ends_within_an_event_has_no_finding():
    whole = as_dbn([*BIDS, [*JUMP, ("C", "B", 1, 100, 5)]])
    assert unverifiable(audited(whole[:-56])) == {reasons.CUT_SHORT: 1}


ADDS = itch_add(1, "buy", 100, 5) + itch_add(2, "buy", 100, 5)
FILL_OF_2 = itch("E", "QIQ", 2, 2, 0)


@pytest.mark.parametrize(
    ("data", "expected", "reason"),
    [
        (ADDS + itch("X", "QI", 1, 4) + FILL_OF_2, ["FND-time"], None),
        (ADDS + itch("U", "QQII", 1, 3, 4, 10**6) + FILL_OF_2, [], None),
        (ADDS + itch("E", "QIQ", 2, 5, 0) + itch("E", "QIQ", 1, 5, 0), ["FND-time"], None),
        (ADDS + itch("E", "QIQ", 1, 6, 0), ["FND-partial"], None),
        (itch_add(1, "buy", 101, 5, b"OTHER   ") + itch_add(2, "buy", 100, 5) + FILL_OF_2, [], None),
        (ADDS + itch("C", "QIQcI", 2, 2, 0, b"N", 999_900), [], reasons.AUCTION),
        (ADDS + itch("H", "8scc4s", b"ACME    ", b"H", b" ", b"T1  ") + FILL_OF_2, [], reasons.OUT_OF_HOURS),
        (itch_add(3, "buy", 100, 5) + itch_add(2, "buy", 100, 5) + FILL_OF_2, [], reasons.SHOWN_LATE),
    ],
    ids=["reduced", "replaced", "in-reverse", "too-many", "two-stocks", "cross", "halt", "shown-late"],
)
def test_itch(data, expected, reason):
    tally = audited(data)
    assert (clauses(tally), unverifiable(tally)) == (expected, {reason: 1} if reason else {})


OPENED = list(logs.coinbase_messages(A_AND_B))
SALE = {"type": "received", "order_id": "t", "side": "sell", "price": "100.00", "size": "0.002"}
MATCH = {"type": "match", "maker_order_id": "o2", "taker_order_id": "t", "price": "100.00", "size": "0.002"}
OF_1 = {"maker_order_id": "o1"}
GONE = {"type": "done", "order_id": "o1", "reason": "canceled"}
AMENDED = {"type": "change", "order_id": "o1", "reason": "modify_order"}
RESTS = {"type": "open", "order_id": "t", "side": "sell", "price": "100.00", "remaining_size": "0.002"}


@pytest.mark.parametrize(
    ("messages", "expected", "reason"),
    [
        ([SALE, GONE, MATCH], [], None),
        ([SALE, MATCH, GONE], [], reasons.PREVENTED),
        ([SALE, MATCH, {"type": "done", "order_id": "t", "reason": "filled"}, GONE], ["FND-time"], None),
        ([AMENDED | {"new_size": "0.006"}, SALE, MATCH], [], None),
        ([AMENDED | {"new_size": "0.004"}, SALE, MATCH], ["FND-time"], None),
        ([SALE | {"sequence": 50}, MATCH | {"sequence": 51}], [], reasons.GAP),
        ([SALE | {"price": "100.01"}, MATCH | OF_1], ["FND-limit"], None),
        ([SALE, MATCH | OF_1 | {"size": "0.003"}], ["FND-partial"], None),
        ([SALE, MATCH | OF_1 | {"price": "99.00"}], ["FND-trade-price"], None),
        ([SALE, RESTS], ["FND-best-price"], None),
        ([SALE, RESTS, MATCH], [], reasons.AUCTION),
    ],
    ids=[
        "prevented",
        "told-after",
        "cancelled-later",
        "larger",
        "smaller",
        "gap",
        "limit",
        "size",
        "price",
        "no-trade",
        "auction",
    ],
)
def test_coinbase(messages, expected, reason):
    tally = audited(as_coinbase([*OPENED, *messages]))
    assert (clauses(tally), unverifiable(tally)) == (expected, {reason: 1} if reason else {})


def test_coinbase_starts_from_a_snapshot():
    snapshot = '{"sequence": 0, "bids": [["100.00", "1", "o1"], ["100.00", "1", "o2"]], "asks": []}\n'
    assert found(audited(snapshot + as_coinbase([SALE, MATCH]))) == [(3, "FND-time")]


@pytest.mark.parametrize(
    ("message", "words"),
    [(MATCH | {"size": "NaN"}, "size is 'NaN'"), (RESTS | {"side": "up"}, "side"), ({"type": "done"}, "order_id is")],
)
def test_a_bad_coinbase_message_is_named(message, words):
    with pytest.raises(MatchproofError, match=f"line 5: {words}"):
        audited(as_coinbase([*OPENED, message]))


@pytest.mark.parametrize("name", ["databento-csv", "databento-json"])
def test_a_feed_with_its_newest_rows_first_is_refused(name):
    rows = WRITERS[name](session(orders=30)).splitlines(keepends=True)
    with pytest.raises(MatchproofError, match="newest rows first"):
        audited("".join([rows[0], *rows[:0:-1]]))


SHARING = {
    "cme-a": "a top order, then pro rata with a least share of 2 lots, then time",
    "cme-c-1": "  pro rata with a least share of 1 lot, then time",
    "cme-k": "a top order, then 40% by time, pro rata with a least share of 2 lots, leveling, then time",
    "plain-pro-rata": "  pro rata in passes",
    "euribor": "time pro rata with exponent",
}


@pytest.mark.parametrize("contract", SHARING)
def test_a_market_that_shares_has_its_algorithm_named_and_no_finding(contract):
    with using(["cme", "time-pro-rata"]):
        data = WRITERS["dbn"](session(contract))
    tally = audited(data)
    assert (tally.found, tally.exit_status, list(unverifiable(tally))) == (0, 2, [reasons.SHARED])
    assert SHARING[contract] in "\n".join(tally.notes) and len(tally.notes) <= 6, tally.notes


@pytest.mark.parametrize("name", ["dbn", "itch"])
@pytest.mark.parametrize(("traded", "named"), [("cme-a", "cme-a"), ("cme-c", "cme-c"), ("cme-a", "cme-c")])
def test_a_named_contract_holds_a_feed_to_its_exact_shares(name, traded, named):
    with using(["cme"]):
        happenings = list(session(traded))
        tally = audited(WRITERS[name](happenings), named)
    assert (tally.checked, bool(tally.found)) == (logs.fills_in(happenings), traded != named)
    assert any(f"--contract {traded}" in note for note in tally.notes)


def test_shares_that_market_makers_could_explain_are_unverifiable():
    with using(["cme"]):
        tally = audited(WRITERS["dbn"](session("cme-c")), "cme-k")
    assert (tally.found, list(unverifiable(tally))) == (0, [reasons.ANONYMOUS])
