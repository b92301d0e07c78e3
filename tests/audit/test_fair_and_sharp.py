"""A conforming engine's log has no finding, in any format; a faulty engine's has one, under its clause."""

import random
from functools import partial

import pytest

from matchproof.audit import reasons
from matchproof.audit.findings import Tally
from matchproof.audit.scenarios import save
from matchproof.reference_engine import Readings, ReferenceEngine
from matchproof.rulebook.library import shelf
from matchproof.runner.loading import load_checks, rulebook_scenarios
from matchproof.runner.replaying import replay
from matchproof.selftest.faults.catalogue import faults
from tests.audit.support import (
    as_csv,
    as_fix,
    as_trace,
    audited,
    exchanges_of_scenarios,
    fix_messages,
    flow,
    found,
    unverifiable,
)


def readings(seed):
    """The defaults, then every second reading, then any."""
    rng, choices = random.Random(seed), Readings.choices()
    return Readings.named({point: each[seed] if seed < 2 else rng.choice(each) for point, each in choices.items()})


def whole_logs(exchanges):
    messages = list(fix_messages(exchanges))
    yield as_trace(exchanges)
    yield as_csv(exchanges)
    yield as_csv(exchanges, both_sides=True)
    yield as_fix(messages, sessions=True)
    yield as_fix(each for each in messages if each[35] == "8")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_a_trace_of_the_whole_suite_is_clean(seed):
    scenarios = [each for each in rulebook_scenarios() if "FND-deep" not in each.clauses]
    tally = audited(as_trace(exchanges_of_scenarios(scenarios, partial(ReferenceEngine, readings(seed)))))
    assert [finding.message for finding in tally.findings] == []
    assert tally.checked > 3 * sum(each.count for each in tally.unverifiable.values())


@pytest.mark.parametrize("algorithm", shelf().families)
@pytest.mark.parametrize("seed", [0, 2])
def test_a_conforming_flow_is_clean_whole_or_in_part(algorithm, seed):
    options, exchanges = flow(algorithm, seed, 200, ReferenceEngine(readings(seed)))
    for log in whole_logs(exchanges):
        tally = audited(log, **options)
        assert (found(tally), tally.exit_status) == ([], 0)
    messages, rows = list(fix_messages(exchanges)), as_csv(exchanges).splitlines(keepends=True)
    late_start = "".join(rows[:1] + rows[len(rows) // 2 :])
    one_firm = as_fix(each for each in messages if each["client"] == "buy")
    gaps = "".join(line for at, line in enumerate(as_fix(messages).splitlines(True)) if not 200 < at % 300 < 205)
    for log in (late_start, one_firm, gaps):
        tally = audited(log, **options)
        assert (found(tally), bool(tally.unverifiable)) == ([], True)


FAULTS = [
    ("fnd-last-in-first", "price-time"),
    ("fnd-part-fill-goes-back", "price-time"),
    ("fnd-equal-parts", "pro-rata"),
    ("tpr-size-only", "time-pro-rata"),
    ("tpr-one-pass", "time-pro-rata"),
    ("met-no-cap", "priority-pro-rata"),
    ("met-joiner-flagged", "priority-pro-rata"),
    ("sts-whole-at-each", "split-the-spread"),
]


@pytest.mark.parametrize(("name", "algorithm"), FAULTS)
def test_a_fault_is_found_under_its_clause_and_its_scenario_repeats_it(name, algorithm, tmp_path):
    fault = faults()[name]
    options, exchanges = flow(algorithm, 0, 300, fault.engine(), uses={"market-makers"})
    counts = []
    for log in whole_logs(exchanges):
        tally = audited(log, Tally(saving=True), **options)
        assert any(fault.clause in finding.clauses for finding in tally.findings)
        counts.append(tally.found + unverifiable(tally).get(reasons.PREVENTED, 0))  # CSV does not say who cancelled
    assert len(set(counts[1:])) == 1  # a trace also shows the book
    for finding in tally.findings[:8]:
        save(finding, "log", tmp_path)
    saved = load_checks([tmp_path])
    assert {result.status for result in replay(saved, ReferenceEngine)} == {"passed"}
    assert "failed" in {result.status for result in replay(saved, fault.engine)}
