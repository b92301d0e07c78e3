"""Who may import whom. docs/architecture.md gives the reasons."""

import ast
import shutil
import subprocess
import sys
from importlib.util import resolve_name

import pytest

from tests.conftest import ROOT


def imports(folder):
    """Each import in a folder, as the file and the full name imported."""
    for path in sorted((ROOT / folder).rglob("*.py")):
        parts = path.relative_to(ROOT).parts
        package = ".".join(["matchproof"] * (parts[0] != "matchproof") + list(parts[:-1]))
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (("/".join(parts), alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                yield from (("/".join(parts), f"{module}.{alias.name}") for alias in node.names)


def test_the_reference_engine_imports_nothing_of_ours():
    ours = {name for _, name in imports("reference_engine") if name.startswith("matchproof")}
    assert ours
    assert {name for name in ours if not name.startswith("matchproof.reference_engine.")} == set()


def test_the_reference_engine_reads_no_clock_and_makes_no_float():
    for path in (ROOT / "reference_engine").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            called = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
            assert called not in ("float", "time.time", "datetime.now", "datetime.utcnow", "date.today"), path
            assert not (isinstance(node, ast.Constant) and isinstance(node.value, float)), path


def test_loading_the_suite_does_not_load_the_reference_engine():
    code = "import sys, matchproof.runner.loading as suite; suite.load_checks(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, text=True, check=True).stdout
    assert "matchproof.steps.fills" in loaded
    assert "reference_engine" not in loaded


def test_mypy_sees_every_folder(tmp_path):
    pytest.importorskip("mypy", reason="mypy comes with the lint extra")
    folders = ["matchproof", "steps", "reference_engine", "features", "schemas"]
    for folder in [*folders, "examples", "benchmarks"]:
        (tmp_path / folder).mkdir()
    for folder in folders:
        (tmp_path / folder / "__init__.py").touch()
        (tmp_path / folder / f"planted_in_{folder}.py").write_text("number: int = 'text'\n")
    (tmp_path / "pyproject.toml").write_text("[tool.mypy]\nstrict = true\n")
    result = subprocess.run([ROOT / ".ci/typecheck", tmp_path, sys.executable], capture_output=True, text=True)
    assert result.returncode == 1
    assert [folder for folder in folders if f"planted_in_{folder}.py:1: error" not in result.stdout] == []


def test_an_import_from_above_fails_the_check_even_inside_a_function(tmp_path):
    pytest.importorskip("importlinter", reason="import-linter comes with the lint extra")
    for folder in ["matchproof", "steps", "reference_engine", "features", "schemas"]:
        shutil.copytree(ROOT / folder, tmp_path / ("" if folder == "matchproof" else "matchproof") / folder)
    (tmp_path / "matchproof/protocol/planted.py").write_text("def f():\n    import matchproof.rulebook\n")
    lint = "from importlinter.cli import lint_imports_command as lint; lint()"
    command = [sys.executable, "-c", lint, ROOT / "pyproject.toml", "--no-cache"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1
    assert "matchproof.protocol.planted -> matchproof.rulebook" in result.stdout


def test_the_manual_shows_every_package():
    page = (ROOT / "docs/architecture.md").read_text()
    names = {path.stem for path in (ROOT / "matchproof").iterdir() if not path.name.startswith(("_", "py.typed"))}
    assert {name for name in names if f"`{name}`" not in page} == set()
