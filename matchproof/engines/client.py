"""The protocol's client, with what the suite knows of an engine's markets."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cached_property

from matchproof.errors import EngineError, GatewayStop, SettingNeeded, Unsupported
from matchproof.protocol import client
from matchproof.protocol.engine import Engine, Message
from matchproof.rulebook.capabilities import with_implied
from matchproof.rulebook.figures import CONFIGURABLE, with_figures
from matchproof.rulebook.venue import Venue
from matchproof.rulebook.waivers import Waivers

EXTREME_SIZE = 2**31
MOST_REASONS = 10  # an adapter may word each one differently


def _is_extreme(request: Message) -> bool:
    size = request.get("quantity")
    return isinstance(size, str) and size.isdecimal() and Decimal(size) >= EXTREME_SIZE


class Client(client.Client):
    def __init__(
        self,
        connect: Callable[[], Engine],
        label: str = "the engine",
        venues: Sequence[Venue] = (),
        fixed: bool = False,
        waived: Iterable[str] = (),
        pins: Iterable[tuple[str, str]] = (),
    ) -> None:
        super().__init__(connect, label)
        self.venues = venues  # the engine's own markets, from its configuration
        self.fixed = fixed  # whether it has no others, and cannot be reset
        self.waivers = Waivers(waived)
        self.connector: object = connect  # without its wrappers, for tools that know its kind
        self.pins = dict(pins)  # the readings that bind it
        self.out_of_reach: dict[str, str] = {}  # what this way of reaching it cannot carry or set up, and why
        self.at_extremes = False  # while so, whatever it declines is a limit
        self.declined: Counter[str] = Counter()  # requests answered with unsupported, by reason
        self.limits: Counter[str] = Counter()  # likewise, for extreme ones

    def start_afresh(self) -> None:
        """Forget what earlier checks met."""
        self.waivers.used, self.declined, self.limits = set(), Counter(), Counter()
        self.at_extremes = False

    @cached_property
    def claims(self) -> frozenset[str]:
        """The capabilities that it greets with, and those that follow from them."""
        return with_implied(self.greeting.capabilities)

    @property
    def usable(self) -> frozenset[str]:
        """Its claims, less what this way of reaching it cannot carry or set up. Generated flow keeps to these."""
        return self.claims.difference(self.out_of_reach)

    def _as_sent(self, request: Message) -> Message:
        return with_figures(request) if CONFIGURABLE in self.greeting.capabilities else request

    def _abandon(self, error: EngineError, request: Message) -> EngineError:
        if isinstance(error, GatewayStop):
            self.close()
            raise SettingNeeded(error) from None
        return super()._abandon(error, request)

    def _declined(self, reason: Unsupported, request: Message) -> Unsupported:
        # The wrapper of a fixed environment is no adapter, and its reasons say so where they come from one.
        why = str(reason).removeprefix(client.ADAPTER_SAYS) if self.fixed else str(reason)
        counts = self.limits if self.at_extremes or _is_extreme(request) else self.declined
        counts[why if why in counts or len(counts) < MOST_REASONS else "other reasons"] += 1
        return Unsupported(why)
