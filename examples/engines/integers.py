"""The integer types in which engines take their prices and quantities."""

from decimal import Decimal

UNSIGNED_32, UNSIGNED_64, SIGNED_64 = range(2**32), range(2**64), range(-(2**63), 2**63)


def is_whole(number: Decimal) -> bool:
    return number == int(number)


def holds(kind: range, number: Decimal) -> bool:
    return is_whole(number) and int(number) in kind
