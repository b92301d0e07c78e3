"""Testing an allocation function alone: resting sizes and incoming lots in, fills out.

    def test_allocation():
        check_allocation(allocate, "time-pro-rata-updated").assert_conforms()

See docs/check-an-engine.md.
"""

from matchproof.allocation.calling import AllocationFunction
from matchproof.allocation.checking import Verdict, check_allocation
from matchproof.allocation.engine import allocation_factory

__all__ = ["AllocationFunction", "Verdict", "allocation_factory", "check_allocation"]
