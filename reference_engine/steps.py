"""Allocation steps as a reset lists them, in whole lots."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from .wire import Message, Refusal, Unknown, read_choice, read_decimal, read_objects, read_whole

Function = Callable[[list[int], int], list[int]]  # sizes and lots in, fills out
Functions = Mapping[tuple[str, str], Function]  # by a contract's name and what its step calls the function
FIELDS = {
    "time": ("share",),
    "top": ("minimum", "cap"),
    "makers": ("share", "shares", "at_least"),
    "group": (),
    "pro-rata": ("minimum",),
    "leveling": (),
    "passes": ("exponent",),
    "function": ("function",),
    "unchecked": (),
}


@dataclass(frozen=True)
class Step:
    kind: str
    share: Fraction = Fraction(1)
    minimum: int = 0
    cap: int | None = None
    exponent: int = 1
    function: Function | None = None
    shares: tuple[tuple[str, Fraction], ...] = ()  # of the market makers who have their own
    at_least: int = 0


def read_shares(entry: Message) -> tuple[tuple[str, Fraction], ...]:
    if not isinstance(shares := entry.get("shares", {}), dict):
        raise Refusal("shares must be an object")
    return tuple((trader, Fraction(read_decimal(shares, trader))) for trader in shares)


def read_step(entry: Message, lot: Decimal, contract: str, functions: Functions) -> Step:
    kind = read_choice(entry, "step", tuple(FIELDS))
    for field in sorted(entry.keys() - {"step", *FIELDS[kind]}):
        raise Refusal(f"the step {kind} has no {field}")
    share = Fraction(read_decimal(entry, "share")) if "share" in entry or kind == "makers" else Fraction(1)
    exponent = entry.get("exponent", 1)
    if not 0 <= share <= 1 or type(exponent) is not int or not 1 <= exponent <= 100:
        raise Refusal("a share must be from 0 to 1, and an exponent a number from 1 to 100")
    minimum = read_whole(entry, "minimum", 0, lot) if "minimum" in entry else 0
    cap = read_whole(entry, "cap", 0, lot) if "cap" in entry else None
    function = functions.get((contract, str(entry.get("function"))))
    if kind == "function" and function is None:  # a request must never make the engine load code
        raise Unknown(f"the reference engine was not given the function {entry.get('function')}")
    at_least = read_whole(entry, "at_least", 0, lot) if "at_least" in entry else 0
    return Step(kind, share, minimum, cap, exponent, function, read_shares(entry), at_least)


def read_steps(listing: Message, lot: Decimal, functions: Functions) -> tuple[Step, ...]:
    steps = tuple(read_step(each, lot, listing["contract"], functions) for each in read_objects(listing, "allocation"))
    if not steps or steps[-1].kind not in ("time", "passes", "function", "unchecked") or steps[-1].share != 1:
        raise Refusal("the last allocation step must hand out all that is left")
    return steps
