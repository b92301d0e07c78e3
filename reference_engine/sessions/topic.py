"""What this topic adds to the protocol."""

from ..clock import trade_date
from ..market import Market
from ..topic import Topic
from ..wire import Message, read_choice
from . import batches, listings, migration, timetable


def session(market: Market, request: Message) -> Message:
    contract = read_choice(request, "contract", tuple(timetable.TIMES))
    now = timetable.session_at(contract, market.now, market.readings)
    return {"phase": now.phase} | ({"trade_date": now.trade_date.isoformat()} if now.trade_date else {})


def months(market: Market, request: Message) -> Message:
    contract = read_choice(request, "contract", tuple(listings.CYCLES))
    return {"months": list(listings.listed_months(contract, trade_date(market.now), market.readings))}


TOPIC = Topic(
    capabilities=(
        *("session-calendar", "sessions", "migration", "listings", "listed-months-only"),
        *("market-on-open", "stop-orders", "batches", "clip-orders", "block-trades"),
    ),
    commands={"enable-batches": batches.enable, "batch": batches.submit_batch},
    queries={"session": session, "listings": months},
    on_reset=migration.plan,
)
