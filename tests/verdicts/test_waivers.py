"""An engine's conventions can be waived. A waiver is never silent, and hides nothing else."""

import re
from pathlib import Path

import pytest

from matchproof.reference_engine import create_engine
from tests.conftest import invoke
from tests.verdicts.engines import with_faults

FILES = {"html": "r.html", "markdown": "r.md", "junit": "r.xml", "badge": "r.svg"}


def test_the_line_that_a_failure_prints_settles_it_and_every_report_says_so(use, run):
    use(with_faults, "fnd-no-tick")
    chosen = ("--clause", "FND-tick", "--clause", "FND-revise")
    line = re.search(r"matchproof\.toml: (.*)", run(*chosen).stdout)[1]
    Path("matchproof.toml").write_text(f'[engine]\nspec = "reference"\n[waivers]\n{line}')
    result = run(*chosen, "--require", "FND-tick", *(word for k, v in FILES.items() for word in (f"--{k}", v)))
    assert (result.exit_code, result.statuses["fnd-revise-invalid/off-tick/price-time"]) == (0, "advisory")
    assert re.search(r"CONFORMS .*Waived: FND-tick", result.stdout)
    assert result.report["waivers"] == [{"clause": "FND-tick", "reason": "the reason", "needless": False}]
    assert "FND-tick" not in result.report["coverage"]["verified"]
    assert all(re.search("[Ww]aive", Path(name).read_text()) for name in FILES.values())
    assert "Waived: FND-tick" in invoke("merge", "report.json").stdout


def test_one_that_is_no_longer_needed_is_reported(use, run):
    use(create_engine, waivers=["FND-tick", "TPR-2.4-cap"])
    result = run("--clause", "FND-tick", "--clause", "FND-status")
    assert [each["needless"] for each in result.report["waivers"]] == [True, False]
    assert "The waiver of FND-tick is no longer needed" in result.stdout


def test_one_for_a_difference_on_an_open_point_is_not_called_needless(use, run):
    use(lambda: create_engine(reduction="loses-place"), waivers=["FND-revise-priority"])
    result = run("--clause", "FND-revise-priority")
    assert result.statuses["fnd-revise-reduction"] == "advisory"
    assert [each["needless"] for each in result.report["waivers"]] == [False]


def test_waiving_all_that_ran_gives_no_verdict(use, run):
    use(with_faults, "fnd-no-tick", waivers=["FND-tick"])
    assert run("--only", "fnd-tick", "--strict").exit_code == 2


def test_a_crash_is_never_waived(use, run):
    use(with_faults, "fnd-crashes-on-gone", waivers=["FND-gone"])
    assert run("--only", "fnd-gone-cancel").exit_code == 1


def test_generated_flow_steers_round_a_waiver_and_still_finds_another_fault(use, run):
    soak = ("soak", "--capability", "price-time", "--orders", 2000)
    use(with_faults, "fnd-trades-at-own-limit", waivers=["FND-trade-price"])
    result = invoke(*soak)
    assert (result.exit_code, "but FND-trade-price, as waived" in result.stdout) == (0, True)
    assert run("--only", "fnd-limit-sweep", "--only", "property-allocation").exit_code == 0
    use(with_faults, "fnd-trades-at-own-limit", "fnd-last-in-first")
    assert re.search('(?s)FAILED FND-time.*FND-time = "the reason"', invoke(*soak).stdout)


def test_flow_leaves_out_an_order_type_whose_rule_is_waived(use):
    use(create_engine, waivers=["FND-fok"])
    assert not re.search("Flow: .*fok", invoke("soak", "--orders", 100).stdout)


@pytest.mark.parametrize(
    ("line", "cause"),
    [('FND-tik = "x"', "Nearest: FND-tick"), ('FND-tick = " "', "needs its reason"), ("FND-tick = true", "needs")],
)
def test_a_bad_waiver_is_told_with_its_line(run, line, cause):
    Path("matchproof.toml").write_text(f'[engine]\nspec = "reference"\n[waivers]\n{line}')
    told = run().stderr
    assert ("matchproof.toml:4:" in told, cause in told) == (True, True)


def test_a_convention_that_breaks_two_clauses_prints_both_lines(use, run):
    use(with_faults, "fnd-no-tick")
    printed = run("--clause", "FND-tick", "--clause", "STS-tick").stdout
    assert re.findall(r'(\S+) = "the reason"', printed) == ["FND-tick", "STS-tick"]


@pytest.mark.parametrize(
    ("fault", "clause", "scenarios"),
    [
        (
            "fnd-no-tick",
            "FND-tick",
            ["ord-post-only-one-tick", "ord-stp-refused", "ord-stop-refused", "ord-stop-limit-refused"],
        ),
        ("fnd-id-reused", "FND-id", ["ord-recovery-ids"]),
    ],
)
def test_a_waived_convention_is_not_charged_to_an_order_type_that_meets_it(use, run, fault, clause, scenarios):
    chosen = [word for each in scenarios for word in ("--only", each)]
    use(with_faults, fault)
    assert run(*chosen).exit_code == 1
    use(with_faults, fault, waivers=[clause])
    assert "failed" not in run(*chosen).statuses.values()
