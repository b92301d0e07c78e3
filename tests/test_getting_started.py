"""init, smoke and --trace, as a newcomer meets them."""

import json

import jsonschema
import pytest

from tests.conftest import ROOT, invoke

ADAPTER = "matchproof_adapter.py"


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert invoke("init").exit_code == 0
    return tmp_path


def spoil(project, old, new):
    text = (project / ADAPTER).read_text()
    assert old in text
    (project / ADAPTER).write_text(text.replace(old, new))


def test_the_skeleton_works_as_written(project, run):
    smoke = invoke("smoke")
    assert (smoke.exit_code, "FAILED" in smoke.output) == (0, False)
    assert "matchproof run --config matchproof.toml\n" in smoke.output
    result = run("--clause", "FND-cancel", "--clause", "FND-tick", "--clause", "FND-id", "--examples", 5)
    assert result.exit_code == 0
    assert result.report["engine"]["name"] == "Stand-in engine"
    assert "Configuration: matchproof.toml" in result.output


def test_the_adapter_is_found_beside_a_configuration_elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "cd 'my engine'" in invoke("init", "my engine").output
    assert invoke("smoke", "--config", "my engine/matchproof.toml").exit_code == 0


def test_init_overwrites_nothing(tmp_path):
    (tmp_path / ADAPTER).write_text("mine")
    result = invoke("init", tmp_path)
    assert (result.exit_code, "exists already" in result.output) == (2, True)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [(ADAPTER, "mine")]


def test_the_fix_configuration_is_valid_and_reaches_nothing_until_given_an_address(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert invoke("init", "--fix").exit_code == 0
    result = invoke("smoke")
    assert (result.exit_code, "names no engine" in result.output) == (2, True)


@pytest.mark.parametrize(
    ("old", "new", "step", "advice"),
    [
        ('"price": f"{each.price:f}"', '"price": float(each.price)', "The book shows it", "all strings"),
        (
            'self.price.copy_negate() if self.side == "buy" else ',
            "",
            "The best prices come first",
            "highest price down",
        ),
        ("(other.id, other.price, lots)", "(other.id, order.price, lots)", "A sale trades", "resting order's price"),
        ('(name, other) if order.side == "buy" else ', "", "A purchase trades", "buyer's id"),
        ('events = [{"event": "accepted", "id": name}]', "events = []", "A bid is accepted", "own id"),
        ('raise Refused("the order is not resting")', "pass", "A second cancel", "not resting"),
        (
            "self.queues: dict[tuple[str, str], list[Order]] = {}",
            'self.queues = globals().setdefault("Q", {})',
            "Another reset",
            "Drop",
        ),
        ('return {"error": f"unknown op', 'return {"oops": f"unknown op', "An unknown op", '"error"'),
        ('= ["price-time"]', '= ["price-time", "ioc"]', "It does what ioc claims", "stop claiming"),
    ],
)
def test_smoke_stops_at_the_mistake_and_says_what_to_mend(project, old, new, step, advice):
    spoil(project, old, new)
    result = invoke("smoke")
    assert (result.exit_code, result.output.count("FAILED")) == (1, 1)
    assert f"FAILED  {step}" in result.output
    assert advice in result.output.partition("Mend: ")[2]


def test_smoke_points_out_a_misspelt_capability(project):
    spoil(project, '= ["price-time"]', '= ["price_time"]')
    result = invoke("smoke")
    assert (result.exit_code, "Nearest: price-time" in result.output) == (2, True)


def test_smoke_says_how_to_greet(project):
    spoil(project, '"protocol": 1, ', "")
    result = invoke("smoke")
    assert result.exit_code == 2
    assert "FAILED  It greets" in result.output
    assert "protocol is missing" in result.output


def test_the_reference_engine_passes_every_step_of_smoke():
    result = invoke("smoke", "--no-config")
    assert (result.exit_code, "skipped" in result.output) == (0, False)
    assert "ok      It does what iceberg claims" in result.output


def read_trace(path):
    lines = [json.loads(line) for line in path.read_text().splitlines()]
    validator = jsonschema.Draft202012Validator(json.loads((ROOT / "schemas/trace.json").read_text()))
    for line in lines:
        validator.validate(line)
    assert lines[0] == {"format": "matchproof-trace", "format_version": 1}
    return lines[1:]


@pytest.mark.parametrize("words", [["smoke"], ["run", "--only", "fnd-time"], ["soak", "--orders", 30]])
def test_a_trace_holds_exactly_what_the_engine_saw(project, words):
    spoil(project, "class Adapter:", "class Inner:")
    with (project / ADAPTER).open("a") as file:
        file.write(
            "import json\nclass Adapter(Inner):\n    def handle(self, request):\n"
            "        reply = super().handle(request)\n"
            "        with open('seen', 'a') as file:\n"
            "            print(json.dumps({'request': request, 'reply': reply}), file=file)\n"
            "        return reply\n"
        )
    (project / "trace.jsonl").write_text("an earlier run\n")
    assert invoke(*words, "--trace", "trace.jsonl").exit_code == 0
    seen = [json.loads(line) for line in (project / "seen").read_text().splitlines()]
    assert len(seen) > 5
    assert read_trace(project / "trace.jsonl") == seen


def test_a_trace_shows_a_missing_reply_and_hides_secrets(project, monkeypatch):
    monkeypatch.setenv("MATCHPROOF_TOKEN", "hunter2secret")
    spoil(project, '"Stand-in engine"', '"engine hunter2secret"')
    spoil(project, "self.cancel(request", "self.no_such_method(request")
    result = invoke("smoke", "--trace", "trace.jsonl")
    trace = read_trace(project / "trace.jsonl")
    assert trace[0]["reply"]["name"] == "engine [hidden]"
    assert trace[-1] == {"request": {"op": "cancel", "id": "N1"}, "reply": None}
    assert "hunter2" not in result.output
    assert "no_such_method" in result.output


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["soak", "--jobs", 2, "--trace", "t.jsonl"], "needs one job"),
        (["smoke", "--trace", "matchproof.toml"], "would be overwritten"),
        (["smoke", "--trace", "matchproof.toml/t.jsonl"], "Cannot write"),
    ],
)
def test_a_trace_that_cannot_be_kept_is_refused(project, words, cause):
    result = invoke(*words)
    assert (result.exit_code, cause in result.output) == (2, True)
