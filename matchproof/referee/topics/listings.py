"""The delivery months of the metals futures (MET-5.1), under each reading of when a month goes."""

from collections.abc import Mapping
from datetime import date, datetime
from functools import lru_cache

from matchproof.protocol.engine import Message
from matchproof.referee.model import Book
from matchproof.referee.topic import Handler, Topic
from matchproof.referee.topics.contract_tables import CYCLES, metal_of
from matchproof.referee.topics.sessions import LAST_SURE_DAY
from matchproof.referee.topics.timetable import NEW_YORK, has_timetable, trade_date
from matchproof.rulebook.term import Flaw
from matchproof.text import listed


@lru_cache(maxsize=512)
def _listed_from(metal: str, front: int, runs_on: bool) -> frozenset[str]:
    """Months are counted from January of year 0."""
    twice, five_times = CYCLES[metal]
    months = {each for each in range(front, front + 3) if runs_on or each // 12 == front // 12}
    months |= {each for each in range(front, front + 24) if each % 12 + 1 in twice}
    months |= {each for each in range(front, front + 60) if each % 12 + 1 in five_times}
    return frozenset(f"{each // 12}-{each % 12 + 1:02d}" for each in months)


@lru_cache(maxsize=512)
def possible_listings(contract: str, now: datetime) -> list[frozenset[str]]:
    def fronts(day: date) -> set[int]:
        month = day.year * 12 + day.month - 1
        return {month, month + (day.day > LAST_SURE_DAY)}

    possible = sorted(fronts(now.astimezone(NEW_YORK).date()) | fronts(trade_date(now)))
    return [_listed_from(metal_of(contract), front, runs_on) for front in possible for runs_on in (False, True)]


class Listings(Topic):
    @property
    def handlers(self) -> Mapping[str, Handler]:
        return {"listings": self._listings}

    @property
    def concerns_orders(self) -> bool:
        return any(has_timetable(each.contract) for each in self.bench.instruments.values())

    def _listed_under(self, book: Book) -> list[bool]:
        """Whether its month is listed under each reading. For a strategy, all its legs' months."""
        bench, contract = self.bench, book.figures.contract
        if not has_timetable(contract) or contract.kind == "option":
            return [True]
        instrument = bench.instruments[book]
        parts = [bench.instruments[bench.books[leg.symbol]] for leg in instrument.legs] or [instrument]
        months = {each.month for each in parts if each.month}
        return [months <= each for each in possible_listings(contract.name, bench.now)]

    def flaw_in(self, request: Message, book: Book) -> Flaw | None:
        if "listed-months-only" in self.bench.claims and not any(self._listed_under(book)):
            return Flaw(f"MET-5.1-{metal_of(book.figures.contract.name)}", "its month is not listed")
        return None

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        return not all(self._listed_under(book))

    def _listings(self, request: Message, reply: Message) -> None:
        contract, got = request["contract"], sorted(reply["months"])
        possible = possible_listings(contract, self.bench.now)
        if got not in map(sorted, possible):
            nearest = min(possible, key=lambda each: len(each ^ set(got)))
            wrong = {"missing": sorted(nearest - set(got)), "extra": sorted(set(got) - nearest)}
            faults = "; ".join(f"{word} {listed(months)}" for word, months in wrong.items() if months) or "one repeats"
            message = f"The months of {contract} for {trade_date(self.bench.now)} differ: {faults}."
            self.bench.fault(None, f"MET-5.1-{metal_of(contract)}", message)
        self.bench.reached["listed months"] += 1
