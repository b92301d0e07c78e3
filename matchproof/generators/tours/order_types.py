"""A tour for each of the common order types. Its episodes add each other one that the engine has, a few at a time."""

import random

from matchproof.errors import Unsupported
from matchproof.generators.blends import BANDS, OF_AN_INSTRUMENT, ORDER_TYPES, TICKS, Blend, usable_in
from matchproof.generators.mix import Mix
from matchproof.generators.tours.blender import Blender
from matchproof.generators.tours.books import opening, venues_in_turn
from matchproof.generators.tours.floor import Floor
from matchproof.generators.trial import Requests
from matchproof.rulebook.library import shelf

MOVES = 56  # in an episode
PARTNERS = 3  # in each episode
EPISODES = -(-(len(ORDER_TYPES) - 1) // PARTNERS)  # so that every pair meets, from each side


def _family(floor: Floor, capability: str) -> str:
    """Mostly the first that the engine has, which is price-time if it has that; the others take turns."""
    claims, waived = floor.client.claims, floor.client.waivers.clauses
    families = [
        family
        for family, (first, *_) in shelf().families.items()
        if first.capability in claims and usable_in(first, [capability], waived)
        if not floor.client.venues or Mix().venues(family, floor.client.venues)
    ]
    if not families or (floor.client.venues and capability in OF_AN_INSTRUMENT):
        raise Unsupported(f"the engine has no market in which {capability} can be tried")
    others = families[1:] or families
    return others[(floor.turn // 3 + len(capability)) % len(others)] if floor.turn % 3 == 2 else families[0]


def _partners(floor: Floor, capability: str, family: str) -> list[str]:
    """Each round of episodes deals out all the others afresh."""
    offered = floor.client.usable - {capability} - (OF_AN_INSTRUMENT if floor.client.venues else set())
    others = usable_in(shelf().families[family][0], offered, floor.client.waivers.clauses)
    hands = -(-len(others) // PARTNERS) + (len(others) <= 2 * PARTNERS)  # with few, it also goes alone
    random.Random(f"{floor.run_seed} {capability} {floor.turn // hands}").shuffle(others)
    return others[floor.turn % hands * PARTNERS :][:PARTNERS]


def order_type(capability: str, floor: Floor) -> Requests:
    family = _family(floor, capability)
    uses = frozenset({capability, *_partners(floor, capability, family)})
    blend = Blend(uses, floor.pick((0.1, 0.18, 0.28)), floor.pick((0.2, 0.6)), capability)
    venues = [
        blend.market(each, floor, floor.between(3, 8))
        for each in venues_in_turn(floor, family, floor.pick((1, 1, 1, 2)))
    ]
    yield from opening(floor, venues)
    blenders = [Blender(floor, each, blend) for each in venues]
    for blender in blenders if blend.stops and floor.takes(0.85) else ():
        yield from blender.first_trade()
    night = MOVES // 2 if "gtd" in uses and not floor.client.venues and floor.takes(0.2) else None
    for number in range(MOVES):
        if floor.is_lost:
            return
        blender = floor.pick([blenders[0], *blenders])
        yield from blender.night() if number == night and len(blenders) == 1 else blender.move()
        yield from floor.perhaps_restart(0.12 if "recovery" in uses else 0.005)
    if floor.turn % 3 == 0 and not floor.is_lost and not floor.is_sparing and uses.isdisjoint({TICKS, BANDS}):
        yield from blenders[0].crowd()
    for blender in blenders:
        yield from () if floor.is_lost else blender.trader.sweep_clean()
