"""An allocation function under test. From this folder, run either of:

pytest allocation_function.py
matchproof run --engine python:allocation_function:create_engine
"""

from fractions import Fraction
from math import floor

from matchproof.allocation import allocation_factory, check_allocation


def allocate(sizes: list[int], lots: int, exponent: int = 4) -> list[int]:
    """Time pro rata: the fill of each resting order, earliest first."""
    left = list(sizes)
    while lots:
        behind = total = sum(left)
        shares = []
        for volume in left:
            shares.append(lots * Fraction(behind**exponent - (behind - volume) ** exponent, total**exponent))
            behind -= volume
        for place in sorted(range(len(left)), key=lambda place: -shares[place]):
            fill = min(max(1, floor(shares[place])), left[place], lots)
            left[place] -= fill
            lots -= fill
    return [size - rest for size, rest in zip(sizes, left, strict=True)]


def test_allocate() -> None:
    check_allocation(allocate, "time-pro-rata-updated").assert_conforms()


create_engine = allocation_factory(allocate, "time-pro-rata-updated")
