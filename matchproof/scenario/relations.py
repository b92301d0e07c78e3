"""Relations between runs: changes to a run of orders that must not change its outcome."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from matchproof.engines.client import Client
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome, read_side
from matchproof.protocol.values import EXACT, show
from matchproof.referee import Breach
from matchproof.rulebook.venue import Venue

SHIFT_TICKS = 7
OTHER_SYMBOL = "M"
_SWAPPED = {"buy": "sell", "sell": "buy", "bids": "offers", "offers": "bids"}


@dataclass
class Rerun:
    """The changed run. Each request comes with the place of the original one, if it has one."""

    requests: list[tuple[int | None, Message]]
    price_before: Callable[[Decimal], Decimal] = field(default=lambda price: price)
    swapped: bool = False

    def as_before(self, price: Decimal) -> str:
        return show(self.price_before(price).normalize(EXACT))


def _repriced(requests: Sequence[Message], change: Callable[[Decimal], Decimal]) -> list[Message]:
    return [each | {"price": show(change(Decimal(each["price"])))} if "price" in each else each for each in requests]


def _prices(requests: Sequence[Message]) -> list[Decimal]:
    return [Decimal(each["price"]) for each in requests if "price" in each] or [Decimal(98)]


def _again(requests: Sequence[Message]) -> Rerun:
    return Rerun(list(enumerate(requests)))


def _mirrored(requests: Sequence[Message]) -> Rerun:
    mirror = EXACT.add(min(_prices(requests)), max(_prices(requests)))

    def reflect(price: Decimal) -> Decimal:
        return EXACT.subtract(mirror, price)

    swapped = [each | {"side": _SWAPPED[each["side"]]} if "side" in each else each for each in requests]
    return Rerun(list(enumerate(_repriced(swapped, reflect))), reflect, swapped=True)


def _shifted(requests: Sequence[Message]) -> Rerun:
    shift = Venue.of(requests[0]).figures.tick * SHIFT_TICKS
    moved = _repriced(requests, lambda price: EXACT.add(price, shift))
    return Rerun(list(enumerate(moved)), lambda price: EXACT.subtract(price, shift))


def _beside_another_market(requests: Sequence[Message]) -> Rerun:
    """Each order is preceded by its opposite in another instrument, which it would trade with if they met."""
    reset, venue = requests[0], Venue.of(requests[0])
    run: list[tuple[int | None, Message]] = []
    run.append((0, reset | {"instruments": [*reset["instruments"], venue.instrument.sibling(OTHER_SYMBOL).listing()]}))
    for place, request in enumerate(requests[1:], start=1):
        if request["op"] == "submit":
            name = f"X{place}"
            twin = request | {"id": name, "trader": name, "symbol": OTHER_SYMBOL, "side": _SWAPPED[request["side"]]}
            run.append((None, twin | venue.contract.order_fields(9000 + place)))
        run.append((place, request))
    return Rerun(run)


def _after_a_cancelled_order(requests: Sequence[Message]) -> Rerun:
    """Before each request, an order is entered and cancelled on each side, behind all the others."""
    venue, prices = Venue.of(requests[0]), _prices(requests)
    worse = {"buy": min(prices) - venue.figures.tick, "sell": max(prices) + venue.figures.tick}
    run: list[tuple[int | None, Message]] = [(0, requests[0])]
    for place, request in enumerate(requests[1:], start=1):
        side = ("buy", "sell")[place % 2]
        if worse[side] > 0 and not any(each.get("type") == "market" for each in requests):
            ghost = venue.order(9000 + place, side, 0, 500) | {"price": show(worse[side])}
            run += [(None, ghost), (None, {"op": "cancel", "id": ghost["id"]})]
        run.append((place, request))
    return Rerun(run)


def _amounts_to(request: Message, reply: Message, rerun: Rerun) -> list[str]:
    """A reply in words, with the change undone. Equal outcomes give equal words."""
    if request["op"] == "book":
        sides = {(_SWAPPED[name] if rerun.swapped else name): read_side(reply[name]) for name in ("bids", "offers")}
        return [
            f"{name}: {entry.id or 'depth'} {show(entry.lots)} at {rerun.as_before(entry.price)}"
            for name in sorted(sides)
            for entry in sides[name]
        ]
    outcome = Outcome.of(reply.get("events", ()))
    words = [f"{name} ends unfilled" for name in {*outcome.rejected, *outcome.cancelled}]
    for (buyer, seller, price), lots in outcome.fills.items():
        buyer, seller = (seller, buyer) if rerun.swapped else (buyer, seller)
        words.append(f"{buyer} buys {show(lots)} from {seller} at {rerun.as_before(price)}")
    return sorted(words)


@dataclass(frozen=True)
class Relation:
    name: str
    law: str
    phrase: str  # ends the step "the outcome is the same ..."
    clause: str
    change: Callable[[Sequence[Message]], Rerun]

    def check(self, client: Client, requests: Sequence[Message], replies: Sequence[Message]) -> None:
        """Send the changed run, and compare it with the replies that the first one got."""
        rerun, unchanged = self.change(requests), Rerun([])
        again = list(client.ask_many([request for _, request in rerun.requests]))
        for (place, request), reply in zip(rerun.requests, again, strict=True):
            if place is not None:
                first = _amounts_to(requests[place], replies[place], unchanged)
                second = _amounts_to(request, reply, rerun)
                if first != second:
                    lines = [
                        f"The outcome of {request['op']} {request.get('id', '')}".rstrip() + f" differs {self.phrase}."
                    ]
                    lines += [
                        f"{when}: {'; '.join(words) or 'nothing'}"
                        for when, words in (("First", first), ("Then, with the change undone", second))
                    ]
                    raise Breach(self.clause, "\n".join(lines))


RELATIONS = (
    Relation("repeatable", "The same input gives the same output", "when sent again", "FND-consistent", _again),
    Relation("mirror", "Bids mirror offers", "on the other side of the book", "FND-consistent", _mirrored),
    Relation("shift", "Shifting all prices changes no fill", "with all prices higher", "FND-consistent", _shifted),
    Relation(
        "other-market",
        "Another instrument's orders change nothing",
        "beside another market's orders",
        "FND-instruments",
        _beside_another_market,
    ),
    Relation(
        "cancelled-order",
        "An order entered and cancelled at a worse price leaves no trace",
        "after cancelled orders at worse prices",
        "FND-cancel",
        _after_a_cancelled_order,
    ),
)
