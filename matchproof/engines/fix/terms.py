"""The terms that have tags of their own: from an order to FIX fields, and back. `rulebook.terms` declares them."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from decimal import Decimal, InvalidOperation

from matchproof.engines.fix.dialect import TAGGED, Dialect, Slot
from matchproof.engines.fix.message import Field, FixError, FixMessage, as_text, timestamp
from matchproof.engines.fix.names import tag_name
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show_time
from matchproof.rulebook.term import Term

_WRITTEN_APART = ("origin", "trader")


def _on(order: Message) -> list[tuple[Term, tuple[Slot, ...]]]:
    """A value that only its tag names goes with any type of order, so that an engine can be sent a wrong one."""
    found = {}
    for term, slots in TAGGED:
        if term.field in order and (term.is_on(order) or (len(slots) == 1 and term.value is None)):
            found[term.field] = term, slots
    return list(found.values())


def _timestamp(text: str) -> str | None:
    """None for what is no time, or is finer than FIX's thousandth of a second."""
    with suppress(TypeError, ValueError, OverflowError):
        moment = datetime.fromisoformat(text)
        if moment.tzinfo and not moment.microsecond % 1000:
            return timestamp(moment)
    return None


def _signed(amount: str, slot: Slot, side: str) -> str:
    """It is its own inverse. Text that is no number stays so."""
    with suppress(InvalidOperation):
        if side == slot.fix.negative_for and Decimal(amount):
            return amount[1:] if amount.startswith("-") else f"-{amount}"
    return amount


def term_not_carried(order: Message, name: str, dialect: Dialect) -> str | None:
    """Why one field of an order cannot be said, if so."""
    found = _on(order)
    for term, slots in found:
        if term.field != name:
            continue
        if (term.capability or term.kind != "text") and (setting := dialect.lacks(slots)):  # a label can be left out
            return f"{name}, since {setting}"
        if term.kind == "time" and _timestamp(order[name]) is None:
            return f"the time {order[name]}"
        if any(other is not term and theirs[0].tag == slots[0].tag for other, theirs in found):
            return f"{name} beside another term in its tag"
        return None
    is_flag = any(term.field == name and term.value is True for term, _ in TAGGED)
    return None if is_flag and order[name] is False else f"the field {name}"


def term_fields(order: Message, dialect: Dialect) -> Iterator[Field]:
    codes: dict[int, list[str]] = {}  # several may share a tag, as its multiple values
    for term, slots in _on(order):
        for slot in slots if term.field not in _WRITTEN_APART else ():
            tag, value = dialect.tags[slot.tag], order[term.field]
            if slot.code:
                codes.setdefault(tag, []).append(dialect.values[slot.code])
            elif term.kind == "time":
                yield tag, _timestamp(value) or ""
            else:
                yield tag, _signed(value, slot, order["side"]) if slot.fix.negative_for else value
    yield from ((tag, " ".join(each)) for tag, each in codes.items())


def has_codes(message: FixMessage, slots: tuple[Slot, ...], dialect: Dialect) -> bool:
    for slot in slots:
        said = message.get(dialect.tags[slot.tag]).split()
        if slot.code and dialect.values[slot.code] not in said and (said or not slot.fix.is_assumed):
            return False
    return True


def _value(message: FixMessage, tag: int, term: Term, slot: Slot, side: str) -> str | bool:
    if term.value is not None:
        return term.value
    if term.kind == "time":
        return show_time(message.time(tag))
    return as_text(message.get(tag)) if term.kind == "text" else _signed(message.decimal(tag), slot, side)


def read_terms(message: FixMessage, dialect: Dialect, kind: str, side: str) -> Message:
    """The fields of an order of this type. Where terms share a tag, the one for that type has it."""
    found: Message = {}
    present = [(term, slots) for term, slots in TAGGED if dialect.tags[slots[0].tag] in message]
    taken = {slots[0].tag for term, slots in present if term.order_type == kind}
    for term, slots in present:
        is_its_type = term.order_type == kind or (len(slots) == 1 and slots[0].tag not in taken)
        tag = dialect.tags[slots[0].tag]
        if tag and is_its_type and has_codes(message, slots, dialect):
            found[term.field] = _value(message, tag, term, slots[0], side)
    for term, slots in present:
        if isinstance(term.value, str) and not term.order_type and term.field not in found:
            tag = dialect.tags[slots[0].tag]
            raise FixError(f"{tag_name(tag)} has a code that stands for no {term.field} of the protocol", tag)
    return {name: value for name, value in found.items() if value and name not in _WRITTEN_APART}


def is_same(term: Term, one: Message, other: Message) -> bool:
    """Whether two orders agree on a term's field, however they spell it."""
    ours, theirs = one.get(term.field), other.get(term.field)
    if not ours or not theirs or term.kind == "text":
        return (ours or None) == (theirs or None)
    read = datetime.fromisoformat if term.kind == "time" else Decimal
    return bool(read(ours) == read(theirs))
