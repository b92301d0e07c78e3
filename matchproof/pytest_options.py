"""The suite's pytest options. Every pytest run loads this module, so it imports nothing heavy."""

import argparse
from contextlib import ExitStack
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
    group.addoption("--matchproof-rulebook", action="append", metavar="NAME|DIR", help="a rulebook; repeatable")
    group.addoption("--matchproof-quick", action="store_true", help="leave out routes and tours")
    group.addoption("--matchproof-seed", type=int, metavar="N", help="the seed of the properties")
    group.addoption("--matchproof-strict", action="store_true", help="fail on interpretations too")
    group.addoption("--matchproof-timeout", type=float, metavar="SECONDS", help="the time allowed for each request")


def _file(config: pytest.Config) -> tuple[Path | None, bool]:
    """The configuration that was named, or else that of the project's root; and whether to ignore any."""
    file, ignored = config.getoption("matchproof_config", None), config.getoption("matchproof_no_config", False)
    at_root = config.rootpath / "matchproof.toml"
    if not (file or ignored or Path(at_root.name).exists()) and at_root.exists():
        file = at_root
    return Path(file) if file else None, ignored


def use_rulebooks(config: pytest.Config) -> None:
    """Work with the rulebooks that the options or the configuration name, until the session ends."""
    from matchproof.engines.config import configured_rulebooks
    from matchproof.rulebook.library import using

    in_use = ExitStack()
    in_use.enter_context(using(config.getoption("matchproof_rulebook", None) or configured_rulebooks(*_file(config))))
    config.add_cleanup(in_use.close)


def target_from(config: pytest.Config) -> "Target":
    """The engine that the options and the configuration file describe. A bad file ends the session with status 2."""
    from matchproof.engines.config import build_target, description
    from matchproof.errors import MatchproofError

    try:
        use_rulebooks(config)
        target = build_target(
            *_file(config),
            rulebooks=tuple(config.getoption("matchproof_rulebook", None) or ()),
            spec=config.getoption("matchproof_engine_given", None),
            timeout=config.getoption("matchproof_timeout", None) or None,
        )
    except MatchproofError as error:
        pytest.exit(str(error), returncode=2)
    config.stash[_DESCRIPTION] = [f"Matchproof engine: {target.label}", *description(target)]
    config.stash[_DESCRIPTION] += [f"{clause} is waived: {reason}" for clause, reason in target.waivers]
    return target


def pytest_terminal_summary(terminalreporter: pytest.TerminalReporter, config: pytest.Config) -> None:
    asked = config.getoption("matchproof_engine_given", None) or config.getoption("matchproof_config", None)
    if (
        asked
        and _DESCRIPTION not in config.stash
        and not any(
            "test_conformance" in getattr(each, "nodeid", "")
            for reports in terminalreporter.stats.values()
            for each in reports
        )
    ):
        terminalreporter.write_line("No Matchproof scenario ran. Add --pyargs matchproof.suite.", yellow=True)
    for line in config.stash.get(_DESCRIPTION, []):
        terminalreporter.write_line(line)
