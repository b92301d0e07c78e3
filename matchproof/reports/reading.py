"""A JSON report, back as the run that it tells of."""

import shlex
from collections import Counter
from pathlib import Path

from matchproof.engines.target import Target
from matchproof.errors import MatchproofError
from matchproof.generators.settings import DEFAULT_EXAMPLES, DEFAULT_SEED
from matchproof.protocol.engine import Greeting, Message
from matchproof.reports.stored import StoredFile
from matchproof.rulebook.library import bundled, shelf
from matchproof.runner.options import RunOptions
from matchproof.runner.results import Result, Run, Status, tally
from matchproof.text import one_line


def _options(data: Message) -> RunOptions:
    filters, settings, shard = data.get("filters", {}), data.get("settings", {}), data.get("shard")
    return RunOptions(
        Target(
            data["engine"]["spec"],
            pins=tuple(settings.get("pins", {}).items()),
            rulebooks=tuple(filters.get("rulebooks", ())),
            waivers=tuple((each["clause"], each["reason"]) for each in data.get("waivers", ())),
        ),
        paths=tuple(map(Path, filters.get("paths", ()))),
        clauses=tuple(filters.get("clauses", ())),
        only=tuple(filters.get("only", ())),
        require=tuple(settings.get("require", ())),
        strict=settings.get("strict", False),
        quick=settings.get("quick", False),
        seed=int(data.get("seed", DEFAULT_SEED)),
        examples=int(settings.get("examples", DEFAULT_EXAMPLES)),
        shard=(int(shard["index"]), int(shard["count"])) if shard else (1, 1),
        recorded_command=tuple(data.get("command", ())),
    )


def _results(file: StoredFile) -> list[Result]:
    results: dict[str, Result] = {}
    for number, data in enumerate(file.data["scenarios"]):
        result = Result.from_json(data)
        if result.id in results:
            raise file.error(["scenarios", number], f"the scenario {result.id} appears twice.")
        if (table := result.comparison) and {len(row) for row in [table.header, *table.rows]} != {
            len(table.header) or 1
        }:
            raise file.error(["scenarios", number, "comparison"], "this table's rows do not fit its header.")
        results[result.id] = result
    for status, number in tally(results.values()).items():
        if (stated := file.data["summary"][status]) != number:
            raise file.error(["summary", status], f"the summary says {stated} {status}, but {number} are listed.")
    return list(results.values())


def _in_suite(data: Message, results: list[Result]) -> dict[str, int]:
    """A report need not hold the counts. Those of its verified clauses are enough to give the same coverage."""
    if "in_suite" in data:
        return dict(data["in_suite"])
    passed = Counter(
        clause
        for each in results
        if each.binding and not each.is_long and each.status == Status.PASSED
        for clause in each.clauses
    )
    return {clause: passed[clause] for clause in data["coverage"]["verified"]}


def read_report(path: Path) -> Run:
    """What `matchproof run --json` wrote, in this release or an earlier one. Anything else is a MatchproofError."""
    file = StoredFile.open(path, "report")
    data, results = file.data, _results(file)
    options, engine = _options(data), data["engine"]
    if options.shard[0] > options.shard[1]:
        raise file.error(["shard"], "there is no shard {}/{}.".format(*options.shard))
    return Run(
        options,
        Greeting(engine["name"], engine["version"], frozenset(engine["capabilities"])),
        results,
        _in_suite(data, results),
        data.get("stopped", ""),
        data["suite"]["version"],
        data["suite"].get("features_digest", ""),
        data.get("configuration", []),
        [each["name"] for each in data.get("rulebooks", ())] if options.target.rulebooks else [],
    )


def check_rulebooks(path: Path, run: Run) -> None:
    """A report names its rulebooks' folders, but only the user may have one loaded: it can hold code."""
    theirs = set(run.rulebooks or (each.name for each in bundled().values() if each.default))
    if theirs != {each.name for each in shelf().chosen}:
        flags = shlex.join(word for each in run.options.target.rulebooks for word in ("--rulebook", each))
        remedy = f"Add {one_line(flags)}" if flags else "Leave out --rulebook, or add --no-config"
        raise MatchproofError(f"{path} is a report on other rulebooks than those in use. {remedy}.")
