"""Holding each fill of a feed to the rules. Every fill is counted once: checked, or else unverifiable."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from matchproof.audit import reasons
from matchproof.audit.feeds.book import SIDE_NAMES, Book, Name, Number, Order
from matchproof.audit.feeds.fitting import Fit
from matchproof.audit.feeds.sharing import Mirror
from matchproof.audit.feeds.turns import Fill, Trade, overtaking
from matchproof.audit.findings import Finding, Tally
from matchproof.audit.options import EVERY_SYMBOL, AuditOptions, day_for
from matchproof.audit.scenarios import against_resting
from matchproof.audit.wording import finding_of
from matchproof.protocol.values import show
from matchproof.referee import Breach
from matchproof.rulebook.allocation import first_of
from matchproof.rulebook.figures import Figures, figures_for
from matchproof.rulebook.library import shelf

MOST_FITTED = 10  # symbols
Got = dict[Order, Number]


@dataclass
class _Market:
    figures: Figures | None  # None for a symbol that has no contract
    mirror: Mirror | None = None
    fit: Fit | None = None
    # With no contract named, fills out of turn are findings only once it is clear that the market does not share.
    held: list[Finding] = field(default_factory=list)
    held_count: int = 0
    first_held: int = 0


class Judge:
    def __init__(self, options: AuditOptions, tally: Tally, show_price: Callable[[Number], str]) -> None:
        self._is_assumed = not options.contracts
        self._options = replace(options, contracts=options.contracts or {EVERY_SYMBOL: shelf().by_time.name})
        self.tally, self._show_price = tally, show_price
        self._markets: dict[Book, _Market] = {}
        self._fitted = 0
        tally.unit = "fills of resting orders"

    def new_book(self, symbol: str, orders: dict[Name, Order] | None = None) -> Book:
        book, options = Book(symbol, self._show_price, {} if orders is None else orders), self._options
        book.is_whole = not options.partial
        instrument = options.instrument(symbol)
        figures = figures_for(instrument, day_for(instrument, options.day), options.environment) if instrument else None
        market = self._markets[book] = _Market(figures)
        if figures and not figures.by_time:
            self._mirror(book, market, figures)
        return book

    def _mirror(self, book: Book, market: _Market, figures: Figures) -> None:
        book.watcher = market.mirror = Mirror(book, figures)
        self._fitted += 1
        market.fit = Fit(figures) if self._fitted <= MOST_FITTED else None

    def trade(self, book: Book, trade: Trade) -> None:
        """Judge its fills, and take them off the book."""
        market, tally = self._markets[book], self.tally
        got: Got = {}
        verdicts: dict[Order, Finding | str] = {}
        fills: list[tuple[Fill, Order]] = []
        excuse = trade.excuse or reasons.NO_CONTRACT * (market.figures is None)
        for fill in trade.fills:
            if (order := book.orders.get(fill.id)) is None or order.book is not book:
                is_reserve = fill.id in trade.spent
                book.is_whole &= is_reserve
                trade.shares_excuse = why = reasons.RESERVE if is_reserve else book.unknown_because or reasons.OLDER
                tally.cannot_judge(excuse or why, fill.line, trades=True)
                continue
            if fills and order.side != fills[0][1].side:
                excuse = excuse or reasons.AUCTION
            fills.append((fill, order))
            got[order] = got.get(order, 0) + fill.lots
            if got[order] > order.remaining and trade.has_reserves:
                trade.shares_excuse = verdicts[order] = reasons.RESERVE
        if got and not excuse:
            verdicts |= self._verdicts(book, market, trade, fills, got)
        findings = []
        for fill, order in fills:
            if isinstance(verdict := excuse or verdicts.get(order, ""), str) and verdict:
                tally.cannot_judge(verdict, fill.line, trades=True)
            elif isinstance(verdict, Finding) and verdict.line == fill.line:
                findings.append(verdict)
            else:
                tally.checked += 1
                tally.trades_checked = True
        drawn = [each for each in findings if tally.will_draw(each.line, len(market.held))]
        named = [*(book.orders[name] for each in drawn for name in each.orders if name in book.orders), *got]
        before = book.ladder(named) if drawn else []
        self._take(book, market, trade, got)
        for finding in findings:
            finding.time, finding.symbol = trade.time(), book.symbol
            finding.before, finding.after = (before, book.ladder(named)) if finding in drawn else ([], [])
            self._record(market, finding)
        if market.fit and market.fit.is_done and market.figures and market.figures.by_time:
            book.watcher = market.mirror = None

    def _take(self, book: Book, market: _Market, trade: Trade, got: Got) -> None:
        for order, lots in got.items():
            if order.id in trade.unchanged:
                if lots >= order.remaining:  # it may have refilled to the same size
                    book.doubt(order)
                continue
            if market.mirror:
                market.mirror.note_fill(order, lots)
            book.reduce(order, lots)

    def _verdicts(
        self, book: Book, market: _Market, trade: Trade, fills: list[tuple[Fill, Order]], got: Got
    ) -> dict[Order, Finding | str]:
        """For each order whose fill is not plainly right: the finding, or why there is none."""
        assert market.figures is not None
        verdicts: dict[Order, Finding | str] = {}
        passed = overtaking(book, got, trade, market.figures.by_time)
        for fill, order in reversed(fills):
            if fill.price * order.side != order.rank:
                is_sure = trade.prices_are_sure and order.id not in trade.withdrawn
                verdicts[order] = self._at_a_wrong_price(fill, order) if is_sure else reasons.OTHER_PRICE
            elif isinstance(ahead := passed.get(order), Order):
                verdicts[order] = self._out_of_turn(fill, order, ahead)
            elif finding := self._beyond_its_terms(trade, fill, order, got):
                verdicts[order] = finding
            elif ahead:
                verdicts[order] = ahead
        if verdicts and self._is_assumed and market.mirror is None and market.fit is None:
            is_out_of_turn = any(
                isinstance(each, Finding) and each.clauses == ("FND-time",) for each in verdicts.values()
            )
            if is_out_of_turn and self._fitted < MOST_FITTED:
                self._mirror(book, market, market.figures)
        if market.mirror:
            for rank in {order.rank for order in got}:
                at_price = {order: lots for order, lots in got.items() if order.rank == rank}
                is_odd = any(verdicts.get(order) in (reasons.OTHER_PRICE, reasons.PREVENTED) for order in at_price)
                first = next(fill for fill, order in fills if order.rank == rank)
                if not is_odd and (verdict := self._shares(book, market, trade, at_price, first)):
                    verdicts = dict.fromkeys(at_price, verdict) | verdicts
        return verdicts

    def _shares(self, book: Book, market: _Market, trade: Trade, got: Got, first: Fill) -> Finding | str:
        assert market.mirror is not None and market.figures is not None
        if (contest := market.mirror.contest(got)) is None:
            return ""
        order, figures = next(iter(got)), market.figures
        queue = book.queues[order.side][order.rank]
        doubt = trade.shares_excuse or reasons.PREVENTED * any(name in queue for name in trade.withdrawn)
        if market.fit and not (market.fit.is_done or doubt):
            market.fit.observe(*contest, market.mirror.tops(contest[0], got))
        if figures.by_time or trade.shares_excuse:
            return "" if figures.by_time else trade.shares_excuse
        try:
            return "" if market.mirror.is_judged(*contest) else reasons.OPEN_SHARES
        except Breach as breach:
            doubt = doubt or reasons.UNSEEN_SHARE * (not book.is_whole)
            is_anonymous = first_of("makers", figures.steps) or first_of("group", figures.steps)
            if doubt := doubt or reasons.ANONYMOUS * bool(is_anonymous):
                return doubt
            finding = finding_of(breach, {}, first.line, trade.fills[-1].line)
            finding.orders = [each.id for each in got]
            return finding

    def _out_of_turn(self, fill: Fill, order: Order, ahead: Order) -> Finding:
        is_by_time = ahead.rank == order.rank
        why = "was earlier at that price" if is_by_time else f"had the better price of {ahead.price}"
        message = f"Order {order.id} traded at {order.price}, though order {ahead.id} {why}."
        return self._finding("FND-time" if is_by_time else "FND-best-price", message, fill, [ahead, order])

    def _at_a_wrong_price(self, fill: Fill, order: Order) -> Finding:
        message = f"Order {order.id} traded at {self._show_price(fill.price)}, which is not its price."
        return self._finding("FND-trade-price", message, fill, [order])

    def _beyond_its_terms(self, trade: Trade, fill: Fill, order: Order, got: Got) -> Finding | None:
        if got[order] > order.remaining and not trade.has_reserves:
            message = f"Order {order.id} traded {show(got[order])}, but had only {show(order.remaining)}."
            return self._finding("FND-partial", message, fill, [order])
        if trade.limit is not None and order.rank < trade.limit * order.side:
            message = f"Order {order.id} traded at {order.price}, beyond the arriving limit of {show(trade.limit)}."
            return self._without_a_scenario("FND-limit", message, fill, order)
        if trade.most is not None and fill is trade.fills[-1] and sum(got.values()) > trade.most:
            message = f"An order for {show(trade.most)} traded {show(sum(got.values()))}."
            return self._without_a_scenario("FND-partial", message, fill, order)
        return None

    def _without_a_scenario(self, clause: str, message: str, fill: Fill, order: Order) -> Finding:
        finding = self._finding(clause, message, fill, [order])
        finding.expected, finding.requests = "no such fill", []
        return finding

    def missed(self, order: Order, line: int, time: str) -> Finding:
        """Of an order that has come to rest across another. The fill that was due counts as one."""
        book = order.book
        best = next(book.in_turn(-order.side))
        message = f"Order {order.id} came to rest at {order.price}, across order {best.id} at {best.price}."
        due = f"{best.id} {show(min(best.remaining, order.remaining))} at {best.price}"
        finding = Finding(line, line, ("FND-best-price",), message, due, "no trade", symbol=book.symbol, time=time)
        finding.orders = [order.id, best.id]
        finding.after = book.ladder([order, best]) if self.tally.will_draw(line) else []
        finding.before = [each for each in finding.after if each.side != SIDE_NAMES[order.side]]
        return finding

    def _finding(self, clause: str, message: str, fill: Fill, orders: list[Order]) -> Finding:
        """The first of the orders was due the fill, and the last got it."""
        due = orders[0]
        expected = f"{due.id} {show(min(fill.lots, due.remaining))} at {due.price}"
        actual = f"{fill.id} {show(fill.lots)} at {self._show_price(fill.price)}"
        finding = Finding(fill.line, fill.line, (clause,), message, expected, actual)
        finding.orders = [each.id for each in orders]
        if self.tally.will_save(fill.line):
            resting = [(str(each.id), each.price, show(each.remaining)) for each in orders]
            finding.requests = against_resting(SIDE_NAMES[due.side], resting, show(fill.lots))
        return finding

    def _record(self, market: _Market, finding: Finding) -> None:
        if not (self._is_assumed and market.fit and finding.clauses == ("FND-time",)):
            self.tally.add_checked([finding])
            return
        market.held_count, market.first_held = market.held_count + 1, market.first_held or finding.line
        if finding.line in self.tally.only if self.tally.only else len(market.held) < self.tally.most_findings:
            market.held.append(finding)

    def finish(self) -> None:
        tally = self.tally
        for book, market in self._markets.items():
            shares = market.fit is not None and market.fit.shows_sharing
            if market.fit and (shares or not self._is_assumed):
                tally.notes += market.fit.notes(book.symbol)
            if shares and market.held_count:
                tally.cannot_judge(reasons.SHARED, market.first_held, True, market.held_count)
                tally.broke_off(f"{book.symbol} does not trade by price and time. Name its contract")
            elif market.held_count:
                tally.add_checked(market.held, {"FND-time": market.held_count})
        if self._is_assumed:
            tally.notes.insert(0, "No --contract was given, so fills are held to price and time.")
