"""In FIX an instrument is all of its identifying fields, and one message may give fewer of them than another."""

from collections import defaultdict

from matchproof.engines.fix.message import FixMessage
from matchproof.engines.fix.names import Tag

Identity = dict[int, str]
_KEYS = (Tag.Symbol, Tag.SecurityID)
# SymbolSfx, SecurityType, MaturityMonthYear, MaturityDay, MaturityDate, PutOrCall, StrikePrice, OptAttribute,
# SecurityExchange, CFICode and SecurityDesc
_FURTHER = (65, 167, 200, 205, 541, 201, 202, 206, 207, 461, 107)
_NUMBERS = (202,)


def identity_in(message: FixMessage) -> Identity:
    found = {tag: text for tag in (*_KEYS, *_FURTHER) if (text := message.get(tag)) not in ("", "[N/A]")}
    if found.get(Tag.Symbol) == found.get(Tag.SecurityID):  # it only stands in for a symbol
        found.pop(Tag.Symbol, None)
    return found | {tag: found[tag].rstrip("0").rstrip(".") for tag in _NUMBERS if "." in found.get(tag, "")}


class Instruments:
    def __init__(self) -> None:
        self._known: dict[str, Identity] = {}  # by name
        self._by_key: dict[tuple[int, str], list[str]] = defaultdict(list)
        self._names: dict[tuple[tuple[int, str], ...], str] = {}

    def name_of(self, identity: Identity) -> str | None:
        """Its symbol, with the other fields as they first came. None where it could be one of several."""
        if (name := self._names.get(key := tuple(identity.items()))) is not None:
            return name
        keys = [(tag, identity[tag]) for tag in _KEYS if tag in identity]
        alike = {name for key in keys for name in self._by_key[key] if self._agrees(name, identity)}
        if len(alike) > 1 or not keys:
            return None
        if not alike:
            self._names.clear()  # fewer fields may no longer be enough
        name = alike.pop() if alike else " ".join(identity[tag] for tag in (*_KEYS, *_FURTHER) if tag in identity)
        for key_of in keys:
            if name not in self._by_key[key_of]:
                self._by_key[key_of].append(name)
        self._known[name], self._names[key] = self._known.get(name, {}) | identity, name
        return name

    def _agrees(self, name: str, identity: Identity) -> bool:
        return all(self._known[name].get(tag, value) == value for tag, value in identity.items())
