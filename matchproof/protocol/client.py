"""The suite's side of the protocol: greets an engine, checks each reply, and restarts it after a fault."""

import json
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from copy import copy
from functools import cache, cached_property
from itertools import islice, tee
from typing import NamedTuple, Self

from matchproof.errors import EngineError, MatchproofError, Unsupported
from matchproof.protocol.codec import excerpt
from matchproof.protocol.engine import PROTOCOL_VERSION, Engine, Greeting, Message, close_engine
from matchproof.protocol.schema import Checker, checker, is_defined

HELLO = {"op": "hello", "protocol": PROTOCOL_VERSION}
ADAPTER_SAYS = "the adapter says: "


class Exchange(NamedTuple):
    request: Message
    reply: Message | None  # None where none came


def check_reply(request: Message, reply: Message, capabilities: frozenset[str], may_refuse: bool) -> None:
    """Raise unless the reply is one that the protocol allows to this request."""
    op = request["op"]
    if isinstance(reply, dict) and ("unsupported" in reply or "error" in reply):
        kind = "unsupported" if "unsupported" in reply else "error"
        breach = checker(kind).breach(reply)
        if breach is None and kind == "unsupported" and op != "hello":
            raise Unsupported(f"{ADAPTER_SAYS}{excerpt(reply[kind], 300)}")
        if breach is None and not may_refuse:
            raise EngineError(f"The engine answered with an error: {excerpt(reply[kind], 300)}")
    elif (of_its_op := _checker_of(op, capabilities)) is None:  # an op of the engine's own, sent as it stands
        events = isinstance(reply, dict) and "events" in reply
        breach = checker("events-reply", capabilities).breach(reply) if events or not isinstance(reply, dict) else None
    else:
        breach = of_its_op.breach(reply)
        if breach is None and op == "submit" and "id" in request and not _decides(reply["events"], request["id"]):
            breach = f"events should hold accepted or rejected for {request['id']}, but holds neither"
    if breach is not None:
        raise EngineError(f"The reply breaks the protocol: {breach}.")


@cache
def _checker_of(op: str, capabilities: frozenset[str]) -> Checker | None:
    return checker(f"{op}-reply", capabilities) if is_defined(f"{op}-reply") else None


def _decides(events: list[Message], order_id: str) -> bool:
    for event in events:  # noqa: SIM110 - any() takes three times as long
        if event["event"] in ("accepted", "rejected") and event["id"] == order_id:
            return True
    return False


def _count_valid(requests: Iterable[Message], replies: Iterable[Message], capabilities: frozenset[str]) -> int:
    """How many replies there are before the first that is declined, or breaks the protocol."""
    count = 0
    with suppress(Unsupported, EngineError):
        for reply, request in zip(replies, requests, strict=False):
            check_reply(request, reply, capabilities, False)
            count += 1
    return count


def _one_by_one(batches: Iterable[list[Message]], arrived: deque[Message]) -> Iterator[Message]:
    for batch in batches:
        arrived.extend(batch)
        while arrived:
            yield arrived.popleft()


def _send_ahead(engine: Engine, requests: Iterable[Message], arrived: deque[Message]) -> Iterator[Message] | None:
    """The replies, if the engine can be sent requests ahead. Those that wait their turn are in `arrived`."""
    if in_batches := getattr(engine, "handle_in_batches", None):
        return _one_by_one(in_batches(requests), arrived)
    handle_many = getattr(engine, "handle_many", None)
    return handle_many(requests) if handle_many else None


