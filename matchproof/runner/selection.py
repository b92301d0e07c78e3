"""Which checks a run's filters choose."""

from collections.abc import Iterable, Sequence

from matchproof.errors import MatchproofError, nearest
from matchproof.rulebook.checks import Check
from matchproof.rulebook.clauses import clauses, clauses_under, notices
from matchproof.rulebook.library import shelf
from matchproof.runner.options import RunOptions


def named_clauses(flag: str, prefixes: Iterable[str], checks: Sequence[Check]) -> set[str]:
    """The clauses that some prefixes name. Each prefix must reach at least one of the checks."""
    tested = {clause for check in checks for clause in check.clauses}
    named: set[str] = set()
    for prefix in prefixes:
        known = clauses_under(prefix, clauses())
        if not known:
            raise MatchproofError(f"{flag} {prefix} matches no clause.{nearest(prefix, [*notices(), *clauses()])}")
        if known.isdisjoint(tested):
            reasons = [f"{each} is a note: {clauses()[each].reason}" for each in known if not clauses()[each].testable]
            why = reasons[0] if len(reasons) == len(known) else "None of this run's scenarios tests it."
            if known <= {name for each in shelf().chosen for name in shelf().left_out_by(each)}:
                why = "The rulebook leaves it out."
            raise MatchproofError(f"{flag} {prefix} matches no scenario. {why}")
        named |= known
    return named


def _with_ids(wanted: Iterable[str], checks: Sequence[Check]) -> list[Check]:
    """An id also stands for the cases under it: `slug` for `slug/case`."""
    chosen: set[str] = set()
    for name in wanted:
        found = {check.id for check in checks if f"{check.id}/".startswith(f"{name}/")}
        if not found:
            known = {check.id if "/" in name else check.slug for check in checks}
            hint = f" It is a clause: use --clause {name}." if name in clauses() else nearest(name, sorted(known))
            raise MatchproofError(f"--only {name} matches no scenario.{hint}")
        chosen |= found
    return [check for check in checks if check.id in chosen]


def select(checks: Sequence[Check], options: RunOptions) -> list[Check]:
    """Repeats of one filter add up; --clause and --only together must both hold."""
    if not checks:
        raise MatchproofError("There is no scenario to run: the rulebook has no feature, and no contract to test.")
    chosen = _with_ids(options.only, checks) if options.only else list(checks)
    if options.clauses:
        wanted = named_clauses("--clause", options.clauses, checks)
        chosen = [check for check in chosen if not wanted.isdisjoint(check.clauses)]
    if options.quick and chosen and not (chosen := [check for check in chosen if not check.is_long]):
        raise MatchproofError("Only tours are chosen, and --quick leaves those out.")
    if not chosen:
        raise MatchproofError("No scenario matches both --clause and --only.")
    named_clauses("--require", options.require, chosen)
    return chosen


def shard_of(checks: Sequence[Check], shard: tuple[int, int]) -> list[Check]:
    """Checks are dealt out in turn, so that each shard gets its share of the slow ones."""
    index, count = shard
    if count > len(checks):
        raise MatchproofError(f"There are {count} shards for {len(checks)} chosen. Use no more shards than scenarios.")
    return list(checks[index - 1 :: count])
