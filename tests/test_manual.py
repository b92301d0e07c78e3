"""The README and docs/: their commands run, and their links lead somewhere."""

import os
import re
import shlex
import shutil
from pathlib import Path

import click
import pytest

from matchproof.cli import cli
from tests.conftest import MATCHPROOF, ROOT, invoke

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]
SOURCES = ("benchmarks", "examples", "features", "matchproof", "reference_engine", "schemas", "steps", "tests", ".ci")
LOCAL_ENGINES = ("stdio:./my-engine", "stdio:./build/engine", "python:matchproof.")
STANDS_ALONE = ("run", "soak", "explain", "rulebook", "audit", "init", "smoke")
FINDS_FAULTS = "examples/audit/"  # the samples hold a departure, so that there is something to show
A_FEATURE = "Feature: F\nScenario: S\nGiven gold\nWhen A buys 1 at 800\nThen the only bid is A for 1 at 800\n"


def commands(page):
    text = page.read_text().replace("\\\n", " ")
    lines = re.findall(r"(?m)^(?:\$ | {4})?(matchproof [a-z]+(?: .*)?)$", text)
    return [shlex.split(re.split(r" [|&>]( |$)", line)[0], comments=True)[1:] for line in lines]


def anchors(page):
    """What GitHub makes of each heading."""
    prose = re.sub(r"(?s)```.*?```", "", page.read_text())
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in re.findall(r"(?m)^#+ (.*)", prose)}


def leads_somewhere(link, folder, page=None):
    name, _, anchor = link.partition("#")
    target = folder / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


def source_files():
    yield ROOT / "pyproject.toml"
    for folder in SOURCES:
        for parent, folders, names in os.walk(ROOT / folder):
            folders[:] = [name for name in folders if not name.startswith((".venv", "node_modules", "__pycache__"))]
            yield from (Path(parent, name) for name in names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_their_anchors_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text())
    assert [link for link in links if not leads_somewhere(link, page.parent, page)] == []


def test_every_page_that_the_source_names_exists():
    named = {
        (link, str(file.relative_to(ROOT)))
        for file in source_files()
        for link in re.findall(r"(?<![\w/-])docs/[\w/-]+\.md(?:#[\w-]+)?", file.read_text(errors="replace"))
    }
    assert len(named) > 10
    assert sorted((link, file) for link, file in named if not leads_somewhere(link, ROOT)) == []


def test_the_readme_leads_to_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in readme] == []


def test_ci_calls_the_readmes_test_command():
    command = re.search(r"(?m)^python3 -m venv .*pytest.*$", (ROOT / "README.md").read_text())[0]
    assert command in (ROOT / ".ci/run").read_text()


def can_run_here(words):
    """Not a command for an engine that only the reader has, or on a file that an earlier such command made."""
    engine = words[words.index("--engine") + 1] if "--engine" in words else LOCAL_ENGINES[0]
    inputs = words[words.index("--report") + 1 :] if "--report" in words else words[1:2] * (words[0] == "audit")
    return words[0] in STANDS_ALONE and engine.startswith(LOCAL_ENGINES) and all(Path(each).exists() for each in inputs)


def narrowing(words):
    """What keeps a run short: one clause, if it chooses none."""
    is_chosen = "--only" in words or "--clause" in words or any("feature" in word for word in words)
    return ["--clause", "FND-rests"] if words[0] == "run" and not is_chosen else []


@pytest.mark.slow
@pytest.mark.parametrize("page", list(filter(commands, PAGES)), ids=lambda page: page.name)
def test_commands_run_or_at_least_use_real_options(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples/audit", "examples/audit")
    shutil.copy(ROOT / "examples/book.csv", "examples")
    for file in map(Path, ("my-engine", "build/engine", "queue.feature", "my-features/one.feature")):
        file.parent.mkdir(exist_ok=True)
        file.write_text(A_FEATURE if file.suffix else f"#!/bin/sh\nexec {shlex.join(MATCHPROOF)} serve --stdio\n")
        file.chmod(0o755)
    for words in commands(page):
        known = {flag for option in cli.get_command(click.Context(cli), words[0]).params for flag in option.opts}
        assert {word for word in words if word.startswith("--")} <= known | {"--help"}, words
        if not can_run_here(words):
            assert page.name != "README.md", words
            continue
        result = invoke(*words, *narrowing(words))
        assert result.exit_code in ((0, 1) if FINDS_FAULTS in " ".join(words) else (0,)), (words, result.output)
