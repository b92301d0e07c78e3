"""A tour for each order type. Its episodes add each other one that the engine has, a few at a time."""

import random

from matchproof.errors import Unsupported
from matchproof.generators.blends import OF_AN_INSTRUMENT, Blend, that_go_together, usable_in, with_needs
from matchproof.generators.mix import Mix
from matchproof.generators.tours.blender import Blender
from matchproof.generators.tours.books import opening, venues_in_turn
from matchproof.generators.tours.floor import Floor
from matchproof.generators.tours.lives import Life
from matchproof.generators.tours.stage import Stage
from matchproof.generators.trial import Requests
from matchproof.protocol import feed
from matchproof.referee.model import SIDES
from matchproof.rulebook.library import shelf
from matchproof.rulebook.order_types import BANDS, CALLS, LOTS, ORDER_TYPES, TICKS

MOVES = 56  # in an episode
PARTNERS = 3  # in each episode
ROUND = -(-(len(ORDER_TYPES) - 1) // PARTNERS)  # episodes, in which every pair meets from each side
EPISODES = 5 * ROUND
# These take few of an episode's moves and bear on every term, so they also come out of turn, at these rates.
EXTRAS = {"recovery": 0.35, "gtd": 0.25, CALLS: 0.2, "hidden-orders": 0.15, LOTS: 0.1, BANDS: 0.1}
BUSY = 8  # one episode in so many is in a busy book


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
    """Each round of episodes deals out all the others afresh. The feed is checked in every one anyway."""
    offered = floor.client.usable - {capability, feed.CAPABILITY} - (OF_AN_INSTRUMENT if floor.client.venues else set())
    others = usable_in(shelf().families[family][0], offered, floor.client.waivers.clauses)
    hands = -(-len(others) // PARTNERS) + (len(others) <= 2 * PARTNERS)  # with few, it also goes alone
    random.Random(f"{floor.run_seed} {capability} {floor.turn // hands}").shuffle(others)
    extras = [each for each in others if each in EXTRAS and floor.takes(EXTRAS[each])]
    return others[floor.turn % hands * PARTNERS :][:PARTNERS] + extras


def _busy(floor: Floor, stages: list[Stage]) -> Requests:
    blenders = [Blender(each) for each in stages]
    for _ in range(MOVES):
        yield from () if floor.is_lost else floor.pick([blenders[0], *blenders]).move()
        yield from floor.perhaps_restart(0.01)
    if not floor.is_lost and not floor.is_sparing and stages[0].uses.isdisjoint({TICKS, BANDS}):
        yield from blenders[0].crowd()


def _lives(floor: Floor, stages: list[Stage]) -> Requests:
    lives, (first, *others) = [Life(each) for each in stages], stages
    night = MOVES // 2 if not others and not floor.client.venues and floor.takes(0.2) else None
    for number in range(MOVES):
        if floor.is_lost:
            return
        if number == night and not first.book.in_call:
            yield from Blender(first).night()
        yield from floor.pick([lives[0], *lives]).move()
    for stage in stages:
        yield from stage.call_or_uncross() if stage.book.in_call else ()


def order_type(capability: str, floor: Floor) -> Requests:
    family, is_busy = _family(floor, capability), floor.turn % BUSY == BUSY - 1
    uses = with_needs(that_go_together([capability, *_partners(floor, capability, family)], floor.client.usable))
    blend = Blend(uses, floor.pick((0.1, 0.18, 0.28)), floor.pick((0.2, 0.6)), capability)
    venues = [
        blend.market(each, floor, floor.between(5, 9))
        for each in venues_in_turn(floor, family, floor.pick((1, 1, 1, 1, 2)))
    ]
    yield from opening(floor, venues)
    stages = [Stage(floor, each, blend) for each in venues]
    for stage in (
        stages if blend.needs_a_last_price and floor.takes(0.85) else ()
    ):  # some venues take no stop before a trade
        yield from (stage.trader.plain(side, 0, 1) for side in SIDES)
    yield from _busy(floor, stages) if is_busy else _lives(floor, stages)
    for stage in stages:
        yield from () if floor.is_lost else stage.trader.sweep_clean()
