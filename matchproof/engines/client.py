"""The protocol's client, with what the suite knows of an engine's markets."""

from collections.abc import Callable, Sequence
from functools import cached_property

from matchproof.errors import Unsupported
from matchproof.protocol import client
from matchproof.protocol.engine import Engine, Message
from matchproof.rulebook.capabilities import with_implied
from matchproof.rulebook.figures import CONFIGURABLE, with_figures
from matchproof.rulebook.venue import Venue


class Client(client.Client):
    def __init__(
        self,
        connect: Callable[[], Engine],
        label: str = "the engine",
        venues: Sequence[Venue] = (),
        fixed: bool = False,
    ) -> None:
        super().__init__(connect, label)
        self.venues = venues  # the engine's own markets, from its configuration
        self.fixed = fixed  # whether it has no others, and cannot be reset

    @cached_property
    def claims(self) -> frozenset[str]:
        """The capabilities that it greets with, and those that follow from them."""
        return with_implied(self.greeting.capabilities)

    def _as_sent(self, request: Message) -> Message:
        return with_figures(request) if CONFIGURABLE in self.greeting.capabilities else request

    def _receive(self, request: Message, fetch: Callable[[], Message], may_refuse: bool) -> Message:
        try:
            return super()._receive(request, fetch, may_refuse)
        except Unsupported as reason:
            if self.fixed:  # the wrapper is no adapter, and its reasons say so where they come from one
                raise Unsupported(str(reason).removeprefix(client.ADAPTER_SAYS)) from None
            raise
