"""Orders whose form in FIX is the rule under test."""

from matchproof.engines.fix.discretion import in_discretion_tags
from matchproof.scenario import World, when

from .orders import submit


@when("{order} sets the Discretion tags and {side:buys} {lots} at {price}")
def submit_with_discretion(world: World, order: str, side: str, lots: str, price: str) -> None:
    """Enters a split the spread order. Over FIX the flag goes in the Discretion tags, even if the settings put it
    elsewhere; any other transport carries it as usual."""
    with in_discretion_tags():
        submit(world, order, side, lots, price, {"split_the_spread": True})
