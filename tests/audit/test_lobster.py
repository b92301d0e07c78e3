import gzip
from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.audit import reasons
from matchproof.audit.findings import Tally
from matchproof.audit.lobster import OUT_OF_VIEW
from matchproof.audit.lobster_rows import PLAIN_ROW, cells_of, read_row
from matchproof.errors import MatchproofError
from tests.audit.support import audited, found, unverifiable
from tests.conftest import ROOT

REAL = ROOT.parent / "shared/data/lobster-aapl-2012-06-21.csv.gz"


def rows(*messages):
    return "".join(f"34200.5,{each}\n" for each in messages)


TWO_BIDS = ("1,10,100,5850000,1", "1,11,100,5850000,1")


@pytest.mark.skipif(not REAL.exists(), reason="needs LOBSTER's sample in ../shared/data")
def test_an_hour_of_nasdaq_starts_with_three_executions_out_of_turn():
    with gzip.open(REAL, "rt") as file:
        tally = audited("".join(islice(file, 20_000)))
    assert found(tally) == [(2411, "FND-time"), (2419, "FND-time"), (2420, "FND-time")]
    assert (tally.checked, unverifiable(tally)) == (1174 - 12, {reasons.OLDER: 12})


@pytest.mark.parametrize(
    ("messages", "clause"),
    [
        ((*TWO_BIDS, "4,10,100,5850000,1", "4,11,5,5850000,1"), None),
        ((*TWO_BIDS, "4,11,5,5850000,1"), "FND-time"),
        ((*TWO_BIDS[::-1], "4,10,5,5850000,1"), None),
        ((*TWO_BIDS, "2,10,99,5850000,1", "4,11,5,5850000,1"), "FND-time"),
        ((*TWO_BIDS, "3,10,100,5850000,1", "4,11,5,5850000,1"), None),
        ((*TWO_BIDS, "1,12,1,5850100,1", "4,10,5,5850000,1"), "FND-best-price"),
        (("1,1,9,5850100,-1", "1,2,9,5850000,-1", "4,1,5,5850100,-1"), "FND-best-price"),
        (("1,1,9,5850100,-1", "1,2,9,5850000,-1", "4,2,5,5850000,-1"), None),
        ((*TWO_BIDS, "4,10,5,5849900,1"), "FND-trade-price"),
        ((*TWO_BIDS, "4,10,101,5850000,1"), "FND-partial"),
    ],
)
def test_an_execution_is_of_the_first_order_at_the_best_price(messages, clause):
    tally = audited(rows(*messages))
    assert found(tally) == ([(len(messages), clause)] if clause else [])
    assert tally.exit_status == bool(clause)


def test_an_order_that_may_have_left_out_of_view_is_no_finding():
    passed = (*TWO_BIDS, "4,11,5,5850000,1")
    assert unverifiable(audited(rows(*passed), partial=True)) == {OUT_OF_VIEW: 1}
    assert found(audited(rows(*passed, "3,10,100,5850000,1"), partial=True)) == [(3, "FND-time")]
    assert found(audited(rows(*passed, "1,12,5,5850000,-1"))) == []


def test_nothing_is_judged_during_a_halt():
    tally = audited(rows(*TWO_BIDS, "7,0,0,-1,-1", "4,11,5,5850000,1", "7,0,0,1,-1", "4,11,5,5850000,1"))
    assert (found(tally), unverifiable(tally)) == ([(6, "FND-time")], {reasons.OUT_OF_HOURS: 1})


def test_every_finding_is_counted_but_few_are_kept():
    tally = audited(rows("1,1,1,100,1", "1,2,5000,100,1", *["4,2,1,100,1"] * 3000), Tally(most_findings=5))
    assert (tally.found, [line for line, _ in found(tally)]) == (3000, [3, 4, 5, 6, 7])


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("8,1,1,1,1", "type 8"),
        ("1,1,1,1,0", "side 0"),
        ("1,1,1.5,1,1", "not a whole number"),
        ("1,1,1,1", "5 cells"),
        (f"1,1,{'9' * 5000},1,1", "limit of 40 characters"),
    ],
    ids=lambda value: value[:12],
)
def test_a_bad_row_is_named(row, words):
    with pytest.raises(MatchproofError, match=f"line 3: .*{words}"):
        audited(rows(*TWO_BIDS, row), format="lobster")


@given(
    st.tuples(st.integers(1, 7), *[st.integers(0, 10**12)] * 3, st.sampled_from((1, -1))),
    st.sampled_from([",", ";", "\t", ", ", ";;"]),
    st.sampled_from(["{}", '"{:,}"']),
)
def test_a_row_reads_the_same_however_it_was_saved(values, separator, style):
    text = separator.join(["34200.25", *map(style.format, values)])
    assert read_row(cells_of(text), ".") == values
    if plain := PLAIN_ROW.fullmatch(text):
        assert tuple(map(int, plain.groups())) == values
