"""The suite against an engine that cannot be reset: fair to a right one, sharp with a wrong one, and tidy."""

from collections import Counter
from functools import partial

import pytest

from matchproof.adapters import spec
from matchproof.adapters.in_process import InProcessEngine
from matchproof.config import build_target
from matchproof.protocol.capabilities import known_capabilities
from matchproof.runner.examiner import Examiner
from matchproof.runner.options import RunOptions
from matchproof.suite.loading import load_checks
from tests.engines.fixed_venue import FixedVenue

HEAD = f"""
[engine]
spec = "reference"
capabilities = {list(known_capabilities())}
[environment]
fixed = true
"""


def market(symbol, contract, **settings):
    lines = [f"{key} = {value}" for key, value in settings.items()]
    return "\n".join(["[[instruments]]", f'symbol = "{symbol}"', f'contract = "{contract}"', *lines, ""])


ENVIRONMENTS = {
    "like the scenarios": "date = 2026-03-02\n"
    + market("FUT-1", "plain", tick=0.01)
    + market("FUT-2", "plain", tick=0.01)
    + market("PRO", "plain-pro-rata", tick=0.01)
    + market("STG", "short-sterling", tick=0.005, collar=50, cap=100)
    + market("STG-0", "short-sterling", tick=0.005)
    + market("ERB", "euribor", tick=0.005)
    + market("GLD", "gold", tick=0.1)
    + market("GLO", "gold-options", tick=0.1)
    + market("SW10", "usd-swap", tenor=10),
    "unlike them": "date = 2026-03-02\n"
    + market("FUT-1", "plain", tick=0.25, price=5000, lowest_price=4900, highest_price=5100, max_quantity=5000)
    + market("FUT-2", "plain", tick=0.03)
    + market("STG", "short-sterling", tick=0.005, collar=30, cap=70, lowest_price=95, highest_price=96)
    + market("ERB", "euribor", tick=0.005, collar=5, cap=20)
    + market("GLD", "gold", tick=0.1, lowest_price=2500, highest_price=2700)
    + market("SW5", "usd-swap", tenor=5, lowest_price=3, highest_price=12),
    "before the notices": "date = 2013-04-10\n"
    + market("FUT-1", "plain", tick=5)
    + market("STG", "short-sterling", tick=0.01)
    + market("SW10", "usd-swap", tenor=10),
    "with numbers of its own": "date = 2026-03-02\n"
    + market("STG", "short-sterling", tick=0.01, exponent=3)
    + market("GLO", "gold-options", tick=0.1, maker_share=0.15)
    + market("GLD", "gold", tick=0.1, threshold=25, cap=40)
    + market("SW10", "usd-swap", tenor=10, split_minimum=30),
}
ORDER = {"op": "submit", "id": "A", "symbol": "FUT-1", "side": "buy", "price": "98", "quantity": "5"}


@pytest.fixture
def environment(tmp_path, monkeypatch):
    """Writes the configuration, and puts a venue behind it that outlives every connection."""
    monkeypatch.chdir(tmp_path)

    def environment(name="like the scenarios", inner=None):
        (tmp_path / "matchproof.toml").write_text(HEAD + ENVIRONMENTS[name])
        venue = FixedVenue(build_target().venues, inner)
        monkeypatch.setattr(spec, "connector", lambda target: partial(InProcessEngine, lambda: venue))
        return venue

    return environment


def examine(wanted):
    examiner = Examiner.open(RunOptions(build_target(), examples=8))
    with examiner.client:
        checks = (each for each in load_checks() if "FND-deep" not in each.clauses and wanted(each))
        return {check.id: examiner.examine_directly(check) for check in checks}


def is_scenario(check):
    return not check.id.startswith("property-")


def under(*slugs):
    return lambda check: check.slug in slugs or check.id in slugs


@pytest.mark.parametrize(("name", "least"), list(zip(ENVIRONMENTS, (950, 570, 300, 220), strict=True)))
def test_a_right_engine_fails_nothing_and_is_left_empty(environment, name, least):
    venue = environment(name)
    results = examine(lambda check: is_scenario(check) or check.slug in ("property-allocation", "property-priority"))
    assert [(each.id, each.message) for each in results.values() if each.status not in ("passed", "skipped")] == []
    assert Counter(each.status for each in results.values())["passed"] >= least
    assert all(each.message for each in results.values() if each.status == "skipped")
    assert venue.resting() == []
    assert {request["op"] for request in venue.requests} <= {"hello", "submit", "cancel", "revise", "book", "order"}
