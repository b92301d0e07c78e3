"""A baseline knows how each scenario fails."""

import json
import subprocess
from pathlib import Path

import pytest

from matchproof.files import locked
from matchproof.reference_engine import create_engine
from tests.conftest import MATCHPROOF
from tests.verdicts.engines import Declining, Rewriting, with_faults

EXAMPLE = ("--only", "tpr-example-updated", "--baseline", "b.json")


def kinds(result):
    return {each["kind"] for each in result.report["baseline"]["findings"]}


def test_a_different_failure_in_a_known_scenario_fails_the_gate_whose_result_leads(use, run):
    use(with_faults, "tpr-earlier-formula")
    first = run(*EXAMPLE, "--update-baseline")
    assert (kinds(first), "worse" in first.stdout) == ({"known"}, False)
    assert run(*EXAMPLE).stdout.startswith("GATE PASSED")
    use(with_faults, "tpr-updated-exponent-3")
    result = run(*EXAMPLE)
    assert (result.exit_code, kinds(result)) == (1, {"different"})
    assert result.stdout.startswith("GATE FAILED: 2 failing in another way")


def test_so_does_a_different_failure_of_a_property(use, run):
    words = ("--only", "property-allocation/price-time", "--baseline", "b.json")
    use(with_faults, "fnd-last-in-first")
    run(*words, "--update-baseline")
    assert run(*words).exit_code == run(*words, "--seed", 1).exit_code == 0
    use(with_faults, "fnd-trades-at-own-limit")
    assert kinds(run(*words)) == {"different"}


def test_other_words_spellings_and_fields_are_no_other_failure(use, run):
    def restyled(event):
        padded = {"price": f"{event['price']}0000"} if "." in event.get("price", "") else {}
        return event | padded | {"reason": "in other words", "time": "12:00:01"}

    words = ("--only", "tpr-example-updated", "--only", "fnd-tick", "--baseline", "b.json")
    use(with_faults, "tpr-earlier-formula", "fnd-tick-in-doubles")
    run(*words, "--update-baseline")
    use(lambda: Rewriting(restyled, with_faults("tpr-earlier-formula", "fnd-tick-in-doubles")))
    assert kinds(run(*words)) == {"known"}


def test_format_1_accepts_any_failure_until_it_is_updated(use, run):
    entries = {name: {"status": "failed"} for name in ("tpr-example-updated", "tpr-example-updated/mirrored")}
    entries["another"] = {"status": "passed"}
    Path("b.json").write_text(json.dumps({"format": "matchproof-baseline", "format_version": 1, "scenarios": entries}))
    use(with_faults, "tpr-updated-exponent-3")
    assert run(*EXAMPLE).exit_code == run(*EXAMPLE, "--update-baseline").exit_code == 0
    assert json.loads(Path("b.json").read_text())["scenarios"]["another"]["status"] == "passed"
    use(with_faults, "tpr-earlier-formula")
    assert run(*EXAMPLE).exit_code == 1


def test_beginning_to_decline_is_worse(use, run):
    words = ("--only", "property-allocation/price-time", "--baseline", "b.json")
    run(*words, "--update-baseline")
    use(Declining, lambda request: request.get("id") == "N3")
    assert kinds(run(*words)) == {"worse"}


def test_a_reading_that_changes_is_reported(use, run):
    words = ("--clause", "TPR-2.4", "--baseline", "b.json")
    use(lambda: create_engine(holder_weight="original"))
    run(*words, "--update-baseline")
    use(lambda: create_engine(holder_weight="nothing"))
    result = run(*words)
    assert (result.exit_code, "reading" in kinds(result)) == (0, True)
    assert "was holder-weight = original; now holder-weight = nothing" in result.stdout


@pytest.mark.slow
def test_an_update_waits_for_another_and_loses_nothing(run):
    with locked(Path("b.json")):
        waiting = subprocess.Popen([*MATCHPROOF, "run", *EXAMPLE, "--update-baseline"], stdout=subprocess.DEVNULL)
        try:
            waiting.wait(8)
        except subprocess.TimeoutExpired:
            other = {"format": "matchproof-baseline", "format_version": 2, "scenarios": {"other": {"status": "passed"}}}
            Path("b.json").write_text(json.dumps(other))
    assert waiting.wait(60) == 0
    assert {"other", "tpr-example-updated"} <= json.loads(Path("b.json").read_text())["scenarios"].keys()
