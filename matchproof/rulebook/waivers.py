"""The clauses that an engine's owner has waived, and those that a check has had to call on."""

from collections.abc import Iterable


class Waivers:
    def __init__(self, clauses: Iterable[str] = ()) -> None:
        self.clauses = frozenset(clauses)
        self.used: set[str] = set()

    def excuse(self, clause: str) -> bool:
        """Whether a breach of this clause is to be let pass. If so, the waiver has been used."""
        if clause in self.clauses:
            self.used.add(clause)
        return clause in self.clauses
