"""Coinbase Exchange's full channel, a message on each line. It shows the arriving order too."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from matchproof.audit import reasons
from matchproof.audit.feeds.book import BUY, SELL, Book, Name
from matchproof.audit.feeds.judge import Judge
from matchproof.audit.feeds.turns import Fill, Trade
from matchproof.audit.findings import Finding, Tally
from matchproof.audit.options import AuditOptions
from matchproof.audit.ordering import Ordering, time_in_words
from matchproof.inputs import Lines
from matchproof.inputs.json_rows import object_in
from matchproof.protocol.values import show

KINDS = ("received", "open", "match", "change", "done")
_SIDES = {"buy": BUY, "sell": SELL}
MOST_DIGITS, LONGEST_EVENT = 13, 200_000  # on each side of the point, so that sums are exact; messages
Message = dict[str, Any]


@lru_cache(maxsize=2**14)
def _decimal(text: str) -> Decimal:
    number = Decimal(text)
    if not number.is_finite() or number < 0 or number >= 10**MOST_DIGITS or number != round(number, MOST_DIGITS):
        raise ArithmeticError
    return number if len(text) <= 2 * MOST_DIGITS and "e" not in text.lower() else Decimal(f"{number.normalize():f}")


def _number(message: Message, name: str) -> Decimal:
    try:
        return _decimal(message[name])
    except (ArithmeticError, TypeError, ValueError):
        limit = f"a number from 0 up, with at most {MOST_DIGITS} digits on each side of the point"
        raise ValueError(f"{name} is {str(message[name])[:40]!r}, which is not {limit}") from None


def _sequence(message: Message) -> int:
    text = message["sequence"]
    return int(text) if type(text) is str and text.isdecimal() and len(text) < 20 else int(_number(message, "sequence"))


def _side(message: Message) -> int:
    if message["side"] not in _SIDES:
        raise ValueError("side is neither buy nor sell")
    return _SIDES[message["side"]]


@dataclass
class _Product:
    book: Book
    sequence: int = 0
    arriving: Message = field(default_factory=dict)  # the latest order to be received or amended
    trade: Trade | None = None
    taker: Name = ""
    after: list[tuple[int, Message]] = field(default_factory=list)  # what came with the trade's matches
    crossing: Finding | None = None  # the first order to rest across another; in an auction that is no fault
    is_in_auction: bool = False


class _Reader:
    def __init__(self, options: AuditOptions, tally: Tally) -> None:
        self._options, self._tally, self._judge = options, tally, Judge(options, tally, show)
        self._products: dict[str, _Product] = {}
        self._snapshot: Message | None = None  # one that names no product is of the next to be named

    def _product(self, message: Message) -> _Product:
        name = message.get("product_id", "")
        if name not in self._products:
            self._products[name] = _Product(self._judge.new_book(str(name)))
        return self._products[name]

    def read(self, line: int, message: Message) -> None:
        kind = message.get("type")
        if kind not in KINDS:
            self._other(line, message)
            return
        product = self._product(message)
        if self._snapshot is not None:
            self._take_snapshot(product, self._snapshot)
        if "sequence" in message:
            if (sequence := _sequence(message)) <= product.sequence:
                self._tally.pass_over("messages that came twice, late, or before the snapshot", line)
                return
            if product.sequence and sequence > product.sequence + 1 and not self._options.ignore_gaps:
                self._lose_track(product, line)
            product.sequence = sequence
        if kind == "match":
            self._match(product, line, message)
        elif product.trade and kind in ("done", "change") and self._is_within_trade(product, message):
            product.after.append((line, message))
        else:
            self._end_trade(product)
            self._apply(product, line, message)

    def _other(self, line: int, message: Message) -> None:
        if isinstance(message.get("bids"), list) and all(len(each) == 3 for each in message["bids"]):
            self._snapshot = message
            if "product_id" in message:
                self._take_snapshot(self._product(message), message)
        elif message.get("type") == "auction":
            self._product(message).is_in_auction = True
        else:
            self._tally.pass_over("messages that are not about the book", line)

    def _take_snapshot(self, product: _Product, snapshot: Message) -> None:
        self._end_trade(product)
        product.book.clear()
        for side, name in ((BUY, "bids"), (SELL, "asks")):
            for price, size, order in snapshot.get(name, ()):
                entry = {"price": price, "size": size}
                product.book.add(order, side, _number(entry, "price"), _number(entry, "size"))
        product.sequence, self._snapshot = _sequence({"sequence": "0"} | snapshot), None

    def _lose_track(self, product: _Product, line: int) -> None:
        if product.trade:
            product.trade.excuse = reasons.GAP
        self._end_trade(product)
        product.book.clear(reasons.GAP)
        product.arriving, product.crossing = {}, None
        self._tally.pass_over("gaps in the sequence, after which the book starts again", line)

    @staticmethod
    def _is_within_trade(product: _Product, message: Message) -> bool:
        is_own = message["order_id"] == product.taker or message.get("reason") == "modify_order"
        return not is_own and len(product.after) < LONGEST_EVENT

    def _match(self, product: _Product, line: int, message: Message) -> None:
        taker, fill = message["taker_order_id"], message["maker_order_id"]
        if product.trade is None or taker != product.taker or len(product.trade.fills) > LONGEST_EVENT:
            self._end_trade(product)
            product.trade = Trade(partial(time_in_words, message.get("time", "")), prices_are_sure=True)
            product.taker = taker
            is_auction = taker in product.book.orders and taker != product.arriving.get("order_id")
            product.trade.excuse = reasons.AUCTION * is_auction
            product.is_in_auction &= is_auction
            self._settle_crossing(product, is_auction)
        product.trade.fills.append(Fill(line, fill, _number(message, "price"), _number(message, "size")))

    def _end_trade(self, product: _Product) -> None:
        if (trade := product.trade) is None:
            return
        book, after, arriving = product.book, product.after, product.arriving
        product.trade, product.after = None, []
        trade.withdrawn = {each["order_id"] for _, each in after if each.get("reason") == "canceled"}
        if arriving.get("order_id") == product.taker:
            trade.limit = _number(arriving, "price") if arriving.get("price") else None
            trade.most = _number(arriving, "size") if arriving.get("size") else None
        self._judge.trade(book, trade)
        if taker := book.orders.get(product.taker):
            book.reduce(taker, sum(each.lots for each in trade.fills))
        for line, message in after:
            self._apply(product, line, message)

    def _apply(self, product: _Product, line: int, message: Message) -> None:
        kind, book, name = message["type"], product.book, message["order_id"]
        if kind == "received":
            product.arriving = message
        elif kind == "open":
            order = book.add(name, _side(message), _number(message, "price"), _number(message, "remaining_size"))
            facing = book.ranks[-order.side]
            if facing and facing[-1] + order.rank >= 0 and product.crossing is None:
                product.crossing = self._judge.missed(order, line, time_in_words(message.get("time", "")))
            product.arriving = {}
        elif (resting := book.orders.get(name)) is None:
            return
        elif kind == "done":
            book.remove(resting)
        elif message.get("new_size") is not None:
            lots, was = _number(message, "new_size"), resting.rank * resting.side
            price = _number(message, "new_price") if message.get("new_price") else was
            if lots and (price != was or lots > resting.remaining):
                book.add(name, resting.side, price, lots)
                product.arriving = {"order_id": name, "price": show(price), "size": show(lots)}
            else:
                book.reduce(resting, resting.remaining - lots)

    def _settle_crossing(self, product: _Product, is_auction: bool) -> None:
        if product.crossing is not None and not is_auction:
            self._tally.add_checked([product.crossing])
        product.crossing = None

    def finish(self) -> None:
        for product in self._products.values():
            self._end_trade(product)
            self._settle_crossing(product, product.is_in_auction)
        self._judge.finish()


def audit_coinbase(lines: Lines, options: AuditOptions, tally: Tally, on_block: Callable[[], None]) -> None:
    reader, line, ordering = _Reader(options, tally), 0, Ordering(lines)
    try:
        for block in lines.blocks():
            for text in block:
                line += 1
                if text.strip(" \t[],"):
                    message = object_in(lines, line, text)
                    if ordering.is_unsettled:
                        ordering.note_time(str(message.get("time", "")))
                    reader.read(line, message)
            on_block()
        ordering.check()
        reader.finish()
    except KeyError as error:
        raise lines.error(line, f"{error.args[0]} is missing from this message, or from one just before.") from None
    except ValueError as error:
        raise lines.error(line, f"{str(error)[:200]}.") from None
    except (TypeError, AttributeError):
        raise lines.error(line, "a field is not text, as those of Coinbase's messages are.") from None
