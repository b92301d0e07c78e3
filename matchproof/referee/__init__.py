"""Holding any stream of requests and replies to the notices, under every open reading.

The referee matches no orders. It follows what the engine says happened, and checks that against laws
written from the notices. Where a reading is open it keeps each possibility, or claims less.
"""

from matchproof.referee.breach import Breach
from matchproof.referee.referee import Referee

__all__ = ["Breach", "Referee"]
