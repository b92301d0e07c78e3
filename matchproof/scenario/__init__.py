"""What step definitions are made of: phrases, tables, and the world that a scenario plays in."""

from matchproof.scenario.vocabulary import Row, given, then, when
from matchproof.scenario.world import World

__all__ = ["Row", "World", "given", "then", "when"]
