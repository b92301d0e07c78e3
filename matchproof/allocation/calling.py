"""Calling a user's allocation function, and holding what it returns to the plain facts of any allocation."""

import operator
import reprlib
import traceback
from collections.abc import Callable, Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any

AllocationFunction = Callable[[list[int], int], Iterable[Any]]

_brief = reprlib.Repr()
_brief.maxlist = 10


class BadAllocation(Exception):
    """The function raised, or returned something that is no allocation under any rule."""


def _whole(fill: Any) -> int:
    if isinstance(fill, Decimal | Fraction) and fill == fill and abs(fill) != Decimal("inf") and fill == int(fill):
        return int(fill)
    if isinstance(fill, bool) or not hasattr(fill, "__index__"):
        raise BadAllocation(f"gave the {type(fill).__name__} {_brief.repr(fill)}; a fill is a whole number, an int")
    return operator.index(fill)


def _checked(returned: Any, sizes: list[int], lots: int) -> list[int]:
    if not isinstance(returned, list):
        raise BadAllocation(f"returned {type(returned).__name__}, not a list with a fill for each order")
    if len(returned) != len(sizes):
        amount = "few" if len(returned) < len(sizes) else "many"
        raise BadAllocation(f"returned too {amount} fills: each of the {len(sizes)} orders needs one, even if it is 0")
    fills = [_whole(fill) for fill in returned]
    for place, (fill, size) in enumerate(zip(fills, sizes, strict=True), start=1):
        if not 0 <= fill <= size:
            raise BadAllocation(f"gave order {place} a fill of {fill}, and its size is {size}")
    if sum(fills) != lots:
        raise BadAllocation(f"gave out too {'little' if sum(fills) < lots else 'much'}: {sum(fills)} lots of {lots}")
    return fills


def fills_from(function: AllocationFunction, sizes: list[int], lots: int) -> list[int]:
    """`lots` is from 1 to the sum of `sizes`. The function gets a copy, which it may change."""
    try:
        returned: Any = function(list(sizes), lots)
        if isinstance(returned, Iterable) and not isinstance(returned, str | bytes | Mapping | Set):
            returned = list(islice(returned, len(sizes) + 1))
    except (Exception, SystemExit) as error:  # noqa: BLE001 (whatever it raises is a finding)
        frame = traceback.extract_tb(error.__traceback__)[-1]
        problem = f"raised {type(error).__name__}: {error} (in {frame.name}, line {frame.lineno})."
    else:
        try:
            return _checked(returned, sizes, lots)
        except BadAllocation as error:
            problem = f"{error}. It returned {_brief.repr(returned)}."
    raise BadAllocation(f"The function {problem} It was called with ({_brief.repr(sizes)}, {lots}).")
