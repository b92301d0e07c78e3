"""The FIX versions, and where each carries the order terms that venues put in different tags."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from matchproof.engines.fix.names import Tag
from matchproof.rulebook.common_terms import COMMON_TERMS
from matchproof.rulebook.term import Fix, Term
from matchproof.rulebook.terms import TERMS

FIX_50SP2, FIX_44, FIX_42 = "5.0SP2", "4.4", "4.2"
BEGIN_STRINGS = {FIX_50SP2: "FIXT.1.1", FIX_44: "FIX.4.4", FIX_42: "FIX.4.2"}
APPL_VER_50SP2 = "9"
NOT_SENT = 0


class Slot(NamedTuple):
    """One tag that a term fills."""

    fix: Fix
    tag: str  # its NAME in the setting tag.NAME
    code: str  # its NAME in value.NAME; empty where the tag holds the term's own value


def _slots(term: Term, fix: Fix) -> tuple[Slot, ...]:
    name = fix.setting or term.field
    own = Slot(fix, name, "" if term.value is None else fix.code_setting or name)
    return own, *(Slot(each, each.setting, each.code_setting) for each in fix.beside)


# The terms with tags of their own.
TAGGED = [(term, _slots(term, term.fix)) for term in TERMS if term.fix and term.field not in ("type", "time_in_force")]
_SLOTS = [slot for _, slots in TAGGED for slot in slots]
# The tags of the common order types. Each gives way to any setting that wants its number.
COMMON_TAGS = {slot.tag for term, slots in TAGGED if term in COMMON_TERMS for slot in slots} | {"self_trade_id"}


def standard_tags(version: str) -> dict[str, int]:
    tags = {slot.tag: slot.fix.older_tags.get(version, slot.fix.tag) for slot in _SLOTS}
    match_id = 880 if version == FIX_50SP2 else NOT_SENT  # TrdMatchID
    tags |= {"self_trade_id": Tag.SelfMatchPreventionID.value, "discretion_offset": 389, "match_id": match_id}
    return tags | {"username": 553, "password": 554}


def standard_values(version: str) -> dict[str, str]:
    """An empty value is not sent."""
    codes = {slot.code: slot.fix.older_codes.get(version, slot.fix.code) for slot in _SLOTS if slot.code}
    origins = {"customer": "0", "firm": "1"} if version == FIX_42 else {"customer": "A", "firm": "P"}
    return codes | {"discretion_offset": ""} | origins


@dataclass(frozen=True)
class Dialect:
    version: str
    tags: Mapping[str, int]
    values: Mapping[str, str]
    names_owners: bool = False  # every order of a trader has the id for self-match prevention, with a mode or without
    replaces_open_size: bool = False  # a replace's OrderQty leaves out what has traded

    @classmethod
    def standard(cls, version: str = FIX_50SP2) -> "Dialect":
        return cls(version, standard_tags(version), standard_values(version))

    @property
    def begin_string(self) -> str:
        return BEGIN_STRINGS[self.version]

    def lacks(self, slots: tuple[Slot, ...]) -> str | None:
        """The setting for want of which a term cannot be said, if there is one."""
        for slot in slots:
            if not self.tags[slot.tag] and not slot.fix.is_assumed:
                return f"tag.{slot.tag} is none"
            if slot.code and not self.values[slot.code]:
                return f"value.{slot.code} is not set"
        return None

    def remapped(self, tags: Mapping[str, int], values: Mapping[str, str]) -> "Dialect":
        return replace(self, tags={**self.tags, **tags}, values={**self.values, **values})


def version_of(begin_string: str | None) -> str | None:
    return next((version for version, each in BEGIN_STRINGS.items() if each == begin_string), None)
