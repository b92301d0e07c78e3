"""What the tags on a scenario mean."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches

from matchproof.errors import nearest
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.rulebook.checks import BASES
from matchproof.rulebook.clauses import clauses, notices
from matchproof.rulebook.library import shelf
from matchproof.rulebook.parts import Rulebook
from matchproof.rulebook.readings import open_points

BOTH_SIDES = "both-sides"
EACH_ALGORITHM = "each-algorithm"
SUPPLIED_CONSTANT = "constant"  # tests only a number or a date that a notice fixes
EXTREME = "extreme"  # a clean refusal is then the engine's limit, and no failure
MODIFIERS = (BOTH_SIDES, EACH_ALGORITHM, SUPPLIED_CONSTANT, EXTREME)
SILENCING = ("skip", "skipif", "xfail")
SLUG = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]*")


def _looks_like_ours(name: str, rulebook: Rulebook | None) -> bool:
    """A slip in one of our tags would quietly drop a mirrored case, a clause or a capability."""
    ours = (BOTH_SIDES, EACH_ALGORITHM, "interpretation", *(rulebook.capabilities if rulebook else ()))
    near = get_close_matches(name.lower(), ours, cutoff=0.85)
    if near or (rulebook and name.startswith("reading-")):
        return True
    prefix, _, number = name.partition("-")
    is_numbered_alike = rulebook is not None and f"{rulebook.notice.prefix}-{number}" in clauses()
    if rulebook and is_numbered_alike and get_close_matches(prefix.upper(), [rulebook.notice.prefix], cutoff=0.65):
        return True
    return name.upper().startswith(tuple(f"{prefix.upper()}-" for prefix in notices()))


@dataclass(frozen=True)
class Tags:
    names: tuple[str, ...]

    def among(self, known: Iterable[str]) -> tuple[str, ...]:
        return tuple(name for name in self.names if name in known)

    def after(self, prefix: str) -> tuple[str, ...]:
        return tuple(name.removeprefix(prefix) for name in self.names if name.startswith(prefix))

    def _clause_problems(self, rulebook: Rulebook) -> Iterator[str]:
        named, holding = self.among(clauses()), shelf().clauses_of(rulebook)
        unknown = (name for name in self.names if name not in (*MODIFIERS, *BASES, *known_capabilities()))
        unknown = (name for name in unknown if not name.startswith("reading-"))
        if not named and not any(_looks_like_ours(name, rulebook) for name in unknown):
            yield f"the scenario has no clause tag, such as @{rulebook.notice.clauses[0].id}"
        for name in named:
            if name not in holding:
                yield f"@{name} is not a clause of {rulebook.name}, or one that it includes without excepting it"
            elif not clauses()[name].testable:
                yield f"@{name} is a note, which has nothing to test; give it another kind in clauses.toml"

    def problems(self, strict: bool, rulebook: Rulebook | None) -> Iterator[str]:
        """Unless `strict`, a scenario may have tags of its own, and needs none but a clause of its rulebook's."""
        ids, bases, points = self.after("id-"), self.among(BASES), self.after("reading-")
        for name in self.among(SILENCING):
            yield f"@{name} would let the scenario pass unseen; leave it out with --only instead"
        if len(ids) > 1 or len(bases) > 1:
            yield "a scenario has one @id- tag and one basis tag, not several"
        if ids and not SLUG.fullmatch(ids[0]):
            yield f"@id-{ids[0]} may hold only letters, digits, dots, hyphens and underscores"
        known = {*BASES, *MODIFIERS, *SILENCING, *clauses(), *known_capabilities()}
        known |= {f"reading-{point}" for point in open_points()}
        for name in self.names:
            if name not in known and not name.startswith("id-") and (strict or _looks_like_ours(name, rulebook)):
                yield f"unknown tag @{name}.{nearest(name, known)}"
        if not strict:
            yield from self._clause_problems(rulebook) if rulebook else ()
            return
        required = {"@id-": ids, "clause": self.among(clauses()), "basis": bases}
        required["capability"] = self.among({*known_capabilities(), EACH_ALGORITHM})
        for kind, found in required.items():
            if not found:
                yield f"the scenario has no {kind} tag"
        if bool(points) != (bases == ("interpretation",)):
            yield "@interpretation and a @reading- tag go together"
