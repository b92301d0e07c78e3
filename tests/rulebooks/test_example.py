"""examples/acme, whose engine was written from the manual and the clauses alone."""

from pathlib import Path

import pytest

from tests.conftest import invoke
from tests.rulebooks.conftest import ACME, edit, stdio

pytestmark = pytest.mark.slow


def test_it_goes_from_a_verdict_to_a_site(run):
    venue = ("--rulebook", ACME, "--engine", stdio(ACME / "engine.py"))
    result = run(*venue, "--strict", "--require", "ACME")
    assert (result.exit_code, set(result.statuses.values())) == (0, {"passed"})
    assert "FND-revise-priority" in result.report["coverage"]["verified"]
    assert invoke("soak", *venue, "--orders", 3000).exit_code == 0
    assert invoke("explain", "--rulebook", ACME, "--resting", "0.1,0.12", "--incoming", "0.07").exit_code == 0
    assert invoke("rulebook", "--rulebook", ACME, "--out", "site", "--report", "report.json").exit_code == 0
    assert "the volume is {wanted}" in Path("site/steps.html").read_text()


@pytest.mark.parametrize(
    ("old", "new", "only", "clause"),
    [
        ("price == order.price and lots <= order.left", "price == order.price", "property-revisions", "FND-revise-pri"),
        ("(-left[at], at)", "(-left[at], -at)", "property-flow", "ACME-4"),
        ("share >= SHARE_MINIMUM", "share > SHARE_MINIMUM", "property-flow", "ACME-3"),
        ("lots = count(quantity, LOT)", "lots = int(float(quantity) * 1000)", "property-flow", "FND"),
        ('{"volume": ', '{"turnover": ', "acme-volume", "ACME-6"),
    ],
)
def test_a_slip_in_its_engine_fails_under_its_clause(run, old, new, only, clause):
    Path("engine.py").write_text((ACME / "engine.py").read_text())
    edit("engine.py", old, new)
    result = run("--rulebook", ACME, "--engine", stdio("engine.py"), "--only", only)
    assert result.exit_code == 1
    assert any(each.startswith(clause) for each in result.report["coverage"]["broken"])
