"""What outlives a connection: the orders that the engine may still hold, the sequence numbers, the gateway's habits."""

import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from decimal import ROUND_CEILING, Context, Decimal
from itertools import count

from matchproof.engines.fix.connection import Connection, tls_context
from matchproof.engines.fix.dialect import TAGGED
from matchproof.engines.fix.exchange import Exchange
from matchproof.engines.fix.logon import Logon
from matchproof.engines.fix.message import as_wire
from matchproof.engines.fix.own_orders import OwnOrders
from matchproof.engines.fix.session import Session
from matchproof.engines.fix.settings import MAIN, FixSettings, read_settings
from matchproof.engines.fix.shaping import ClOrdIds
from matchproof.engines.target import Target
from matchproof.errors import EngineError, GatewayStop
from matchproof.protocol import feed
from matchproof.protocol.engine import Engine, Message

USUAL_QUIET = 0.02
LATEST_REPORT = 10  # seconds after a request, beyond which a report is not taken to be a late answer to it
WAITS_IN_VAIN = 3  # for late fills, after which a crossed book is taken as it is
_RATE_MARGIN = 1.05  # for the network's jitter
_RATE_ONCE_THROTTLED = 2  # so that the suite can still take its orders back


class Line:
    """One session's settings and numbers."""

    def __init__(self, settings: FixSettings) -> None:
        self.settings, self._tls, self._logon = settings, tls_context(settings), Logon(settings)
        header = [(tag, as_wire(value)) for tag, value in settings.header_fields.items()]
        self.session = Session(
            settings.dialect.begin_string, as_wire(settings.sender), as_wire(settings.target), header
        )
        if settings.sequence is not None:
            self.session.next_out, self.session.next_in = settings.sequence, 0

    def connect(self) -> Connection:
        return Connection(self.settings, self.session, self._tls, self._logon)


class Counterparty:
    def __init__(self, target: Target, new_engine: Callable[["Counterparty"], Engine]) -> None:
        self._target, self._new_engine = target, new_engine
        self.settings = settings = read_settings(target)
        self.lines = {role: Line(each) for role, each in {MAIN: settings, **settings.others}.items()}
        self.dialect = settings.dialect
        self.take_claims(target.greeting.capabilities if target.greeting else ())
        self.forget_orders()
        self.has_control: bool | None = None if settings.control else False  # None until it has been tried
        self.has_market_data = settings.book != "reports"
        self.synchronous = False
        self.form: tuple[str, bool] | None = None  # of the request for a book that it has served
        self.has_fragments = False
        self.feed_lag = 0.0  # the longest that market data has been behind the execution reports
        self.cites_given_ids: bool | None = None  # whether a cancel names an order by the gateway's own ClOrdID
        self.waits_left = WAITS_IN_VAIN
        self.was_late = False  # if so, one side of a trade may have come and gone without the other
        self.last_command_at = 0.0
        self.last_symbol = ""
        self.notes: dict[str, None] = {}  # those that the user has been given
        self._ids = count(time.time_ns() // 1000)
        self._next_turn, self._rate = 0.0, settings.rate

    def __call__(self) -> Engine:
        return self._new_engine(self)

    def forget_orders(self) -> None:
        self.ledger, self.cl_ord_ids = OwnOrders(self.settings), ClOrdIds()
        self.last_order: Message = {}

    def try_settings(self, overrides: Mapping[str, str]) -> None:
        """Go on with other settings, and the same orders."""
        self.settings = self.ledger.settings = settings = read_settings(self._target, overrides)
        for role, each in {MAIN: settings, **settings.others}.items():
            self.lines[role].settings = each
        self.ledger.dialect, self._rate = settings.dialect, settings.rate
        self.dialect = replace(settings.dialect, names_owners=self.dialect.names_owners)
        self.has_market_data &= settings.book != "reports"

    def take_claims(self, claims: Iterable[str]) -> None:
        """An engine that prevents no self-trades may not know the tag for an order's owner."""
        prevents = any(str(each).startswith("stp-") for each in claims)
        self.dialect = replace(self.settings.dialect, names_owners=prevents)

    def out_of_reach(self) -> dict[str, str]:
        """Once it has been greeted: the capabilities that cannot be carried, each with the reason."""
        lacking = {term.capability: self.dialect.lacks(slots) for term, slots in TAGGED if term.capability}
        untagged = {name: f"FIX cannot carry {name}, since {why}" for name, why in lacking.items() if why}
        return ({} if self.has_control else untagged) | {feed.CAPABILITY: "FIX carries no depth feed"}

    def new_id(self) -> str:
        """Unique from run to run, and with a hyphen, which no order's own id has."""
        return self.cl_ord_ids.made(f"MP-{next(self._ids):X}", self.settings.cl_ord_id)

    @property
    def quiet(self) -> float:
        if self.settings.quiet is not None:
            return self.settings.quiet
        return 0 if self.synchronous else min(USUAL_QUIET, self.settings.timeout / 4)

    def wait_for_turn(self) -> None:
        """Requests are spaced evenly, so that no window of time holds more than its share."""
        time.sleep(max(self._next_turn - time.monotonic(), 0))
        self._next_turn = time.monotonic() + _RATE_MARGIN / self._rate if self._rate else 0

    def note_stop(self, stop: GatewayStop) -> None:
        if any("rate" in each for each in stop.remedies):
            self._next_turn = time.monotonic() + _RATE_MARGIN
            self._rate = min(self._rate or _RATE_ONCE_THROTTLED, _RATE_ONCE_THROTTLED)

    def too_late(self, name: str, is_fill: bool) -> EngineError:
        """For a report that has just come."""
        self.was_late = True
        waited, what = time.monotonic() - self.last_command_at, "fill" if is_fill else "execution report"
        if waited > LATEST_REPORT:
            return EngineError(f"The {what} for {name} came long after the latest request.")
        most = Decimal(f"{self.settings.timeout / 2:g}")
        needed = min(Context(prec=1, rounding=ROUND_CEILING).create_decimal(f"{max(2 * waited, 0.05):.3f}"), most)
        return GatewayStop(
            f"The gateway's reports are late: the {what} for {name} came after the reply that it belongs to seemed "
            f"complete, {waited:.2f} s after the request. "
            f"Raise the FIX setting quiet from {self.quiet:g} to {needed:f}.",
            [{"quiet": f"{needed:f}"}] if needed > self.quiet else [],
            was_taken=True,
        )

    def expect_no_events(self, exchange: Exchange) -> None:
        """A late report must not be lost, nor be put down to the next request."""
        if late := [fill.id for fill in exchange.ledger.fills] + [event["id"] for event in exchange.events]:
            raise self.too_late(late[0], bool(exchange.ledger.fills))
