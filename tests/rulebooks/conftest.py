import shlex
import sys
from pathlib import Path

import pytest

from tests.conftest import ROOT, invoke

ACME = ROOT / "examples/acme"


def edit(path, old, new):
    text = Path(path).read_text()
    assert old in text
    Path(path).write_text(text.replace(old, new, 1))


def line_of(path, words):
    return next(number for number, line in enumerate(Path(path).read_text().splitlines(), 1) if words in line)


def stdio(program):
    return "stdio:" + shlex.join([sys.executable, str(program)])


@pytest.fixture
def own(tmp_path, monkeypatch):
    """The folder that `init` writes, in an empty working folder."""
    monkeypatch.chdir(tmp_path)
    assert invoke("init", "--rulebook", "own").exit_code == 0
    return Path("own")


@pytest.fixture
def misreading(tmp_path):
    """Makes the spec of a reference engine that finds other words in each reset."""

    def make(old, new):
        (program := tmp_path / "misreading.py").write_text(
            "import json, sys\n"
            "from matchproof.reference_engine import create_engine\n"
            "engine = create_engine()\n"
            "for line in sys.stdin:\n"
            f"    line = json.dumps(json.loads(line)).replace({old!r}, {new!r})\n"
            "    print(json.dumps(engine.handle(json.loads(line))), flush=True)\n"
        )
        return stdio(program)

    return make
