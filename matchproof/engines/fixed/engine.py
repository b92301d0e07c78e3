"""The wrapper that makes a fixed environment look like an engine that can be reset."""

import secrets
import sys
from collections.abc import Callable, Iterable
from itertools import count

from matchproof.engines.client import Client
from matchproof.engines.fixed.market import Market
from matchproof.engines.fixed.matching import NOTES, markets_for, out_of_reach
from matchproof.errors import EngineError, MatchproofError, SettingNeeded, Unsupported
from matchproof.protocol import feed, reports
from matchproof.protocol.codec import excerpt
from matchproof.protocol.engine import PROTOCOL_VERSION, Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.placed import Placed
from matchproof.protocol.values import read_quantity
from matchproof.rulebook.capabilities import needed_for
from matchproof.rulebook.figures import CONFIGURABLE
from matchproof.text import printable

LONGEST_ID = 20
TRIES_TO_CLEAR = 5
_SIDES = ("bids", "offers")
_OWN_BOOK = "The suite needs books of its own, and cancels no order that it did not enter in this run."


def _listed(names: Iterable[str]) -> str:
    return excerpt(", ".join(names), 300)


class FixedEnvironment:
    """One object lasts for a whole run, through restarts of the engine, so that no order is forgotten."""

    def __init__(self, client: Client, redact: Callable[[str], str] = str) -> None:
        self._client, self._redact = client, redact
        self._prefix = f"MP{secrets.token_hex(4).upper()}"  # an engine may remember ids from earlier runs
        self._stems = (f"{self._prefix}{number:05X}" for number in count())
        self._stem = next(self._stems)
        self._markets: dict[str, Market] = {}  # by the scenario's symbol
        self._ids: dict[str, str] = {}  # the engine's id for each of the scenario's
        self._names: dict[str, str] = {}  # and the reverse
        self._entered: dict[str, Market] = {}  # every order since the last clean book, by the engine's id
        self._unanswered: set[str] = set()  # those that may rest, though no reply has said so
        self._hidden: set[str] = set()  # no book would show one of these left behind, so each is cancelled
        self._refused: dict[str, str] = {}  # those whose cancel was refused while they seemed to rest, with the reason
        self._notes: Message | None = None
        self._started = False
        self._warned = ""

    def handle(self, request: Message) -> Message:
        op = request["op"]
        try:
            if op == "hello":
                return self._hello()
            if op == "reset":
                return self._reset(request)
            if op == "book":
                return self._book(self._market(request))
            if op in ("submit", "revise", "cancel", "order"):
                return self._about_an_order(request)
            what = "clock cannot be moved" if op == "advance" else f"state cannot be set up for {op}"
            raise Unsupported(f"a fixed environment's {what}")
        except Unsupported as reason:
            return {"unsupported": str(reason)}

    def _hello(self) -> Message:
        greeting = self._client.greeting
        for venue in () if self._started else self._client.venues:
            try:
                shown = self._on_show(venue.symbol)
            except (EngineError, Unsupported) as error:
                raise MatchproofError(f"Cannot see whether the book of {venue.symbol} is empty. {error}") from None
            if shown:
                raise self._not_ours(venue.symbol, shown[0], "Nothing was entered.")
        self._started = True
        claims = sorted(self._client.claims - {CONFIGURABLE})  # without a reset, it can be given nothing
        return {
            "protocol": PROTOCOL_VERSION,
            "name": greeting.name,
            "version": greeting.version,
            "capabilities": claims,
        }

    def _on_show(self, symbol: str) -> list[Message]:
        book = self._client.ask({"op": "book", "symbol": symbol})
        return [entry for side in _SIDES for entry in book[side] if read_quantity(entry["quantity"])]

    @staticmethod
    def _not_ours(symbol: str, entry: Message, outcome: str = "There can be no verdict.") -> MatchproofError:
        order = f"{entry['quantity']} lots at {entry['price']}" + (f", id {entry['id']}" if "id" in entry else "")
        return MatchproofError(f"The book of {symbol} holds someone else's order ({order}). {_OWN_BOOK} {outcome}")

    def _is_foreign(self, order_id: str | None) -> bool:
        return order_id is not None and not order_id.startswith(self._prefix)

    def _reset(self, request: Message) -> Message:
        markets = markets_for(request, self._client.venues)
        self._cancel_resting()
        for market in markets.values():
            self._expect_empty(market.real.symbol)
        if NOTES in request and request[NOTES] is self._notes:  # a scenario played again, perhaps at higher prices
            for symbol in markets.keys() & self._markets.keys():
                markets[symbol].prices = self._markets[symbol].prices
        self._notes = request.get(NOTES)
        self._markets, self._ids, self._names, self._stem = markets, {}, {}, next(self._stems)
        return {"events": []}

    def _cancel(self, order_id: str) -> None:
        """After a refusal only the book can tell whether the order has gone."""
        refusals = Outcome.of(self._client.ask({"op": "cancel", "id": order_id})["events"]).rejected
        order = self._entered[order_id].orders.pop(order_id, None)
        if order_id not in refusals:
            self._refused.pop(order_id, None)
        elif order is not None and order.remaining > 0:
            self._refused[order_id] = refusals[order_id]
        self._unanswered.discard(order_id)
        self._hidden.discard(order_id)

    def _resting(self) -> list[str]:
        def may_rest(order_id: str, market: Market) -> bool:
            is_in_doubt = order_id in self._unanswered or order_id in self._hidden or order_id in self._refused
            return is_in_doubt or (order_id in market.orders and market.orders[order_id].remaining > 0)

        return [order_id for order_id, market in self._entered.items() if may_rest(order_id, market)]

    def _cancel_resting(self) -> None:
        for order_id in reversed(self._resting()):  # newest first, so that no cancel uncovers a split
            self._cancel(order_id)

    def _expect_empty(self, symbol: str) -> None:
        ours = [order_id for order_id, market in self._entered.items() if market.real.symbol == symbol]
        if shown := self._on_show(symbol):  # the engine's events may have misled us about what rests
            for order_id in ours:
                self._cancel(order_id)
            shown = self._on_show(symbol)
        for entry in shown:
            if self._is_foreign(entry.get("id")):
                raise self._not_ours(symbol, entry)
        named = {entry.get("id") for entry in shown}
        if refused := [each for each in ours if each in self._refused and not named.isdisjoint({each, None})]:
            raise MatchproofError(
                f"The engine refused to cancel the suite's own {_listed(refused)} "
                f"({excerpt(self._refused[refused[0]], 200)}), and the book of {symbol} is not empty. "
                "There can be no verdict. Over FIX, a field that the gateway wants on a cancel is cancel.TAG."
            )
        if stuck := [entry["id"] for entry in shown if "id" in entry]:
            raise EngineError(f"The book of {symbol} still shows {_listed(stuck)}, which the suite has cancelled.")
        if shown:
            raise self._not_ours(symbol, shown[0], "Or else the engine shows volume that was cancelled.")
        for order_id in ours:
            del self._entered[order_id]
            self._refused.pop(order_id, None)

    def _market(self, request: Message) -> Market:
        if request["symbol"] not in self._markets:
            raise Unsupported("a fixed environment is sent nothing for a symbol that is not configured")
        return self._markets[request["symbol"]]

    def _id_for(self, name: str) -> str:
        """Ids sort as their names do: if they sorted by time, an engine that queues by id would pass."""
        if name not in self._ids:
            self._ids[name] = self._stem + name if len(self._stem + name) <= LONGEST_ID else next(self._stems)
            self._names[self._ids[name]] = name
        return self._ids[name]

    def _about_an_order(self, request: Message) -> Message:
        op, order_id = request["op"], self._id_for(request["id"])
        market = self._market(request) if op == "submit" else self._entered.get(order_id)
        sent = request | {"id": order_id}
        if market is None or op in ("cancel", "order"):
            return self._followed(sent, self._client.ask(sent, may_refuse=True), market)
        market.check_terms(request)
        for reason in out_of_reach(sorted(needed_for(request))).values():
            raise Unsupported(reason)
        if "price" in request:
            sent["price"] = market.prices.real(request["price"])
        as_written = request | {"id": order_id}
        before = market.orders.get(order_id)
        order = Placed.entered_by(as_written) if op == "submit" else before and before.changed_by(request)
        if order is not None and (op == "submit" or (before and before.remaining > 0)):
            market.check_arrival(order)
            market.note_priority(order_id, order, request)
        if op == "submit":
            sent["symbol"] = market.real.symbol
            self._entered[order_id] = market
            self._unanswered.add(order_id)  # before it is sent: no reply may come
        try:
            reply = self._client.ask(sent, may_refuse=True)
        except Unsupported:
            self._unanswered.discard(order_id)
            raise
        except SettingNeeded as error:
            if not error.stop.was_taken:
                self._unanswered.discard(order_id)
            raise
        if "events" in reply:
            self._unanswered.discard(order_id)
        if request.get("hidden"):
            self._hidden.add(order_id)
        return self._followed(as_written, reply, market)

    def _followed(self, request: Message, reply: Message, market: Market | None) -> Message:
        """Note what a reply did to our orders, and put it in the scenario's terms."""
        if "reports" in reply and reports.CAPABILITY in self._client.claims:
            reply = reply | {"reports": list(map(self._report, reply["reports"]))}
        if "events" not in reply or "error" in reply:
            return reply
        for each in self._markets.values():
            each.orders.follow(request if each is market else {"op": "other"}, reply["events"], {})
        told = reply | {"events": [self._event(each, market) for each in reply["events"]]}
        has_feed = feed.CAPABILITY in self._client.claims and "depth" in reply
        return told | {"depth": self._depth(reply["depth"])} if has_feed else told

    def _report(self, report: Message) -> Message:
        """Its prices stay the real ones: they are only compared with each other."""
        market, told = self._entered.get(report["id"]), report | {"id": self._names.get(report["id"], report["id"])}
        return told | {"symbol": market.wanted.symbol} if market and told.get("symbol") == market.real.symbol else told

    def _depth(self, entries: list[Message]) -> list[Message]:
        """The feed may also tell of markets that the scenario does not use."""
        markets = {market.real.symbol: market for market in self._markets.values()}
        return [
            entry | {"symbol": market.wanted.symbol, "price": market.prices.as_written(entry["price"])}
            for entry in entries
            if (market := markets.get(entry["symbol"]))
        ]

    def _event(self, event: Message, market: Market | None) -> Message:
        ids = {field: event[field] for field in ("id", "buy", "sell") if isinstance(event.get(field), str)}
        told = event | {field: self._names.get(order_id, order_id) for field, order_id in ids.items()}
        if event["event"] != "trade":
            return told
        for order_id in (event["buy"], event["sell"]):
            if self._is_foreign(order_id):
                raise MatchproofError(f"An order traded with someone else's ({order_id}). {_OWN_BOOK}")
        if market is not None:
            told["price"] = market.prices.as_written(event["price"])
            if event.get("symbol") == market.real.symbol:
                told["symbol"] = market.wanted.symbol
        return told

    def _book(self, market: Market) -> Message:
        reply = self._client.ask({"op": "book", "symbol": market.real.symbol})
        return reply | {side: [self._entry(each, market) for each in reply[side]] for side in _SIDES}

    def _entry(self, entry: Message, market: Market) -> Message:
        if self._is_foreign(entry.get("id")):
            raise self._not_ours(market.real.symbol, entry)
        name = {"id": self._names.get(entry["id"], entry["id"])} if "id" in entry else {}
        price = market.prices.as_written(entry["price"])
        market.check_shown(price)
        return entry | name | {"price": price}

    def _take_all_back(self, tries: int) -> None:
        try:
            self._cancel_resting()
            for symbol in dict.fromkeys(market.real.symbol for market in self._entered.values()):
                self._expect_empty(symbol)
        except SettingNeeded as error:  # a report that was still on its way must not leave the other orders resting
            if not error.stop.was_taken or tries == 1:
                raise
            self._take_all_back(tries - 1)

    def close(self) -> None:
        """Take back every order. After an error or Ctrl-C the client connects again to do so."""
        problem = "It was interrupted."
        try:
            self._take_all_back(TRIES_TO_CLEAR)
            problem = ""
        except (EngineError, MatchproofError, Unsupported) as error:
            problem = str(error).partition("\n")[0]
        finally:
            self._client.close()
            if problem:
                self._warn(problem)

    def _warn(self, problem: str) -> None:
        left = f" These may still rest: {_listed(self._resting())}." if self._resting() else ""
        warning = f"Warning: the suite could not leave the books empty. {problem}{left} Its ids start {self._prefix}."
        if warning != self._warned:
            self._warned = warning
            print(printable(self._redact(warning)), file=sys.stderr)
