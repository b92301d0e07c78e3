"""What one declaration of an order term gives. `terms` holds the declarations."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from dataclasses import field as default
from datetime import date, datetime
from typing import Literal, NamedTuple, Protocol

from matchproof.protocol.engine import Message
from matchproof.rulebook.figures import Figures
from matchproof.rulebook.venue import Venue


class Chance(Protocol):
    """Where a generator's choices come from: Hypothesis in a property, a seeded stream in the soak."""

    @property
    def now(self) -> datetime | None:
        """The flow's clock, if it moves one."""

    def takes(self, rate: float) -> bool: ...

    def between(self, least: int, most: int) -> int: ...


@dataclass(frozen=True)
class Fix:
    """Where FIX 5.0 SP2 carries a term. The dicts give older versions' where they differ: 0 or "" for none."""

    tag: int
    code: str = ""  # what stands for a term that has no value of its own
    setting: str = ""  # the NAME in tag.NAME and value.NAME; by default the term's field
    older_tags: Mapping[str, int] = default(default_factory=dict)
    older_codes: Mapping[str, str] = default(default_factory=dict)
    code_setting: str = ""  # the NAME in value.NAME, where a tag has several codes
    ord_type: str = ""  # the OrdType of a term that has an order type
    beside: tuple["Fix", ...] = ()  # further tags, each with its code
    is_assumed: bool = False  # the code is what FIX means by leaving the tag out
    negative_for: str = ""  # FIX signs the amount, which is below zero on this side
    lapses: bool = False  # a replace does not restate it


class Footing(NamedTuple):
    """What decides whether an order is valid, besides the order."""

    figures: Figures
    claims: frozenset[str]
    day: date
    now: datetime | None = None


class Flaw(NamedTuple):
    """Why every engine must refuse a request."""

    clause: str
    why: str


@dataclass(frozen=True)
class Law:
    """How the referee treats an order with the term."""

    is_valid: Callable[[Message, Figures], bool] = lambda order, figures: True  # so that every engine must take it
    refusal_breaks: tuple[str, ...] = ()
    is_on_offer: Callable[[Footing], bool] = lambda footing: True  # if not, an engine need not take it
    flaw: Callable[[Message, Footing], Flaw | None] | None = None
    marks: Callable[[Message, Figures], Message] = lambda order, figures: {}  # attributes of the referee's order


@dataclass(frozen=True, kw_only=True)
class Term:
    phrase: str  # a term with a value has one blank, for it
    field: str
    value: str | bool | None = None  # the field's one value, unless the phrase gives it
    kind: Literal["text", "lots", "price", "distance", "money", "time"] = "text"  # of a value that the phrase gives
    order_type: str = ""  # the type that an order with this field has
    capability: str = ""
    clauses: tuple[str, ...] = ()  # generated flow uses the term only where all of these hold
    revisable: bool = False
    immediate: bool = False  # an order with it never rests
    may_kill: bool = False  # an order with it may be unable to trade or rest, so a refusal is judged as that
    stands_alone: bool = False  # an engine may refuse it beside another term that has a capability...
    goes_with_any: bool = False  # ...unless that is one of these
    is_occasional: bool = False  # flow uses it only in episodes of their own, and says when; `generate` just adds it
    fix: Fix | None = None  # without one, it needs the control message
    csv: tuple[str, ...] | None = None  # further names for its column, or for its value there
    generate: Callable[[Message, Venue, Chance, bool], None] | None = None  # the flag: the order is meant to rest
    borderline: Callable[[Message, Venue, Chance], None] | None = None  # puts an order just in or out of bounds
    law: Law | None = None  # without one, the referee judges nothing that the order takes part in

    def is_on(self, request: Message) -> bool:
        has_field = self.field in request and self.value in (None, request[self.field])
        return has_field and (not self.order_type or self.order_type == request.get("type"))

    @property
    def fixed_fields(self) -> Message:
        """What it puts on an order, besides a value that its phrase gives."""
        typed = {"type": self.order_type} if self.order_type else {}
        return typed if self.value is None else typed | {self.field: self.value}
