"""Each fault fails a binding scenario of its clause; no open reading fails any."""

from functools import partial

import pytest

from matchproof.faults.catalogue import faults
from matchproof.reference_engine import Readings, ReferenceEngine
from matchproof.rules.readings import open_points
from matchproof.suite.loading import bundled_scenarios
from matchproof.suite.replaying import replay

OTHER_READINGS = [(point.id, each) for point in open_points().values() for each in list(point.readings)[1:]]


@pytest.mark.parametrize("fault", faults().values(), ids=list(faults()))
def test_a_fault_fails_a_binding_scenario_of_its_clause(fault):
    own = [each for each in bundled_scenarios() if each.binding and fault.clause in each.clauses]
    wanted = "errored" if "crashes" in fault.says else "failed"  # a fault that is itself broken must not count
    assert any(result.status == wanted for result in replay(own, fault.engine))


@pytest.mark.parametrize(("point", "reading"), OTHER_READINGS)
def test_a_reading_fails_its_interpretation_and_nothing_binding(point, reading):
    engine = partial(ReferenceEngine, Readings.named({point: reading}))
    binding = [each for each in bundled_scenarios() if each.binding and "FND-deep" not in each.clauses]
    assert [result.id for result in replay(binding, engine) if result.status != "passed"] == []
    showing = [each for each in bundled_scenarios() if point in each.open_points]
    assert "advisory" in {result.status for result in replay(showing, engine)}


def test_the_register_lists_the_reference_engines_settings():
    assert {point.id: tuple(point.readings) for point in open_points().values()} == Readings.choices()
