"""Reading a contract's list of allocation steps, and refusing one that could not work."""

import operator
import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from typing import Any

from matchproof.errors import MatchproofError, nearest
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show
from matchproof.rulebook.allocation import KINDS, AllocationStep, first_of
from matchproof.rulebook.code import Code, described
from matchproof.rulebook.contracts import SharingFunction
from matchproof.rulebook.document import Document, Place


def _read_step(document: Document, place: Place, entry: Message, lot: Decimal) -> AllocationStep:
    name = entry["step"]
    if name not in KINDS:
        known = f"{nearest(name, KINDS, 1)} The steps are {', '.join(KINDS)}."
        raise document.error((*place, "step"), f"there is no allocation step {name!r}.{known}")
    kind = KINDS[name]
    for key in entry:
        if key not in ("step", "clause", *kind.takes):
            takes = f"It takes {' and '.join(kind.takes)}." if kind.takes else "It takes no figures."
            raise document.error((*place, key), f"the step {name} has no {key}. {takes}")
    for key in kind.needs:
        if key not in entry:
            raise document.error(place, f"the step {name} needs a {key}.")
    numbers: Message = {key: Decimal(entry[key]) for key in ("share", "minimum", "cap", "at_least") if key in entry}
    for key in ("minimum", "cap", "at_least"):
        if key in numbers and EXACT.remainder(numbers[key], lot):
            raise document.error(
                (*place, key), f"a {key} of {entry[key]} is not a whole number of lots of {show(lot)}."
            )
    others = {key: entry[key] for key in ("exponent", "function", "clause") if key in entry}
    shares = tuple((trader, Decimal(share)) for trader, share in entry.get("shares", {}).items())
    return AllocationStep(name, **numbers, **others, shares=shares)


def read_steps(document: Document, place: Place, entries: list[Message], lot: Decimal) -> tuple[AllocationStep, ...]:
    steps: tuple[AllocationStep, ...] = ()
    for at, entry in enumerate(entries):
        step = _read_step(document, (*place, at), entry, lot)
        if steps and steps[-1].leaves_nothing:
            cause = f"the step {steps[-1].kind} before it hands out everything, so {step.kind} would never act."
            raise document.error((*place, at), cause)
        if (earlier := KINDS[step.kind].after) and not first_of(earlier, steps):
            raise document.error((*place, at), f"the step {step.kind} needs a {earlier} step before it.")
        if step.kind == "top" and first_of("top", steps):
            raise document.error((*place, at), "a list has one top step at most.")
        steps += (step,)
    last = steps[-1]
    if not (last.leaves_nothing or last.kind == "function" or (last.kind == "time" and last.share == 1)):
        cause = 'these steps can leave lots over. End the list with one that hands out all, such as { step = "time" }.'
        raise document.error((*place, len(steps) - 1), cause)
    return steps


@dataclass(frozen=True)
class _OwnFunction:
    """A rulebook's function. A wrong answer from it is a mistake there, and must not count against an engine."""

    code: Code
    file: str
    name: str
    is_last: bool

    def __call__(self, sizes: list[int], lots: int) -> list[int]:
        function = getattr(self.code.module(self.file), self.name)
        try:
            returned = function(list(sizes), lots)
            fills = list(islice(returned, len(sizes) + 1)) if isinstance(returned, Iterable) else returned
        except (Exception, SystemExit) as error:  # noqa: BLE001 - it is the user's code, and may raise anything
            raise MatchproofError(f"{described(error, self.code.folder)}, in {self._call(sizes, lots)}") from None
        if problem := _fault_in(fills, sizes, lots, self.is_last):
            where = f"{self.code.folder / self.file}:{function.__code__.co_firstlineno}"
            raise MatchproofError(f"{where}: {self._call(sizes, lots)} returned {reprlib.repr(fills)}, but {problem}.")
        return list(map(operator.index, fills))

    def _call(self, sizes: list[int], lots: int) -> str:
        return f"{self.name}({reprlib.repr(sizes)}, {lots})"


def _fault_in(fills: Any, sizes: list[int], lots: int, is_last: bool) -> str:
    if not isinstance(fills, list) or len(fills) != len(sizes) or not all(hasattr(each, "__index__") for each in fills):
        return "it must give each order a whole number of lots, as an int"
    if not all(0 <= fill <= size for fill, size in zip(fills, sizes, strict=True)):
        return "a fill must be from 0 to the order's size"
    if sum(fills) > lots:
        return "that is more lots than there are"
    return "the last step must hand out every lot" if is_last and sum(fills) < lots else ""


def load_function(document: Document, place: Place, reference: str, code: Code, is_last: bool) -> SharingFunction:
    file, _, name = reference.rpartition(":")
    path = code.folder / file
    if not file.endswith(".py") or not path.resolve().is_relative_to(code.folder.resolve()):
        raise document.error(place, f"write the function as FILE.py:NAME, with a file in {code.folder}.")
    if not path.is_file():
        raise document.error(place, f"there is no file {path}.")
    names = vars(code.module(file))
    function = names.get(name)
    if not hasattr(function, "__code__") or not callable(function):
        defined = [each for each, value in names.items() if hasattr(value, "__code__")]
        raise document.error(place, f"{path} has no function {name}.{nearest(name, defined, 1)}")
    return _OwnFunction(code, file, name, is_last)