class Client:
    def __init__(self, connect: Callable[[], Engine], label: str = "the engine") -> None:
        self._connect = connect
        self._label = label
        self._engine: Engine | None = None
        self.transcript: list[Exchange] | None = None  # a list, to record into it
        self.sent = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @cached_property
    def greeting(self) -> Greeting:
        """Who the engine says it is. Without a proper greeting there can be no verdict."""
        try:
            return self._start()[1]
        except EngineError as error:
            raise MatchproofError(f"No greeting from {self._label}. {error}") from None

    def _start(self) -> tuple[Engine, Greeting]:
        self._engine = engine = self._connect()
        try:
            reply = engine.handle(dict(HELLO))
            check_reply(HELLO, reply, frozenset(), may_refuse=False)
        except EngineError as error:
            raise self._abandon(error, HELLO) from None
        return engine, Greeting(reply["name"], reply["version"], frozenset(reply["capabilities"]))

    def _running(self) -> Engine:
        greeting = self.greeting
        if self._engine is not None:
            return self._engine
        try:
            engine, again = self._start()
        except EngineError as error:
            raise type(error)(f"The engine could not be restarted. {error}") from None
        if again.capabilities != greeting.capabilities:
            raise self._abandon(EngineError("The engine claims other capabilities since its restart."), HELLO)
        return engine

    def _abandon(self, error: EngineError, request: Message) -> EngineError:
        """Drop an engine that can no longer be trusted, and say all that is known of why."""
        engine = self._engine
        self.close()
        lines = [str(error), f"Request: {excerpt(json.dumps(request), 400)}"]
        if stderr := getattr(engine, "last_stderr", None):
            lines += ["Its last lines on stderr:", *(f"  {line}" for line in stderr)]
        return type(error)("\n".join(lines))

    def _declined(self, reason: Unsupported, request: Message) -> Unsupported:
        """A subclass may count it."""
        return reason

    def _as_sent(self, request: Message) -> Message:
        """A subclass may add to a reset what its engine needs to be told."""
        return request

    def ask(self, request: Message, may_refuse: bool = False) -> Message:
        """Send one request. With `may_refuse`, an error reply is returned instead of raised."""
        engine = self._running()
        request = self._as_sent(request)
        return self._receive(request, lambda: engine.handle(request), may_refuse)

    def ask_many(self, requests: Iterable[Message], pass_unsupported: bool = False) -> Generator[Message, None, None]:
        """Send requests ahead of their replies where the transport can. Replies come in order.

        With `pass_unsupported`, such a reply is yielded instead of raised.
        """
        engine = self._running()
        requests, ahead = tee(self._as_sent(each) if each["op"] == "reset" else each for each in requests)
        arrived: deque[Message] = deque()
        sent_ahead = _send_ahead(engine, ahead, arrived)
        fetch = (sent_ahead or map(engine.handle, ahead)).__next__
        try:
            for request in requests:
                try:
                    yield self._receive(request, fetch, False)
                except Unsupported as reason:
                    if not pass_unsupported:
                        raise
                    yield {"unsupported": str(reason)}
                if arrived and self.transcript is None:  # checking many in a row is much quicker
                    count = _count_valid(copy(requests), arrived, self.greeting.capabilities)
                    self.sent += count
                    yield from [arrived.popleft() for _ in islice(requests, count)]
        finally:
            if sent_ahead and self._engine is engine:
                self._drain(sent_ahead)

    def _drain(self, replies: Iterator[Message]) -> None:
        """Take the replies that nobody waits for any more, so that the next one matches its request."""
        try:
            for _ in replies:
                pass
        except EngineError:
            self.close()

    def _receive(self, request: Message, fetch: Callable[[], Message], may_refuse: bool) -> Message:
        reply = None
        self.sent += 1
        try:
            reply = fetch()
            check_reply(request, reply, self.greeting.capabilities, may_refuse)
        except Unsupported as reason:
            raise self._declined(reason, request) from None
        except EngineError as error:
            raise self._abandon(error, request) from None
        except (KeyboardInterrupt, SystemExit):
            self.close()
            raise
        finally:
            if self.transcript is not None:
                self.transcript.append(Exchange(request, reply))
        return reply

    def close(self) -> None:
        engine, self._engine = self._engine, None
        if engine is not None:
            with suppress(EngineError):
                close_engine(engine)
