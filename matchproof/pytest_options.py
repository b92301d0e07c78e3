"""The suite's pytest options. Every pytest run loads this module, so it imports nothing heavy."""

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("matchproof", "Matchproof (run it with --pyargs matchproof.suite)")
    group.addoption("--matchproof-engine", default="reference", metavar="SPEC", help="the engine to test")
    group.addoption("--matchproof-seed", type=int, metavar="N", help="the seed of the properties")
    group.addoption("--matchproof-strict", action="store_true", help="fail on interpretations too")
    group.addoption("--matchproof-timeout", type=float, metavar="SECONDS", help="the time allowed for each request")
