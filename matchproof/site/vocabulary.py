"""The words that features are written in, arranged for the site and the manual."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator

from matchproof.rulebook.checks import BASES, Step
from matchproof.rulebook.features import slugify
from matchproof.rulebook.library import shelf
from matchproof.rulebook.tags import BOTH_SIDES, EACH_ALGORITHM, EXTREME, SUPPLIED_CONSTANT
from matchproof.scenario.kinds import KINDS
from matchproof.scenario.phrases import LISTS
from matchproof.scenario.vocabulary import Definition, definition_of
from matchproof.site.contents import Entry, entries
from matchproof.steps import vocabulary

# The modules that nearly every feature draws on, in the order in which a scenario does.
_FIRST_TOPICS = ("markets", "orders", "fills", "endings", "books", "clock")
_ROLES = ("given", "when", "then")

NOTATION = (
    "A word in capitals is a blank. A part in [square brackets] may be left out, and (a|b) is a choice. "
    "A table's columns may come in any order; one in square brackets may be left out, or left empty."
)
TAGS = {
    "id-NAME": "The scenario's id, which --only and baselines use. Without one it comes from the file and the title.",
    "CLAUSE": "A clause that it tests, such as @TPR-2.4-cap. There may be several.",
    **BASES,
    "reading-POINT": "The open point that an interpretation shows.",
    "CAPABILITY": "It is skipped unless the engine claims this, such as @iceberg.",
    BOTH_SIDES: "It also runs with bids and offers swapped, and prices reflected.",
    EACH_ALGORITHM: "It says 'any contract' or 'any futures contract', and so runs in each algorithm.",
    EXTREME: "Its sizes or prices are extreme: a clean refusal is the engine's limit, and skips it.",
    SUPPLIED_CONSTANT: "It tests only a number or a date that a notice fixes; an engine that is given those skips it.",
}


def topics() -> dict[str, list[Definition]]:
    """The steps of each module, under the first sentence of its docstring."""
    by_module = defaultdict(list)
    for definition in vocabulary():
        by_module[definition.function.__module__].append(definition)
    first = [f"matchproof.steps.{name}" for name in _FIRST_TOPICS]
    grouped = {}
    for module in dict.fromkeys([*first, *sorted(by_module)]):
        title = re.split(r"[.:](?:\s|$)", sys.modules[module].__doc__ or module)[0]
        grouped[title] = sorted(by_module[module], key=lambda each: _ROLES.index(each.role))
    return grouped


def anchor_of(definition: Definition) -> str:
    return slugify(f"{definition.role} {definition.phrase.shown}")


def blanks() -> dict[str, str]:
    """Each kind of blank with what may fill it. Those that hold a list of phrases stand apart."""
    vocabulary()
    meanings = {name.upper(): KINDS[name].meaning for name in sorted(KINDS) if name not in LISTS}
    return meanings | {"CONTRACT": ", ".join(contract.title for contract in shelf().contracts.values())}


def phrase_lists() -> dict[str, tuple[str, list[str]]]:
    vocabulary()
    return {
        name.upper(): (KINDS[name].meaning, sorted(phrase.shown for phrase, _ in LISTS[name].entries))
        for name in sorted(LISTS)
    }


def parts_of(phrase: str) -> Iterator[tuple[str, bool]]:
    """The parts of a phrase as documents spell it, and whether each is a blank."""
    for part in filter(None, re.split(r"\b([A-Z][A-Z_]+)\b", phrase)):
        yield part, part.isupper() and part.lower() in KINDS


def examples() -> dict[Definition, tuple[Step, Entry]]:
    """The first use that the suite makes of each step."""
    found: dict[Definition, tuple[Step, Entry]] = {}
    for entry in entries().values():
        for step in (each for each in entry.first.steps if not each.owner):
            found.setdefault(definition_of(step.text), (step, entry))
    return found
