"""`matchproof selftest` must be able to fail. CI runs the whole of it as a step of its own."""

import json

import pytest

from matchproof.generators.settings import DEFAULT_SEED
from matchproof.reference_engine import Readings
from matchproof.rulebook.readings import open_points
from matchproof.selftest.fair import Trial, try_variety
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.fault import Fault, setting
from matchproof.selftest.faults.freedoms import FREEDOMS, Variety
from matchproof.selftest.matrix import Matrix
from tests.conftest import invoke


def test_the_register_lists_the_reference_engines_settings():
    assert {point.id: tuple(point.readings) for point in open_points().values()} == Readings.choices()


@pytest.mark.slow
def test_the_matrix_names_the_scenarios_that_catch_each_fault(tmp_path):
    result = invoke("selftest", "--clause", "TPR-3", "--jobs", "1", "--json", tmp_path / "matrix.json")
    matrix = json.loads((tmp_path / "matrix.json").read_text())
    found = {each["fault"]: each for each in matrix["faults"]}
    assert (result.exit_code, matrix["problems"]) == (0, [])
    assert "tpr-deep/over-64-bits" in found["tpr-unsigned-overflow"]["caught_by"]
    assert "tpr-deep/within-63-bits" not in found["tpr-unsigned-overflow"]["caught_by"]
    assert found["tpr-earlier-formula"]["found_by_property"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "change",
    [setting("contracts:METALS_CAP", 99), setting("contracts:exponent", None)],
    ids=["another clause's fault", "a fault that only breaks the engine"],
)
def test_a_surviving_fault_fails_it(monkeypatch, change):
    monkeypatch.setitem(faults(), "planted", Fault("planted", "TPR-2.5", "is wrong", change))
    result = invoke("selftest", "--only", "faults", "--clause", "TPR-2.5", "--jobs", "1")
    assert (result.exit_code, "The fault planted survives" in result.stdout) == (1, True)


@pytest.mark.slow
def test_a_check_that_a_conforming_engine_fails_is_reported_as_unfair(monkeypatch):
    def never_cancelled(request, reply):
        return {"events": []} if request["op"] == "cancel" and request["id"] == "X" else reply

    monkeypatch.setitem(FREEDOMS, "pretended", never_cancelled)
    matrix = Matrix(DEFAULT_SEED, ("fairness",), [])
    matrix.add(try_variety(Trial("freedom", "a pretended freedom", Variety(freedoms=("pretended",))), DEFAULT_SEED))
    assert "met-flag-returns is unfair to a pretended freedom." in matrix.problems()
