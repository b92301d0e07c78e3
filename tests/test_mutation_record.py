"""The verdict of a mutation run. The run itself is too long for every change: see docs/selftest.md."""

from collections import Counter

import pytest

from benchmarks.mutation.record import Outcome, Record
from matchproof.errors import MatchproofError

RECORD = Record(90, frozenset(), {}, {"a:f": Counter(open=1)})


def outcomes(killed, alive, place="a:f", excluded=False):
    return [Outcome(place, 1, "< -> <=", excluded, killer) for killer in ["a-scenario"] * killed + [None] * alive]


def test_the_record_can_be_read():
    assert Record.read().survivors


@pytest.mark.parametrize(("alive", "agrees"), [(0, False), (1, True), (2, False)])
def test_the_record_must_count_each_functions_survivors_exactly(alive, agrees):
    assert (list(RECORD.disagreements(outcomes(5, alive), ("",))) == []) == agrees


def test_a_survivor_elsewhere_is_named_unless_it_is_excluded():
    (problem,) = RECORD.disagreements(outcomes(0, 1, "b:g") + outcomes(0, 1, "b:h", excluded=True), ("b",))
    assert problem == "b:g: 1 survived, and the record explains 0\n  line 1: < -> <="


def test_the_target_leaves_out_excluded_mutants_whether_killed_or_not():
    assert RECORD.is_met(outcomes(90, 10) + outcomes(0, 5, excluded=True))
    assert not RECORD.is_met(outcomes(89, 10) + outcomes(5, 0, excluded=True))


def test_a_survivor_needs_a_reason(tmp_path):
    path = tmp_path / "survivors.toml"
    path.write_text('version = 1\nkinds.open = "Open."\nsurvivors.a.f = [[1, "open", ""]]')
    with pytest.raises(MatchproofError, match=r"a:f: .* and a reason"):
        Record.read(path)
