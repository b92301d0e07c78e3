"""The designated market makers' preference in metals options (MET-7.3-dmm)."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor

from .readings import Readings
from .steps import Step


def entitlement(lots: int, share: Fraction, makers: int, readings: Readings) -> int:
    """What each market maker may take of the lots that the priority order left."""
    if readings.many_makers == "equal-parts":
        share = min(share, Fraction(1, makers))
    exact = share * lots
    rounded = {"down": floor(exact), "nearest": floor(exact + Fraction(1, 2)), "up": ceil(exact)}
    return rounded[readings.maker_rounding]


def preference(
    room: Sequence[int], makers: Sequence[str | None], lots: int, share: Fraction, readings: Readings
) -> list[int]:
    """The lots that each order gets as a market maker's. `makers` names each order's, if it has one."""
    claims = {
        place: maker if readings.maker_orders == "share-one" else str(place)
        for place, maker in enumerate(makers)
        if maker is not None and room[place]
    }
    claimants = set(claims.values())
    due = {claimant: entitlement(lots, share, len(claimants), readings) for claimant in claimants}
    given = [0] * len(room)
    for place, claimant in claims.items():
        given[place] = min(due[claimant], room[place], lots)
        due[claimant] -= given[place]
        lots -= given[place]
    return given


def own_preference(room: Sequence[int], makers: Sequence[str | None], lots: int, step: Step) -> list[int]:
    """The same where a market maker may have a share of its own, or a small share is raised."""
    shares = dict(step.shares)
    due = {maker: max(step.at_least, floor(shares.get(maker, step.share) * lots)) for maker in makers if maker}
    given = [0] * len(room)
    for place, maker in enumerate(makers):
        if maker:
            given[place] = min(due[maker], room[place], lots)
            due[maker] -= given[place]
            lots -= given[place]
    return given
