"""The FIX versions, and where each carries the order terms that venues put in different tags."""

from collections.abc import Mapping
from dataclasses import dataclass

FIX_50SP2, FIX_44, FIX_42 = "5.0SP2", "4.4", "4.2"
BEGIN_STRINGS = {FIX_50SP2: "FIXT.1.1", FIX_44: "FIX.4.4", FIX_42: "FIX.4.2"}
APPL_VER_50SP2 = "9"
NOT_SENT = 0

_TAGS_50SP2 = {
    "discretion": 388,  # DiscretionInst
    "discretion_offset": 389,  # DiscretionOffsetValue
    "visible": 1138,  # DisplayQty
    "trader": 448,  # PartyID, in a group of one
    "market_maker": 529,  # OrderRestrictions
    "user_id": 50,  # SenderSubID
    "account": 1,
    "cti": 582,  # CustOrderCapacity
    "origin": 528,  # OrderCapacity
    "match_id": 880,  # TrdMatchID
    "username": 553,
    "password": 554,
}
_TAGS_44 = _TAGS_50SP2 | {"visible": 111, "match_id": NOT_SENT}  # MaxFloor
# ClientID, Rule80A and CustomerOrFirm. FIX 4.2 has no CTI, so that takes a user-defined tag.
_TAGS_42 = _TAGS_44 | {"trader": 109, "market_maker": 47, "origin": 204, "cti": 9702}
TAGS = {FIX_50SP2: _TAGS_50SP2, FIX_44: _TAGS_44, FIX_42: _TAGS_42}

# Related to the midpoint; acting as market maker; agency; principal. An empty value is not sent.
_VALUES = {"discretion": "4", "discretion_offset": "", "market_maker": "5", "customer": "A", "firm": "P"}
VALUES = {
    FIX_50SP2: _VALUES,
    FIX_44: _VALUES,
    FIX_42: _VALUES | {"market_maker": "E", "customer": "0", "firm": "1"},
}


@dataclass(frozen=True)
class Dialect:
    version: str
    tags: Mapping[str, int]
    values: Mapping[str, str]

    @classmethod
    def standard(cls, version: str = FIX_50SP2) -> "Dialect":
        return cls(version, TAGS[version], VALUES[version])

    @property
    def begin_string(self) -> str:
        return BEGIN_STRINGS[self.version]

    def remapped(self, tags: Mapping[str, int], values: Mapping[str, str]) -> "Dialect":
        return Dialect(self.version, {**self.tags, **tags}, {**self.values, **values})


def version_of(begin_string: str | None) -> str | None:
    return next((version for version, each in BEGIN_STRINGS.items() if each == begin_string), None)
