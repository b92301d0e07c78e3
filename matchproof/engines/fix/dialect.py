"""The FIX versions, and where each carries the order terms that venues put in different tags."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from matchproof.rulebook.term import Term
from matchproof.rulebook.terms import TERMS

FIX_50SP2, FIX_44, FIX_42 = "5.0SP2", "4.4", "4.2"
BEGIN_STRINGS = {FIX_50SP2: "FIXT.1.1", FIX_44: "FIX.4.4", FIX_42: "FIX.4.2"}
APPL_VER_50SP2 = "9"
NOT_SENT = 0


@cache
def settable_terms() -> dict[str, Term]:
    """The terms with a tag of their own, by their NAME in the settings tag.NAME and value.NAME."""
    own = (term for term in TERMS if term.field not in ("type", "time_in_force"))
    return {term.fix.setting or term.field: term for term in own if term.fix}


def standard_tags(version: str) -> dict[str, int]:
    tags = {name: term.fix.older_tags.get(version, term.fix.tag) for name, term in settable_terms().items() if term.fix}
    match_id = 880 if version == FIX_50SP2 else NOT_SENT  # TrdMatchID
    return tags | {"discretion_offset": 389, "match_id": match_id, "username": 553, "password": 554}


def standard_values(version: str) -> dict[str, str]:
    """An empty value is not sent."""
    flags = {name: term.fix for name, term in settable_terms().items() if term.fix and term.value is True}
    codes = {name: fix.older_codes.get(version, fix.code) for name, fix in flags.items()}
    origins = {"customer": "0", "firm": "1"} if version == FIX_42 else {"customer": "A", "firm": "P"}
    return codes | {"discretion_offset": ""} | origins


@dataclass(frozen=True)
class Dialect:
    version: str
    tags: Mapping[str, int]
    values: Mapping[str, str]

    @classmethod
    def standard(cls, version: str = FIX_50SP2) -> "Dialect":
        return cls(version, standard_tags(version), standard_values(version))

    @property
    def begin_string(self) -> str:
        return BEGIN_STRINGS[self.version]

    def remapped(self, tags: Mapping[str, int], values: Mapping[str, str]) -> "Dialect":
        return Dialect(self.version, {**self.tags, **tags}, {**self.values, **values})


def version_of(begin_string: str | None) -> str | None:
    return next((version for version, each in BEGIN_STRINGS.items() if each == begin_string), None)
