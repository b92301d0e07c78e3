"""The real engines fail just what their findings explain, and each finding shows on the engine's own API."""

import re

import pytest
from click.testing import CliRunner

from examples.engines import run as real
from tests.needs import need

INSTALLATIONS = {name: engine.installation for name, engine in real.ENGINES.items() if engine.installation}


@pytest.mark.parametrize("engine", INSTALLATIONS)
def test_each_failure_is_explained_and_reproduced(engine, tmp_path):
    need(INSTALLATIONS[engine].is_current, f"{engine} at its pinned version")
    result = CliRunner().invoke(real.main, [engine, "--out", str(tmp_path)], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    assert int(re.search(rf"^\| {engine} \| \S+ \| (\d+) ", result.output, re.M)[1]) > 50


def test_a_new_failure_and_a_mended_one_are_both_surprises():
    def surprises(**statuses):
        scenarios = [{"id": name.replace("_", "-"), "status": status} for name, status in statuses.items()]
        return real.surprises("pyorderbook", {"scenarios": scenarios})

    assert surprises(fnd_tick="failed", fnd_time="passed") == []
    assert surprises(fnd_tick="failed", fnd_ticks="errored") == ["no finding explains fnd-ticks"]
    assert surprises(fnd_tick="passed") == ["fnd-tick no longer fails"]


def test_a_property_is_explained_only_by_the_way_in_which_it_failed():
    def is_known(last_action):
        steps = ["When A buys 2 at 98.00, showing 1", last_action, "Then the outcome is within the rules"]
        return real.is_known_property_failure("pylobo", {"id": "property-icebergs/price-time", "steps": steps})

    assert is_known("When B sells 2 at 98.00, showing 1")
    assert not is_known("When B sells 2 at 98.00")


def test_an_engine_that_cannot_be_run_is_an_error_if_it_was_asked_for(monkeypatch, tmp_path):
    monkeypatch.setattr(real, "HERE", tmp_path)
    monkeypatch.setattr(real, "ENGINES", {"ordermatch": real.ENGINES["ordermatch"]})
    unasked, asked = (CliRunner().invoke(real.main, words) for words in ([], [real.FIX_ENGINE]))
    assert (unasked.exit_code, asked.exit_code) == (0, 1)
    assert "ordermatch is left out" in unasked.output
    assert "ordermatch was not run" in asked.output


def test_the_adapters_are_short():
    lengths = [len(path.read_text().splitlines()) for path in real.HERE.glob("*_adapter.*")]
    assert len(lengths) >= len(INSTALLATIONS)
    assert max(lengths) < 150


def test_the_pins_are_exact_and_name_no_host():
    lines = [line for path in real.HERE.glob("requirements*.txt") for line in path.read_text().splitlines()]
    pins = [line for line in lines if line and not line.startswith("#")]
    assert all(re.fullmatch(r"[\w\[\]-]+==[\w.]+", line) for line in pins)
    assert "://" not in (real.HERE / "package-lock.json").read_text()
