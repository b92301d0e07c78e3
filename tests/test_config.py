"""Reading matchproof.toml."""

import re
import subprocess
import sys
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.engines.config import build_target, description
from matchproof.engines.target import Target
from matchproof.errors import MatchproofError
from matchproof.rulebook.readings import open_points
from tests.conftest import ROOT

WHOLE = """\
[engine]
spec = "fix://127.0.0.1:1"
timeout = 2.5
ca_bundle = "ca.pem"
capabilities = [
  "time-pro-rata",
  "revise",
]
[environment]
fixed = true
date = 2026-03-02
[[instruments]]
symbol = "L Z6"
contract = "short-sterling"
tick = 0.005
collar = 50
cap = "100"
[[instruments]]
symbol = "S"
contract = "usd-swap"
tenor = 5
split_minimum = 75
[fix]
version = 4.4
control = false
tag.visible = 111
password_env = "FIX_PASSWORD"
[readings]
equal-shares = "later"
"""


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(text, encoding="utf-8", **flags):
        Path("matchproof.toml").write_bytes(text.encode(encoding))
        return build_target(**flags)

    return read


def test_every_table_reaches_the_target(read, monkeypatch):
    target = read(WHOLE)
    sterling, swap = target.venues
    assert (target.timeout, target.fixed, target.pins) == (2.5, True, (("equal-shares", "later"),))
    assert target.greeting.capabilities == {"time-pro-rata", "revise"}
    assert dict(target.fix) == {
        "version": "4.4",
        "control": "false",
        "tag.visible": "111",
        "password_env": "FIX_PASSWORD",
    }
    assert (sterling.day, sterling.figures.tick, sterling.figures.threshold) == (date(2026, 3, 2), Decimal("0.005"), 51)
    assert swap.figures.split_minimum == 75
    monkeypatch.setenv("FIX_PASSWORD", "open sesame")
    assert target.redact("it is open sesame") == "it is [hidden]"


def test_the_description_says_all_that_changes_a_run(read):
    said = "\n".join(description(read(WHOLE)))
    for words in ("matchproof.toml", "revise, time-pro-rata", "fixed", "split_minimum 75", "equal-shares = later"):
        assert words in said


