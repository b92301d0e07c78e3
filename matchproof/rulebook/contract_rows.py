"""Reading the [[contract]] rows of a rulebook.toml."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from matchproof.errors import MatchproofError
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show
from matchproof.rulebook.allocation import AllocationStep, first_of, is_by_time
from matchproof.rulebook.code import Code
from matchproof.rulebook.contracts import NUMBER_BLANK, ROOM_BELOW, Aim, Blame, Change, Contract, Hours, Icebergs, Split
from matchproof.rulebook.document import Document, Place
from matchproof.rulebook.house_rules import Rule
from matchproof.rulebook.step_lists import load_function, read_steps

USUAL_DAY = "2025-06-02"  # a Monday
LEAST_TICKS_BELOW = 400  # included scenarios are written in quarters, from 100 down to zero
_REQUIRED = ("name", "title", "capability", "tick", "allocation")
_FOR_NAMED_CONTRACTS = ("change", "split", "own_numbers", "tenor", "months", "settings", "variations", "served")
_CORE_FIELDS = {"op", "id", "symbol", "side", "price", "quantity"}


def _round_price(tick: Decimal) -> Decimal:
    """A power of ten, so that prices either side of it differ in their number of digits."""
    power = Decimal(100)
    while power < tick * LEAST_TICKS_BELOW:
        power *= 10
    return EXACT.multiply(EXACT.divide_int(power, tick) + bool(EXACT.remainder(power, tick)), tick)


def _aims(steps: tuple[AllocationStep, ...], clause: str) -> Iterator[tuple[str, Aim]]:
    def clauses_of(*chosen: AllocationStep) -> tuple[str, ...]:
        return tuple(dict.fromkeys(step.clause or clause for step in chosen))

    checked = [step for step in steps if step.kind != "unchecked"]
    if not checked:
        return
    all_clauses = tuple(dict.fromkeys([*([clause] if clause else []), *clauses_of(*checked)]))
    yield "allocation", Aim(all_clauses, ("sweep", "time priority" if is_by_time(steps) else "shares"))
    if not is_by_time(steps):
        yield "deep-books", Aim(all_clauses, ("deep book",))
    if top := first_of("top", steps):
        yield "priority", Aim(clauses_of(top), ("priority order", "cap") if top.cap else ("priority order",))
    if (makers := first_of("makers", steps)) and makers.share:
        yield "market-makers", Aim(clauses_of(makers), ("market maker",))


class Row:
    """One contract's keys, over those of [every_contract]."""

    def __init__(self, document: Document, at: int) -> None:
        self._document, self._at = document, at
        self._own, shared = document.data["contract"][at], document.data.get("every_contract", {})
        self.data: Message = shared | self._own
        for table in self.data.keys() & {"blame", "rules"}:
            self.data[table] = shared.get(table, {}) | self._own.get(table, {})
        for key in _REQUIRED:
            if key not in self.data:
                raise document.error(("contract", at), f"this contract needs {'an' if key[0] == 'a' else 'a'} {key}.")

    def place(self, key: str, *within: str | int) -> Place:
        is_own = key in self._own and (key != "rules" or not within or within[0] in self._own[key])
        return ("contract", self._at, key, *within) if is_own else ("every_contract", key, *within)

    @property
    def rules(self) -> list[tuple[str, Message]]:
        return list(self.data.get("rules", {}).items())

    def error(self, key: str, cause: str) -> MatchproofError:
        return self._document.error(self.place(key), cause)

    def named_clauses(self) -> Iterator[tuple[Place, str]]:
        """Each clause that the row names, with its place."""
        data = self.data
        if "clause" in data:
            yield self.place("clause"), data["clause"]
        for at, step in enumerate(data["allocation"]):
            if "clause" in step:
                yield self.place("allocation", at, "clause"), step["clause"]
        yield from ((self.place("rules", name), rule["clause"]) for name, rule in self.rules)
        lists = [("blame", each) for each in data.get("blame", {}).values()]
        lists += [("aims", aim["clauses"]) for aim in data.get("aims", {}).values()]
        lists += [("change", each) for change in data.get("change", ()) for each in change.get("blame", {}).values()]
        yield from ((self.place(key), clause) for key, clauses in lists for clause in clauses)

    @property
    def needs_a_clause(self) -> bool:
        """Whether a wrong share would otherwise have no clause to break."""
        unnamed = (step for step in self.data["allocation"] if "clause" not in step and step["step"] != "unchecked")
        return not self.data.keys() & {"clause", "aims"} and any(unnamed)

    def _read(self, key: str, reader: Callable[[Any], Any], default: Any = None) -> Any:
        if key not in self.data and default is None:
            return None
        try:
            return reader(self.data.get(key, default))
        except (ValueError, LookupError, OSError) as error:
            raise self.error(key, f"{key} cannot be read: {error.args[0]}.") from None

    def _check(self, tick: Decimal, price: Decimal, steps: tuple[AllocationStep, ...]) -> None:
        data = self.data
        if not data.get("by_name"):
            for key in [*_FOR_NAMED_CONTRACTS, "odd_lots"]:
                if key in data:
                    raise self.error(key, f"{key} needs by_name = true: a reset has no way to tell an engine of it.")
            if data.get("icebergs", "plain") != "plain":
                raise self.error("icebergs", "only a contract with by_name = true can have another rule on icebergs.")
        elif "rules" in data:
            raise self.error("rules", "a contract with by_name = true has no rules: a reset does not spell it out.")
        if data.get("odd_lots") == "open":
            kinds = [step.kind for step in steps]
            if kinds != [kind for kind in ("top", "makers") if kind in kinds] + ["passes"]:
                raise self.error("odd_lots", "odd lots can be open only for top, makers and passes, in that order.")
        if EXACT.remainder(price, tick) or price < tick * ROOM_BELOW:
            raise self.error("price", f"price should be on the tick of {show(tick)}, and {ROOM_BELOW} ticks or more.")
        for name in sorted(data.get("order_fields", {}).keys() & _CORE_FIELDS):
            raise self.error("order_fields", f"{name} is set by each order, so it cannot be among the order_fields.")
        for name, pattern in data.get("order_fields", {}).items():
            if "{" in NUMBER_BLANK.sub("", str(pattern)):
                raise self.error("order_fields", f"the only blanks in {name} are {{number}} and {{number:8}}.")
        if data["title"] != " ".join(data["title"].split()) or data["title"].endswith("."):
            raise self.error("title", "a title is typed in steps, so it has no doubled spaces and no full stop.")

    def _changes(self, lot: Decimal, blame: Blame) -> Iterator[Change]:
        for at, change in enumerate(self.data.get("change", ())):
            first_day = {environment: date.fromisoformat(day) for environment, day in change["from"].items()}
            steps = read_steps(self._document, self.place("change", at, "allocation"), change["allocation"], lot)
            yield Change(first_day, steps, replace(blame, **_tuples(change.get("blame", {}))))

    def contract(self, rulebook: str, code: Code, usual_clause: str) -> Contract:
        data, document = self.data, self._document
        tick, lot = Decimal(data["tick"]), Decimal(show(Decimal(data.get("lot", 1)).normalize(EXACT)))
        price = Decimal(data["price"]) if "price" in data else _round_price(tick)
        steps = read_steps(document, self.place("allocation"), data["allocation"], lot)
        self._check(tick, price, steps)
        clause = data.get("clause", usual_clause if self.needs_a_clause else "")
        aims = {name: Aim(**_tuples(aim)) for name, aim in data.get("aims", {}).items()} or dict(_aims(steps, clause))
        own = aims["allocation"].clauses[:1] if "allocation" in aims and not data.get("by_name") else ()
        blame = replace(Blame(shares=own), **_tuples(data.get("blame", {})))
        functions = {
            step.function: load_function(document, self.place("allocation", at), step.function, code, step is steps[-1])
            for at, step in enumerate(steps)
            if step.function
        }
        return Contract(
            name=data["name"],
            title=data["title"],
            rulebook=rulebook,
            capability=data["capability"],
            family=data.get("family") or data["name"],
            kind=data.get("kind", "future"),
            tick=tick,
            lot=lot,
            price=price,
            usual_day=self._read("day", date.fromisoformat, USUAL_DAY),
            allocation=steps,
            blame=blame,
            aims=aims,
            by_name=data.get("by_name", False),
            odd_lots_are_open=data.get("odd_lots") == "open",
            top_in_empty_side_is_open=data.get("top_in_empty_side") == "open",
            top_outlasts_better_price=data.get("top_under_better_price") == "keeps",
            top_below_minimum_is_open=data.get("top_below_minimum") == "open",
            market_makers=data.get("market_makers", first_of("makers", steps) is not None),
            icebergs=Icebergs(data.get("icebergs", "plain")),
            tenor=data.get("tenor"),
            split=self._read("split", _split),
            hours=self._read("hours", _hours),
            changes=self._read("change", lambda _: tuple(self._changes(lot, blame)), ()),
            other_days=self._read("other_days", lambda days: tuple(map(date.fromisoformat, days)), ()),
            rules={name: Rule(rule["clause"], rule.get("is", "")) for name, rule in self.rules},
            field_patterns=data.get("order_fields", {}),
            functions=functions,
            **_tuples({key: data[key] for key in data.keys() & _LISTS}),
        )


_LISTS = {"settings", "own_numbers", "months", "variations", "served"}


def _tuples(lists: Message) -> Message:
    return {name: tuple(items) for name, items in lists.items()}


def _split(data: Message) -> Split:
    bands = ((range(each["tenors"][0], each["tenors"][1] + 1), each["size"]) for each in data["minimums"])
    return Split(date.fromisoformat(data["from"]), {tenor: size for tenors, size in bands for tenor in tenors})


def _hours(data: Message) -> Hours:
    def by_day(key: str) -> dict[date, time]:
        return {moment.date(): moment.time() for moment in map(datetime.fromisoformat, data.get(key, ()))}

    pause = (time.fromisoformat(data["pause"][edge]) for edge in ("from", "until"))
    return Hours(ZoneInfo(data["zone"]), next(pause), next(pause), by_day("early_closes"), by_day("late_opens"))
