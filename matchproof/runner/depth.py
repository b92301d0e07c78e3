"""How much further routes and tours go with an engine that has few of the rules, so that its run is as long."""

from matchproof.engines.target import Target
from matchproof.generators.tours.catalogue import OF_THE_MARKET
from matchproof.rulebook.library import shelf

# A run of everything is counted as so many shares: one for each of five families of contracts, and the topics'.
WHOLE, TOPICS = 8, 3


def depth_for(claims: frozenset[str], target: Target) -> int:
    if target.is_slow:
        return 1
    families = sum(first.capability in claims for first, *_ in shelf().families.values())
    topics = sum(claims.issuperset(tour.capabilities) for tour in OF_THE_MARKET) * TOPICS // len(OF_THE_MARKET)
    return max(1, WHOLE // max(1, families + topics))
