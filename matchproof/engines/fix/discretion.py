"""Lets a step insist that the split the spread flag travels as the notice says (STS-fix).

The demand goes beside the request and not in it, so that every other transport sees an ordinary order.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from matchproof.engines.fix.dialect import FIX_50SP2, NOT_SENT, Dialect

# The DiscretionInstructions component, from DiscretionInst to DiscretionScope.
DISCRETION_TAGS = frozenset({388, 389, 841, 842, 843, 844, 846})
_insisting = ContextVar("insisting", default=False)


@contextmanager
def in_discretion_tags() -> Iterator[None]:
    token = _insisting.set(True)
    try:
        yield
    finally:
        _insisting.reset(token)


def dialect_in_force(configured: Dialect) -> Dialect | None:
    """The notice names the tags but no values, so a venue's own hold only within those tags.

    None if a step insists and the session is not FIX 5.0 SP2.
    """
    if not _insisting.get():
        return configured
    if configured.version != FIX_50SP2:
        return None
    standard, names = Dialect.standard(), ["discretion", "discretion_offset"]
    if configured.tags["discretion"] in DISCRETION_TAGS:
        names = [name for name in names if configured.tags[name] not in {NOT_SENT, *DISCRETION_TAGS}]
    tags = {name: standard.tags[name] for name in names}
    return configured.remapped(tags, {name: standard.values[name] for name in names})