@pytest.mark.parametrize(("encoding", "end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
def test_a_file_saved_in_another_way_means_the_same(read, encoding, end):
    assert read(WHOLE.replace("\n", end), encoding) == read(WHOLE)


def test_flags_override_the_file_and_are_all_that_a_replay_repeats(read):
    assert read(WHOLE).command_words() == ["--config", "matchproof.toml"]
    target = read(WHOLE, spec="reference", timeout=30.0, token_variable=None, headers=())
    assert (target.spec, target.timeout, target.fixed) == ("reference", 30, True)
    assert target.command_words() == ["--config", "matchproof.toml", "--engine", "reference", "--timeout", "30"]


def test_the_file_can_be_ignored(read):
    target = read("not TOML", no_config=True)
    assert target == Target(ignores_config=True)
    assert target.command_words() == ["--no-config", "--engine", "reference"]


def test_paths_are_relative_to_the_file(tmp_path):
    (tmp_path / "c.toml").write_text(WHOLE)
    assert build_target(tmp_path / "c.toml").ca_bundle == tmp_path / "ca.pem"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[engine]", "format_version = 2\n[engine]", ":1: version 2 of this file needs a newer"),
        ("[engine]", 'only = ["fnd-time"]\n[engine]', ":1: only is not a setting. The file describes the engine"),
        ("[engine]\n", "", ":1: spec is not a setting. spec belongs under [engine]"),
        ('spec = "fix://127.0.0.1:1"', "", "names no engine"),
        ("2.5", "0.0", ":3: engine.timeout should be a number above 0"),
        ("2.5", "nan", ":3: engine.timeout should be a number above 0"),
        ("2.5", "90000", ":3: engine.timeout should be at most"),
        ('"revise"', '"revize"', ":5: revize is not a capability. Nearest: revise"),
        ("true", '"yes"', ":10: environment.fixed should be true or false"),
        ("2026-03-02", '"2026-02-30"', ":11: there is no such date"),
        ("2026-03-02", "02/03/2026", ":11: this is not TOML"),
        ("tick = 0.005", "tik = 0.005", ":15: instruments.tik is not a setting. Nearest: tick"),
        ("tick = 0.005", "", ":12: L Z6 needs a tick"),
        ("0.005", "0,005", "decimal point"),
        ("0.005", "1e999999", ":15: instruments.tick should be a number above 0"),
        ("collar = 50", "collar = 50.5", ":16: instruments.collar should be a whole number"),
        ("collar = 50", "", ":17: a cap needs a collar"),
        ("collar = 50", "collar = 50\nprice = 98.001", ":17: 98.001 is not on the tick"),
        ("collar = 50", "collar = 50\nlowest_price = 99\nhighest_price = 97", ":18: price should lie between"),
        ('"S"', '"L Z6"', ":19: the symbol L Z6 is listed twice"),
        ('"S"', "\u201cS\u201d", "curly quote"),
        ('"usd-swap"', '"swap"', ":20: instruments.contract should be a known contract"),
        ("tenor = 5", "tenor = 5\nexponent = 3", ":22: the contract usd-swap has no exponent"),
        ("tag.visible", "tag.visble", ":26: 'tag.visble' is not a FIX setting. Nearest: tag.visible"),
        ("password_env", "password", ":27: Put the FIX password in an environment variable"),
        ("equal-shares", "equal-share", ":29: equal-share is not an open point. Nearest: equal-shares"),
        ('"later"', '"latter"', ":29: equal-shares has no reading latter. It has earlier, later. Nearest: later"),
    ],
)
def test_a_mistake_is_named_with_its_line(read, old, new, message):
    with pytest.raises(MatchproofError, match=re.escape(message)):
        read(WHOLE.replace(old, new, 1))


_VALUES = ["0", "-1", "1.5", "inf", '""', '"x"', '"1\\n"', "true", "[]", "[[1]]", "{}", "{a = 1}", "12:00:00", "9" * 30]


@given(st.integers(0, WHOLE.count("\n") - 1), st.sampled_from(_VALUES))
def test_any_value_anywhere_is_taken_or_refused_cleanly(tmp_path_factory, place, value):
    lines, path = WHOLE.splitlines(), tmp_path_factory.getbasetemp() / "any.toml"
    lines[place] = f"{lines[place].partition(' =')[0].strip('[]')} = {value}"
    path.write_text("\n".join(lines))
    try:
        assert build_target(path).config == path
    except MatchproofError as error:
        assert str(error).startswith(str(path))


def test_a_pinned_reading_binds(run):
    for reading, status in zip(open_points()["equal-shares"].readings, ("passed", "failed"), strict=True):
        Path("matchproof.toml").write_text(f'[engine]\nspec = "reference"\n[readings]\nequal-shares = "{reading}"')
        assert set(run("--only", "tpr-open-equal-shares").statuses.values()) == {status}


def test_the_manuals_examples_are_valid(read):
    examples = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/configuration.md").read_text(), re.DOTALL)
    assert len(examples) >= 3
    for example in examples:
        assert read(example, spec="reference").config


def test_plain_pytest_reads_the_file_and_says_so(tmp_path):
    (tmp_path / "c.toml").write_text('[engine]\nspec = "reference"\n[readings]\nequal-shares = "later"')
    words = ["--pyargs", "matchproof.suite", "--matchproof-config=c.toml", "-k", "tpr-open-equal-shares"]
    result = subprocess.run([sys.executable, "-m", "pytest", *words], cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode, "Configuration: c.toml" in result.stdout) == (1, True)
