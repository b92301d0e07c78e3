"""An engine behind FIX."""

from collections.abc import Callable

from matchproof.adapters.target import Target
from matchproof.errors import MatchproofError
from matchproof.fix.settings import read_settings
from matchproof.protocol.engine import Engine


def fix_connector(target: Target) -> Callable[[], Engine]:
    read_settings(target)
    raise MatchproofError("The FIX settings are valid, but this build cannot open a FIX session yet.")
