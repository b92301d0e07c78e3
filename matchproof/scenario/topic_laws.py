"""Laws of the topics around the book. Each makes up whole scenarios, so Hypothesis's smallest is the one saved."""

from collections.abc import Callable
from dataclasses import dataclass

from matchproof.rulebook.checks import Step
from matchproof.rulebook.term import Chance


@dataclass(frozen=True)
class TopicLaw:
    id: str
    name: str
    clauses: tuple[str, ...]
    capabilities: frozenset[str]
    must_reach: tuple[str, ...]
    scenario: Callable[[Chance], tuple[list[Step], str]]  # the steps, and the rule that they reach


TOPIC_LAWS: list[TopicLaw] = []  # modules in steps/ fill it as they are imported
