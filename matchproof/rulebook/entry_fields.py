"""The fields that a metals order must carry (MET-9.1): when each is valid, and values on each side of that."""

import re
from dataclasses import dataclass

from matchproof.protocol.engine import Message
from matchproof.rulebook.term import Chance, Flaw, Footing, Law
from matchproof.rulebook.venue import Venue

CHECKED = "order-entry"


@dataclass(frozen=True)
class EntryField:
    name: str
    clause: str
    pattern: str
    edges: tuple[str | None, ...]  # None leaves it out. A {} stands for characters that keep it apart from others.

    def flaw(self, order: Message, footing: Footing) -> Flaw | None:
        contract = footing.figures.contract
        is_checked = CHECKED in footing.claims and contract.by_name and self.name in contract.field_patterns
        if not is_checked or order["op"] == "revise" or re.fullmatch(self.pattern, order.get(self.name, "")):
            return None
        return Flaw(self.clause, f"its {self.name} is {repr(order[self.name]) if self.name in order else 'missing'}")

    def is_valid(self, order: Message) -> bool:
        return bool(re.fullmatch(self.pattern, order[self.name]))

    def at_a_limit(self, order: Message, venue: Venue, chance: Chance) -> None:
        if self.name in order and venue.contract.by_name:
            edge = self.edges[chance.between(0, len(self.edges) - 1)]
            own = order.pop(self.name).rjust(6, "0")[-6:]
            order |= {} if edge is None else {self.name: edge.format(own)}

    @property
    def law(self) -> Law:
        return Law(lambda order, figures: not figures.contract.by_name or self.is_valid(order), flaw=self.flaw)


USER_ID = EntryField(
    "user_id",
    "MET-9.1i",
    "[A-Za-z0-9]{11}",
    ("00000{}", "ZZZZZ{}", "ABCD{}", "ABCDEF{}", "AB-DE{}", "AB_DE{}", " BCDE{}", "{}ABCD ", "ABCDE{} ", "", None),
)
ACCOUNT = EntryField("account", "MET-9.1ii", ".{1,10}", ("0000{}", "ABCD{}", "ABCDE{}", "00000{}", "A" * 40, "", None))
CTI = EntryField("cti", "MET-9.1iii", "[1-4]", ("1", "2", "3", "0", "5", "9", "12", "41", "-1", "A", "", None))
ORIGIN = EntryField("origin", "MET-9.1iv", "[12]", ("2", "0", "3", "4", "12", "21", "C", "", None))
ENTRY_FIELDS = {each.name: each for each in (USER_ID, ACCOUNT, CTI, ORIGIN)}
