"""Loading features, and checking before a run that every step can be read."""

import importlib
import pkgutil
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

import matchproof.steps
from matchproof.errors import MatchproofError
from matchproof.files import package_folder, read_text
from matchproof.generators.properties import properties
from matchproof.rulebook.checks import FEATURE_FORMAT, Check, Scenario
from matchproof.rulebook.clauses import clauses, notices
from matchproof.rulebook.features import FeatureFile
from matchproof.scenario.typing_slips import hidden_slips, tidied
from matchproof.scenario.vocabulary import DEFINITIONS, Definition, bind, definition_of

MOST_PROBLEMS_SHOWN = 20


@cache
def vocabulary() -> list[Definition]:
    """Every step definition."""
    for module in pkgutil.walk_packages(matchproof.steps.__path__, "matchproof.steps."):
        importlib.import_module(module.name)
    return DEFINITIONS


def _step_problems(scenario: Scenario) -> Iterator[str]:
    roles = []
    for step in scenario.steps:
        try:
            bind(step.text, step.table)
            roles.append(definition_of(step.text).role)
        except ValueError as error:
            yield f"{scenario.file}:{step.line}: {error}"
    if len(roles) == len(scenario.steps) and "then" not in roles:
        yield f"{scenario.location}: the scenario checks nothing: it has no Then step"


def checked(files: Iterable[FeatureFile]) -> list[Scenario]:
    """The scenarios of some files, or an error that lists all that is wrong with them."""
    vocabulary()
    problems: list[str] = []
    by_id: dict[str, Scenario] = {}
    places: dict[str, str] = {}
    for file in files:
        found = list(file.problems)
        for scenario in file.scenarios if not found else ():
            found += _step_problems(scenario)
            first = places.setdefault(scenario.slug, scenario.location)
            if first != scenario.location or scenario.id in by_id:
                found.append(f"{scenario.location}: the id {scenario.slug} is also that of {first}")
            by_id[scenario.id] = scenario
        problems += dict.fromkeys(found)
    if problems:
        more = len(problems) - MOST_PROBLEMS_SHOWN
        lines = [*problems[:MOST_PROBLEMS_SHOWN], *([f"and {more} more"] if more > 0 else [])]
        raise MatchproofError("The features cannot be run:\n" + "\n".join(f"  {line}" for line in lines))
    return list(by_id.values())


def bundled_files() -> list[Path]:
    root = package_folder("features")
    return [path for notice in notices().values() for path in sorted((root / notice.folder).rglob("*.feature"))]


@cache
def bundled_scenarios() -> list[Scenario]:
    """The suite's own scenarios, in the order of their clauses."""
    root = package_folder("features")
    scenarios = checked(
        FeatureFile.parse(read_text(path), f"features/{path.relative_to(root).as_posix()}", bundled=True)
        for path in bundled_files()
    )
    position = {clause: place for place, clause in enumerate(clauses())}
    return sorted(scenarios, key=lambda scenario: position[scenario.clauses[0]])


def _own_file(path: Path) -> FeatureFile:
    text = tidied(read_text(path))
    stated = re.search(r"(?m)^# matchproof-feature-format: *(\S+)", text)
    if stated and stated[1] != str(FEATURE_FORMAT):
        raise MatchproofError(
            f"{path} is in feature format {stated[1]}; this Matchproof reads {FEATURE_FORMAT}. Upgrade it."
        )
    file = FeatureFile.parse(text, path.as_posix())
    if not file.problems:
        step_lines = {step.line for scenario in file.scenarios for step in scenario.steps}
        file.problems += hidden_slips(text, file.file, step_lines)
    return file


def own_scenarios(paths: Sequence[Path]) -> list[Scenario]:
    """The scenarios in a user's files and folders."""
    files: dict[Path, Path] = {}
    for path in paths:
        if path.suffix in (".py", ".js", ".jar", ".sh"):
            raise MatchproofError(f"{path} is not a feature file. If it is part of --engine, quote the whole command.")
        found = sorted(path.rglob("*.feature")) if path.is_dir() else [path]
        if not found:
            raise MatchproofError(f"{path} holds no .feature file.")
        files |= {file.resolve(): file for file in found}
    return checked(map(_own_file, files.values()))


def load_checks(paths: Sequence[Path] = ()) -> list[Check]:
    """What a run chooses from: the user's features if any are named, else the whole suite."""
    return list(own_scenarios(paths)) if paths else [*bundled_scenarios(), *properties()]
