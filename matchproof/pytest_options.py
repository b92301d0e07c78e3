"""The suite's pytest options. Every pytest run loads this module, so it imports nothing heavy."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from matchproof.engines.target import Target

_DESCRIPTION = pytest.StashKey[list[str]]()


class _Engine(argparse.Action):
    """Only an engine that was asked for, not the default, overrides the configuration's."""

    def __call__(self, parser: Any, namespace: argparse.Namespace, values: Any, option_string: Any = None) -> None:
        namespace.matchproof_engine = namespace.matchproof_engine_given = values


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("matchproof", "Matchproof (--pyargs matchproof.suite); it sends orders: test systems only")
    group.addoption("--matchproof-engine", action=_Engine, default="reference", metavar="SPEC", help="the engine")
    group.addoption("--matchproof-config", metavar="FILE", help="describes it (default: ./matchproof.toml)")
    group.addoption("--matchproof-no-config", action="store_true", help="ignore ./matchproof.toml")
    group.addoption("--matchproof-seed", type=int, metavar="N", help="the seed of the properties")
    group.addoption("--matchproof-strict", action="store_true", help="fail on interpretations too")
    group.addoption("--matchproof-timeout", type=float, metavar="SECONDS", help="the time allowed for each request")


def target_from(config: pytest.Config) -> "Target":
    """The engine that the options and the configuration file describe. A bad file ends the session with status 2."""
    from matchproof.engines.config import build_target, description
    from matchproof.errors import MatchproofError

    file = config.getoption("matchproof_config", None)
    at_root = config.rootpath / "matchproof.toml"
    if (
        not (file or config.getoption("matchproof_no_config", False) or Path(at_root.name).exists())
        and at_root.exists()
    ):
        file = at_root
    try:
        target = build_target(
            Path(file) if file else None,
            config.getoption("matchproof_no_config", False),
            spec=config.getoption("matchproof_engine_given", None),
            timeout=config.getoption("matchproof_timeout", None) or None,
        )
    except MatchproofError as error:
        pytest.exit(str(error), returncode=2)
    config.stash[_DESCRIPTION] = [f"Matchproof engine: {target.label}", *description(target)]
    return target


def pytest_terminal_summary(terminalreporter: pytest.TerminalReporter, config: pytest.Config) -> None:
    asked = config.getoption("matchproof_engine_given", None) or config.getoption("matchproof_config", None)
    if asked and not any(
        "test_conformance" in getattr(each, "nodeid", "")
        for reports in terminalreporter.stats.values()
        for each in reports
    ):
        terminalreporter.write_line("No Matchproof scenario ran. Add --pyargs matchproof.suite.", yellow=True)
    for line in config.stash.get(_DESCRIPTION, []):
        terminalreporter.write_line(line)
