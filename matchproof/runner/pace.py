"""Over a slow transport: how long the rest of a run will take."""

import time
from collections.abc import Sequence

from matchproof.engines.client import Client
from matchproof.generators.properties import Property
from matchproof.generators.tours.running import episodes_of
from matchproof.rulebook.checks import Check
from matchproof.runner.options import RunOptions

ENOUGH = 300  # requests, to go by
# Roughly how many requests each kind of check sends.
SCENARIO, ITS_ROUTES, DEEP_SCENARIO, PROPERTY, EPISODE, LONG_EPISODE = 12, 40, 1600, 350, 130, 3000


def _in_words(seconds: float) -> str:
    if seconds < 90:
        return f"{max(5, round(seconds / 5) * 5)} seconds"
    return f"{round(seconds / 60)} minutes" if seconds < 5400 else f"{round(seconds / 3600, 1):g} hours"


class Pace:
    def __init__(self, checks: Sequence[Check], client: Client, options: RunOptions) -> None:
        self._left, self._client, self._options = list(reversed(checks)), client, options
        self._started, self._is_told = time.monotonic(), not options.target.is_slow

    def _requests(self, check: Check, quick: bool) -> int:
        if not check.capabilities <= self._client.claims or (check.is_long and (quick or self._client.fixed)):
            return 0
        if isinstance(check, Property) and check.tour is not None:
            episodes = episodes_of(check.tour, self._options.generation)
            return episodes * EPISODE if episodes > 1 else LONG_EPISODE
        if isinstance(check, Property):
            return PROPERTY
        return DEEP_SCENARIO if "FND-deep" in check.clauses else SCENARIO + ITS_ROUTES * (check.binding and not quick)

    def after_a_check(self) -> str:
        """What to tell the user: once, as soon as it is known."""
        self._left.pop()
        if self._is_told or self._client.sent < ENOUGH or not self._left:
            return ""
        self._is_told, each = True, (time.monotonic() - self._started) / self._client.sent
        whole, quick = (
            each * sum(self._requests(check, q) for check in self._left) for q in (self._options.quick, True)
        )
        sooner = "" if self._options.quick else f"; with --quick, about {_in_words(quick)}"
        return f"At {each * 1000:.1f} ms a request, the rest will take about {_in_words(whole)}{sooner}."
