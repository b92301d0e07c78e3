"""The reports of a run's shards, as the one run that they make up."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from matchproof import __version__
from matchproof.errors import MatchproofError
from matchproof.reports.reading import check_rulebooks, read_report
from matchproof.rulebook.checks import Check
from matchproof.runner.digest import features_digest
from matchproof.runner.loading import load_checks
from matchproof.runner.results import Result, Run
from matchproof.runner.selection import select, shard_of
from matchproof.text import listed, one_line


def _identity(run: Run) -> dict[str, str]:
    """All that the shards of one run share. Each may reach the engine at an address of its own."""
    return {
        "number of shards": str(run.options.shard[1]),
        "engine": run.engine_title,
        "capabilities": " ".join(sorted(run.engine.capabilities)),
        **run.conditions,
    }


def _in_order(reports: Sequence[tuple[Path, Run]]) -> list[tuple[Path, Run]]:
    first_path, first = reports[0]
    expected, count = _identity(first), first.options.shard[1]
    by_index: dict[int, tuple[Path, Run]] = {}
    for path, run in reports:
        for what, value in _identity(run).items():
            if value != expected[what]:
                raise MatchproofError(
                    f"{path} and {first_path} are not of one run. They differ in {what}: "
                    + one_line(f"{value or 'none'}, against {expected[what] or 'none'}.")
                )
        index = run.options.shard[0]
        if index in by_index:
            raise MatchproofError(f"Shard {index}/{count} is given twice: {by_index[index][0]} and {path}.")
        by_index[index] = path, run
    if missing := [f"{index}/{count}" for index in range(1, count + 1) if index not in by_index]:
        raise MatchproofError(f"Shard {listed(missing, 10)} is missing. A run without it has no verdict.")
    return [by_index[index] for index in sorted(by_index)]


def _checks_of(path: Path, run: Run) -> list[Check]:
    """The checks themselves show whether a shard is whole, and diagnosis needs them."""
    try:
        checks = load_checks(run.options.paths)
    except MatchproofError as error:
        raise MatchproofError(f"Merging needs the features that the shards ran. {error}") from None
    if features_digest(checks) != run.features_digest:
        raise MatchproofError(
            f"{path} was made from other features than those here (Matchproof {one_line(run.suite_version)}; "
            f"this is {__version__}). Merge with the release, and the feature files, that ran the shards."
        )
    return select(checks, run.options)


def merge_reports(paths: Sequence[Path], diagnose: Callable[[list[Result], list[Check]], None] | None = None) -> Run:
    shards = _in_order([(path, read_report(path)) for path in paths])
    if not shards[0][1].options.paths:
        check_rulebooks(*shards[0])
    checks = _checks_of(*shards[0])
    for path, run in shards:
        due, held = {check.id for check in shard_of(checks, run.options.shard)}, {each.id for each in run.results}
        if due != held:
            how = f"lacks {listed(sorted(due - held))}" if due - held else f"also holds {listed(sorted(held - due))}"
            raise MatchproofError(f"{path} is not the shard that it says it is: it {how}.")
    runs = [run for _, run in shards]
    by_id = {
        result.id: replace(result, fault="", diagnosis="", cause="", blamed=[], harm=0)
        for run in runs
        for result in run.results
    }
    results = [by_id[check.id] for check in checks]
    if diagnose is not None:
        diagnose(results, checks)  # afresh: what passed in one shard can rule out a fault named in another
    stopped = next((run.stopped for run in runs if run.stopped), "")
    return replace(runs[0], options=replace(runs[0].options, shard=(1, 1)), results=results, stopped=stopped)
