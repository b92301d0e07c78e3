"""Loading features, and checking before a run that every step can be read."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import count
from pathlib import Path

from matchproof.errors import MatchproofError, nearest
from matchproof.files import read_text
from matchproof.generators.properties import properties
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.rulebook.checks import FEATURE_FORMAT, Check, Scenario
from matchproof.rulebook.features import FeatureFile
from matchproof.rulebook.folder import FILE_NAME
from matchproof.rulebook.library import bundled_name, shelf
from matchproof.rulebook.parts import Rulebook
from matchproof.rulebook.shelf import Shelf
from matchproof.scenario.own_steps import definitions_of, roles_of, with_owners
from matchproof.scenario.typing_slips import hidden_slips, tidied
from matchproof.scenario.variants import contracts_named, in_some_contract, variants
from matchproof.scenario.vocabulary import bind, definition_of
from matchproof.steps import vocabulary

MOST_PROBLEMS_SHOWN = 20


def _step_problems(scenario: Scenario) -> Iterator[str]:
    roles = []
    for step, typed_role in zip(scenario.steps, roles_of(scenario.steps), strict=True):
        try:
            if not step.owner:
                bind(step.text, step.table)
                if step.doc_string is not None:
                    raise ValueError("no step of the suite's takes a doc string")
            roles.append(typed_role if step.owner else definition_of(step.text).role)
        except ValueError as error:
            yield f"{scenario.file}:{step.line}: {error}"
    if len(roles) == len(scenario.steps) and "then" not in roles:
        yield f"{scenario.location}: the scenario checks nothing: it has no Then step"


def _cases(scenario: Scenario, file: FeatureFile, problems: list[str]) -> list[Scenario]:
    home = file.rulebook
    defining = shelf().with_included(home) if home else shelf().in_use
    scenario = replace(scenario, steps=with_owners(scenario.steps, defining))
    readable = in_some_contract(scenario)
    if found := list(_step_problems(readable)):
        problems += found
        return []
    if home and not file.strict and readable is scenario:  # so that it is skipped, not put, to an engine without them
        named = {contract.capability for contract in contracts_named(scenario) if not contract.by_name}
        scenario = replace(scenario, capabilities=scenario.capabilities | named)
    return list(variants(scenario, home))


def checked(files: Iterable[FeatureFile]) -> list[Scenario]:
    """The cases of some files, or an error that lists all that is wrong with them."""
    vocabulary()
    problems: list[str] = []
    by_id: dict[str, Scenario] = {}
    places: dict[str, str] = {}
    for file in files:
        found = list(file.problems)
        for written in file.scenarios if not found else ():
            for scenario in _cases(written, file, found):
                first = places.setdefault(scenario.slug, scenario.location)
                if first != scenario.location or scenario.id in by_id:
                    found.append(f"{scenario.location}: the id {scenario.slug} is also that of {first}")
                by_id[scenario.id] = scenario
        problems += dict.fromkeys(found)
    if problems:
        more = len(problems) - MOST_PROBLEMS_SHOWN
        lines = [*problems[:MOST_PROBLEMS_SHOWN], *([f"and {more} more"] if more > 0 else [])]
        raise MatchproofError("The features cannot be run:\n" + "\n".join(f"  {line}" for line in lines))
    cases, numbers = Counter(each.slug for each in by_id.values()), defaultdict[str, Iterator[int]](count)
    return [replace(each, cases=cases[each.slug], place=next(numbers[each.slug])) for each in by_id.values()]


def _read_file(path: Path, rulebook: Rulebook | None = None) -> FeatureFile:
    shown_as = f"{rulebook.shown_as}/{path.relative_to(rulebook.folder).as_posix()}" if rulebook else path.as_posix()
    if rulebook and rulebook.strict:  # it is run as it is written, with no slip mended
        return FeatureFile.parse(read_text(path), shown_as, True, rulebook)
    text = tidied(read_text(path))
    stated = re.search(r"(?m)^# matchproof-feature-format: *(\S+)", text)
    if stated and stated[1] != str(FEATURE_FORMAT):
        raise MatchproofError(
            f"{path} is in feature format {stated[1]}; this Matchproof reads {FEATURE_FORMAT}. Upgrade it."
        )
    file = FeatureFile.parse(text, shown_as, False, rulebook)
    if not file.problems:
        step_lines = {step.line for scenario in file.scenarios for step in scenario.steps}
        file.problems += hidden_slips(text, file.file, step_lines)
    return file


def _check_excepts(rulebooks: Shelf, files: list[FeatureFile]) -> None:
    known = {*rulebooks.clauses, *known_capabilities(), *(each.slug for file in files for each in file.scenarios)}
    for rulebook in rulebooks.in_use:
        for place, name in enumerate(rulebook.excepts):
            if name not in known:
                cause = f"{name} is no clause, capability or scenario of an included rulebook.{nearest(name, known)}"
                raise rulebook.document.error(("except", place), cause)


@lru_cache(maxsize=4)
def _scenarios_on(rulebooks: Shelf) -> list[Scenario]:
    for rulebook in rulebooks.in_use:
        definitions_of(rulebook)  # a mistake in a steps.py is told even if no scenario uses it yet
    files = [_read_file(path, each) for each in rulebooks.in_use for path in each.feature_files()]
    scenarios = checked(files)
    _check_excepts(rulebooks, files)
    position = {clause: place for place, clause in enumerate(rulebooks.clauses)}
    return sorted(scenarios, key=lambda scenario: position[scenario.clauses[0]])


def rulebook_scenarios() -> list[Scenario]:
    """The scenarios of the rulebooks in use, in the order of their clauses."""
    return _scenarios_on(shelf())


def own_scenarios(paths: Sequence[Path]) -> list[Scenario]:
    """The scenarios in a user's files and folders."""
    files: dict[Path, Path] = {}
    for path in paths:
        if path.suffix in (".py", ".js", ".jar", ".sh"):
            raise MatchproofError(f"{path} is not a feature file. If it is part of --engine, quote the whole command.")
        if (path / FILE_NAME).exists() and not shelf().named and not bundled_name(path.resolve().name):
            raise MatchproofError(f"{path} is a rulebook. Run it with --rulebook {path}.")
        found = sorted(path.rglob("*.feature")) if path.is_dir() else [path]
        if not found:
            raise MatchproofError(f"{path} holds no .feature file.")
        files |= {file.resolve(): file for file in found}
    return checked(map(_read_file, files.values()))


def load_checks(paths: Sequence[Path] = ()) -> list[Check]:
    """What a run chooses from: the user's features if any are named, else all that the rulebooks in use hold."""
    return list(own_scenarios(paths)) if paths else [*rulebook_scenarios(), *properties()]
