"""A short walk through the protocol, one thing at a time, with what to mend at each step."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from functools import partial

from matchproof.cli.starting import order_types
from matchproof.engines.client import Client
from matchproof.errors import Mismatch
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show_time
from matchproof.referee import Referee
from matchproof.rulebook.contracts import ICEBERG_DAY, usual_time
from matchproof.rulebook.library import shelf
from matchproof.rulebook.venue import Venue


@dataclass(frozen=True)
class SmokeStep:
    title: str
    take: Callable[[], None]
    advice: str
    essential: bool = True  # later steps build on it
    seen: Callable[[], list[str]] = list  # what to say of it once it has passed


def venue_for(client: Client) -> Venue | None:
    """A market that the engine can trade in: its own if it has one."""
    contracts = [first for first, *_ in shelf().families.values()]
    usual = [] if client.fixed else [Venue.usual(each.name, max(each.usual_day, ICEBERG_DAY)) for each in contracts]
    own = [each for each in client.venues if each.contract in shelf().traded]
    claimed = client.claims
    return next((each for each in (*own, *usual) if each.contract.capability in claimed), None)


class Walk:
    """No two orders rest at one price, so every algorithm gives the same answers. The referee judges them."""

    def __init__(self, client: Client, venue: Venue) -> None:
        self._client, self._venue, self._referee = client, venue, Referee(waivers=client.waivers)

    def _send(self, *requests: Message) -> None:
        for request in requests:
            if breach := self._referee.observe(request, self._client.ask(request)):
                raise breach

    def _sending(self, *requests: Message) -> Callable[[], None]:
        return lambda: self._send(*requests)

    def _unknown_op(self) -> None:
        if "error" not in self._client.ask({"op": "no-such-op"}, may_refuse=True):
            raise Mismatch("An op that does not exist was not answered with an error.")

    def steps(self) -> Iterator[SmokeStep]:
        yield from self._core()
        yield from self._claimed()
        yield from self._order_types()
        yield SmokeStep("An unknown op gets an error", self._unknown_op, 'Answer it with {"error": "why"}.', False)

    def _core(self) -> Iterator[SmokeStep]:
        venue, sending = self._venue, self._sending
        order, book, reset = venue.order, venue.book(), venue.reset()
        cancel = {"op": "cancel", "id": "N1"}
        yield SmokeStep(
            f"A reset opens a market in {venue.contract.title}",
            sending(reset),
            'Make an empty book for each of "instruments", and answer {"events": []}. '
            "If the engine cannot be reset, describe it as a fixed environment in matchproof.toml.",
        )
        yield SmokeStep("The book is empty", sending(book), 'Answer {"bids": [], "offers": []}.')
        yield SmokeStep(
            "A bid is accepted",
            sending(order(1, "buy", -1, 30)),
            'Answer {"events": [{"event": "accepted", "id": ...}]} with the request\'s own id. '
            "If the engine refused it, check the symbol, the tick and any price band.",
        )
        yield SmokeStep(
            "The book shows it",
            sending(book),
            'List each resting order as {"id": ..., "price": ..., "quantity": ...}, all strings, buys under "bids".',
        )
        yield SmokeStep(
            "The best prices come first",
            sending(order(2, "buy", 0, 20), order(3, "sell", 3, 9), order(4, "sell", 2, 8), book),
            "List bids from the highest price down, and offers from the lowest up.",
        )
        yield SmokeStep(
            "A sale trades with the best bid",
            sending(order(5, "sell", -1, 7)),
            'Put {"event": "trade", "buy": ID, "sell": ID, "price": ..., "quantity": ...} in the same reply, once for '
            "each match, at the resting order's price. Wait for the engine's reports before you answer.",
        )
        yield SmokeStep(
            "A purchase trades with the best offer",
            sending(order(6, "buy", 3, 8)),
            '"buy" is the buyer\'s id and "sell" the seller\'s, whichever came first. Use the resting price.',
        )
        yield SmokeStep(
            "The book shows what is left",
            sending(book),
            "Show each order's remaining quantity, not its original one, and leave out filled orders.",
        )
        yield SmokeStep(
            "A cancel reports what was left",
            sending(cancel, cancel | {"id": "N2"}, book),
            'Answer {"events": [{"event": "cancelled", "id": ..., "quantity": ...}]} with the quantity that remained.',
        )
        yield SmokeStep(
            "A second cancel is rejected",
            sending(cancel),
            'For an order that is not resting, answer {"events": [{"event": "rejected", "id": ..., "reason": ...}]}.',
        )
        yield SmokeStep(
            "Another reset forgets everything",
            sending(reset, book, order(1, "buy", 0, 5), book),
            "Drop every order and every used id. Making a new engine is the surest way.",
        )
        later = show_time(usual_time(venue.day) + timedelta(seconds=1))
        yield SmokeStep(
            "The clock moves on",
            sending({"op": "advance", "time": later}),
            'An engine with no clock answers {"events": []}.',
            False,
        )

    def _claimed(self) -> Iterator[SmokeStep]:
        venue = self._venue
        sale = venue.order(2, "sell", 0, 50)
        trials: dict[str, tuple[Message, str]] = {
            "revise": (
                {"op": "revise", "id": "N1", "quantity": venue.quantity(12)},
                'Answer with {"event": "revised", "id": ...}. "quantity" is the new remaining total.',
            ),
            "order-status": ({"op": "order", "id": "N1"}, 'Answer {"remaining": ..., "visible": ...}, as strings.'),
            "market-orders": (venue.order(2, "sell", None, 5), 'A market order has "type": "market" and no "price".'),
            "gtc": (sale | {"time_in_force": "gtc"}, 'Pass "time_in_force" on.'),
            "ioc": (sale | {"time_in_force": "ioc"}, 'Pass "time_in_force" on, and report the rest as "cancelled".'),
            "fok": (sale | {"time_in_force": "fok"}, 'Pass "time_in_force" on. Report a kill as "cancelled".'),
        }
        if venue.takes_icebergs:
            iceberg = venue.order(2, "sell", 1, 50) | {"visible": venue.quantity(10)}
            trials["iceberg"] = (iceberg, 'Pass "visible" on, and show only that much in the book.')
        for capability, (request, advice) in trials.items():
            if capability in self._client.claims:
                take = self._sending(venue.reset(), venue.order(1, "buy", 0, 30), request, venue.book())
                yield SmokeStep(f"It does what {capability} claims", take, f"{advice} Or stop claiming it.", False)

    def _order_types(self) -> Iterator[SmokeStep]:
        client, venue = self._client, self._venue
        for capability, trial in order_types.trials(venue, venue.contract.by_name and not client.venues).items():
            if capability in client.usable:
                take = partial(self._try, capability, [*trial.requests, venue.book()])
                yield SmokeStep(
                    f"It does what {capability} claims", take, f"{trial.advice} Or stop claiming it.", False
                )

    def _try(self, capability: str, requests: list[Message]) -> None:
        self._referee = Referee(waivers=self._client.waivers, claims=frozenset({capability}))
        self._send(*requests)
