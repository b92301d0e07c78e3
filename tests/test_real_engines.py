"""The real engines fail just what their findings explain, and each finding shows on the engine's own API."""

import ast
import re
from dataclasses import replace

import pytest
from click.testing import CliRunner

from examples.engines import run as command
from examples.engines.catalogue import BadFindings, Engine, Finding, read_engine, read_engines
from examples.engines.examination import Examination
from examples.engines.explanations import explains, surprises
from examples.engines.extraction import stand_alone
from examples.engines.installation import HERE, NotRun
from matchproof.engines.target import Target
from matchproof.protocol.engine import Greeting
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.rulebook.clauses import clauses
from matchproof.runner.options import RunOptions
from matchproof.runner.results import Result, Run, Status
from tests.conftest import ROOT
from tests.needs import need
from tests.real_engines import check_findings

ENGINES = read_engines()
NO_TICK = Finding("no-tick", "convention", "", checks=("fnd-tick",), waives=("FND-tick",))
LOSES_LOTS = Finding("loses-lots", "fault", "", checks=("rq-entry",), generated=r"^When .*, showing")


def result(name, status="failed", **more):
    return Result(name, name, ["FND-rests"], "foundation", Status(status), **more)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, each in ENGINES.items() if each.installation])
def test_each_failure_is_explained_and_reproduced(name, tmp_path):
    need(ENGINES[name].installation.is_current, f"{name} at its pinned version")
    check_findings(ENGINES[name], tmp_path)


def test_a_new_failure_and_a_mended_one_are_both_surprises():
    def found(*results):
        return list(surprises([NO_TICK], results))

    assert found(result("fnd-tick/half"), result("fnd-time", "passed")) == []
    assert found(result("fnd-tick"), result("fnd-ticks", "errored")) == ["no finding explains fnd-ticks"]
    assert found(result("fnd-tick", "passed")) == ["fnd-tick no longer fails"]


def test_a_generated_failure_is_explained_only_by_the_way_in_which_it_failed():
    def steps(last_action):
        return ["When A buys 2 at 98.00, showing 1", last_action, "Then the outcome is within the rules"]

    iceberg, plain = steps("When B sells 2 at 98.00, showing 1"), steps("When B sells 2 at 98.00")
    assert explains(LOSES_LOTS, result("property-icebergs", steps=iceberg))
    assert explains(LOSES_LOTS, result("fnd-time", steps=iceberg, route="crowd"))
    assert not explains(LOSES_LOTS, result("property-icebergs", steps=plain))
    assert not explains(LOSES_LOTS, result("fnd-time", steps=iceberg))


def test_with_conventions_waived_an_engine_must_fail_for_its_faults_alone():
    def problems(*whole):
        def run(*results):
            return Run(RunOptions(Target("reference")), Greeting("e", "1", frozenset()), list(results))

        engine, shown = Engine("e", "e", "", (NO_TICK, LOSES_LOTS)), {"no-tick": "-", "loses-lots": "-"}
        quick = run(result("fnd-tick"), result("rq-entry"))
        return "".join(Examination(engine, quick, run(*whole), shown).problems())

    assert problems(result("rq-entry"), result("fnd-tick", "advisory")) == ""
    assert "no fault explains fnd-tick" in problems(result("rq-entry"), result("fnd-tick"))
    assert "fails nothing, though it has faults" in problems(result("rq-entry", "advisory"))


def test_an_engine_that_cannot_be_built_is_an_error_only_if_it_was_asked_for(monkeypatch):
    def examine(*_, **__):
        raise NotRun("no compiler")

    monkeypatch.setattr(command, "examine", examine)
    monkeypatch.setattr(command, "read_engines", lambda: {"ordermatch": ENGINES["ordermatch"]})
    unasked, asked = (CliRunner().invoke(command.main, words) for words in ([], ["ordermatch"]))
    assert (unasked.exit_code, asked.exit_code) == (0, 1)
    assert "ordermatch is left out" in unasked.output
    assert "ordermatch was not run" in asked.output


@pytest.mark.parametrize(
    ("words", "said"), [(["nonesuch"], "There is no engine nonesuch"), (["--reuse"], "needs --out")]
)
def test_a_wrong_command_is_told_what_is_wrong(words, said):
    done = CliRunner().invoke(command.main, words)
    assert (done.exit_code, said in done.output) == (2, True)


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ('kind = "bug"', "must be fault or convention"),
        ('kind = "fault"\nchecks = "fnd-tick"', "must be lists"),
        ('kind = "fault"\nwaive = []', "waive"),
        ('kind = "fault"\ngenerated = "("', "missing"),
    ],
)
def test_a_slip_in_a_file_of_findings_is_named(lines, said, tmp_path):
    (tmp_path / "e.toml").write_text(f'package = "e"\nabout = ""\n[findings.one]\nsays = ""\n{lines}')
    with pytest.raises(BadFindings, match=rf"e\.toml: .*{said}"):
        read_engine(tmp_path / "e.toml")


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_the_findings_name_only_clauses_and_capabilities_that_exist(engine):
    assert {name for each in engine.findings for name in each.waives} <= clauses().keys()
    assert {name for each in engine.findings for name in each.capabilities} <= known_capabilities().keys()
    assert engine.is_node or engine.pin or engine.set_up


def test_a_reproduction_stands_alone_with_only_what_it_needs():
    engine = ENGINES["tracebook"]
    finding = replace(NO_TICK, name="positive-prices", says="It refuses them.")
    source = stand_alone(engine, finding, "0.6.0", "expected 1; got 2")
    functions = [each.name for each in ast.parse(source).body if isinstance(each, ast.FunctionDef)]
    assert functions == ["book_of_bids", "positive_prices"]
    assert re.findall("import (.*)", source) == ["OrderSide", "OrderBook"]
    assert source.startswith("# tracebook-conformance 0.6.0: It refuses them.")
    assert "pip install 'tracebook-conformance==0.6.0'" in source
    assert "expected 1; got 2" in source

    source = stand_alone(ENGINES["nodejs-order-book"], NO_TICK, "10.1.1", "")
    assert re.findall(r"(?m)^(?:function|const) \W*(\w+)", source) == [
        "OrderBook",
        "bookOfBids",
        "bidsOf",
        "noTick",
        "expected",
    ]


def test_the_adapters_are_short():
    lengths = [len(path.read_text().splitlines()) for path in HERE.glob("*_adapter.*")]
    assert len(lengths) == sum(not each.launcher for each in ENGINES.values())
    assert max(lengths) < 200


def test_the_page_has_each_engine_with_its_counts_of_findings():
    page = (ROOT / "docs/real-engines.md").read_text()
    listed = re.findall(r"(?m)^\| ([\w-]+) \| .* \| (\d+) \| (\d+) \| [a-z ]+ \|$", page)
    assert listed == [(name, str(len(each.faults)), str(len(each.conventions))) for name, each in ENGINES.items()]


def test_the_pins_are_exact_and_name_no_host():
    lines = [line for path in HERE.glob("requirements*.txt") for line in path.read_text().splitlines()]
    pins = [line for line in lines if line and not line.startswith("#")]
    assert all(re.fullmatch(r"[\w\[\]-]+==[\w.]+", line) for line in pins)
    assert "://" not in (HERE / "package-lock.json").read_text()
