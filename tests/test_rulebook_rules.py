"""What must be true of the bundled features as a whole."""

import csv
from collections import defaultdict
from datetime import date

import pytest

from matchproof.generators.settings import DEFAULT_SEED
from matchproof.protocol.schema import checker, documents
from matchproof.reference_engine import configurable, create_engine
from matchproof.rulebook.capabilities import known_capabilities, needed_for
from matchproof.rulebook.clauses import clauses
from matchproof.rulebook.library import shelf
from matchproof.rulebook.readings import open_points
from matchproof.runner.loading import rulebook_scenarios
from matchproof.runner.replaying import replay
from matchproof.selftest.recording import recordings
from tests.conftest import ROOT

SOURCE_LIST = ROOT.parent / "shared" / "clauses.tsv"


class Claiming:
    """The reference engine, claiming only some capabilities and noting what it is asked."""

    def __init__(self, capabilities):
        self.inner, self.capabilities, self.requests = create_engine(), capabilities, []

    def handle(self, request):
        self.requests.append(request)
        reply = self.inner.handle(request)
        return {**reply, "capabilities": sorted(self.capabilities)} if request["op"] == "hello" else reply


@pytest.mark.slow
def test_each_scenario_passes_with_only_the_capabilities_that_it_names():
    by_need = defaultdict(list)
    for scenario in rulebook_scenarios():
        by_need[scenario.capabilities].append(scenario)
    for capabilities, scenarios in by_need.items():
        engine = Claiming(capabilities)
        results = replay(scenarios, lambda engine=engine: engine)
        assert [(each.id, each.message) for each in results if each.status != "passed"] == []
        for request in engine.requests:
            assert needed_for(request) <= capabilities
            assert checker(f"{request['op']}-request", capabilities).breach(request) is None, request


def test_the_reference_engine_claims_every_capability_but_the_one_that_skips_scenarios():
    # It has a contract that lists its steps through allocation-steps, and knows no such contract by name.
    known = set(known_capabilities()) - {each.capability for each in shelf().contracts.values() if not each.by_name}
    assert set(create_engine().handle({"op": "hello"})["capabilities"]) == known - {"configurable"}
    assert set(configurable.create_engine().handle({"op": "hello"})["capabilities"]) == known


def test_open_points_name_real_clauses():
    assert {clause for point in open_points().values() for clause in point.clauses} <= set(clauses())


def test_the_clause_list_holds_every_clause_of_the_source_list():
    if not SOURCE_LIST.exists():
        pytest.skip("../shared/clauses.tsv is not here")
    rows = csv.DictReader(SOURCE_LIST.read_text().splitlines(), delimiter="\t")
    assert {(row["id"], row["kind"]) for row in rows} <= {(each.id, each.kind) for each in clauses().values()}


@pytest.mark.slow
def test_checks_of_the_core_keep_the_protocols_promises():
    core = documents()["core"]
    for recording in recordings(DEFAULT_SEED):
        if not recording.check.capabilities <= set(core["x-capabilities"]):
            continue
        sides = {}
        for request, _ in recording.exchanges:
            assert set(request) <= set(core["$defs"][f"{request['op']}-request"]["properties"]), recording.check.id
            if request["op"] == "reset":
                assert request["time"].endswith("T14:00:00Z") and date.fromisoformat(request["time"][:10]).weekday() < 5
                assert all(
                    set(each) <= set(core["$defs"]["instrument"]["properties"]) for each in request["instruments"]
                )
                sides = {}
            for field in request.keys() & {"trader", "user_id", "account"}:
                assert sides.setdefault((field, request[field]), request["side"]) == request["side"], recording.check.id
