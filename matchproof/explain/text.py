"""An explanation as the terminal shows it."""

import textwrap
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from matchproof.explain.explanation import Data
from matchproof.explain.notes import in_words
from matchproof.protocol.values import EXACT, show
from matchproof.rulebook.library import shelf
from matchproof.text import aligned, counted, one_line

WIDTH = 100
MOST_CHANGES_SHOWN = 8


def _paragraph(text: str, clauses: Sequence[str] = (), indent: int = 2) -> list[str]:
    cited = f" [{', '.join(clauses)}]" if clauses else ""
    start = " " * indent
    return textwrap.wrap(
        one_line(text) + cited, WIDTH, initial_indent=start, subsequent_indent=start + "  ", break_on_hyphens=False
    )


def _cut(exact: str | None, places: int) -> str:
    """A fraction cut short, never rounded: a share of 13.999 must not look like 14."""
    if exact is None:
        return ""
    scaled = int(Fraction(exact) * 10**places)
    if not scaled and Fraction(exact):
        return f"<0.{1:0{places}}"
    return f"{scaled // 10**places}.{scaled % 10**places:0{places}}"


def _less(quantity: str, other: str) -> str:
    return show(EXACT.subtract(Decimal(quantity), Decimal(other)))


def _amount(data: Data, quantity: str) -> str:
    return counted(int(quantity), "lot") if data["lot"] == "1" else quantity


def _flagged(lots: str, is_open: bool) -> str:
    return lots + ("*" if is_open else " ")


def _table(header: list[str], rows: list[list[str]], remarks: Sequence[str] = ("",)) -> Iterator[str]:
    """Columns that hold nothing are left out. `remarks`, headed by the first, stand at the right."""
    kept = [at for at in range(len(header)) if any(row[at] for row in rows)]
    if rows:
        lines = aligned([[one_line(row[at]) for at in kept] for row in (header, *rows)])
        width = max(map(len, lines))
        for line, remark in zip(lines, remarks if any(remarks[1:]) else [""] * len(lines), strict=True):
            yield f"    {line:{width}}  {remark}".rstrip()


def _steps(data: Data) -> Iterator[str]:
    several_rounds = any(step["round"] > 1 for step in data["steps"])
    for step in data["steps"]:
        where = [f"round {step['round']}"] * several_rounds + [f"at {step.get('price')}"] * ("price" in step)
        yield from ("", step["title"] + (f" ({', '.join(where)})" if where else ""))
        yield from _paragraph(step["text"], step["clauses"])
        lines = step["lines"]
        rows = [
            [
                line["order"],
                line["volume"],
                _cut(line.get("factor"), 6),
                _cut(line.get("share"), 3 + len(data["lot"].partition(".")[2])),
                _flagged(line["lots"], line["open"]),
            ]
            for line in lines
        ]
        remarks = ["rounding", *(line.get("rounding", "") for line in lines)]
        yield from _table(["order", "volume", "factor", "share", "lots "], rows, remarks)


def _result(data: Data) -> Iterator[str]:
    yield from ("", "Result")
    orders = data["orders"]
    rows = [
        [
            each["name"],
            each.get("price", ""),
            each["lots"],
            _flagged(lots, each["open"]),
            _less(each["lots"], lots),
        ]
        for each, lots in zip(orders, data["allocation"], strict=True)
    ]
    ranges = [f"{each['least']} to {each['most']}" * each["open"] for each in orders]
    yield from _table(["order", "price", "resting", "filled ", "left"], rows, ["under other readings", *ranges])
    unfilled = Decimal(data["unfilled"])
    rest = f", and {unfilled:,f} found nothing to trade with" if unfilled else ""
    yield f"  {_amount(data, _less(data['incoming'], data['unfilled']))} traded{rest}."


def _formulas(data: Data) -> Iterator[str]:
    yield from ("", "The two formulas side by side")
    earlier, updated = formulas = data["formulas"]
    for each in formulas:
        in_force = ", in force here" * each["in_force"]
        yield from _paragraph(f"{each['name']}: exponent {each['exponent']}{in_force}.", each["clauses"])
    rows = [
        [
            order["name"],
            order["lots"],
            *(_flagged(each["allocation"][at], each["open"][at]) for each in formulas),
            f"{int(updated['allocation'][at]) - int(earlier['allocation'][at]):+}".replace("+0", "0"),
        ]
        for at, order in enumerate(data["orders"])
    ]
    yield from _table(["order", "resting", "earlier ", "updated ", "change"], rows)


def _alternative(data: Data, other: Data) -> list[str]:
    changes = [
        f"{order['name']} gets {theirs}"
        for order, ours, theirs in zip(data["orders"], data["allocation"], other["allocation"], strict=True)
        if ours != theirs
    ]
    if len(changes) > MOST_CHANGES_SHOWN:
        changes[MOST_CHANGES_SHOWN:] = [f"and {len(changes) - MOST_CHANGES_SHOWN} more change"]
    readings = {other["point"]: other["reading"], **other["together_with"]}
    flags = " ".join(f"--reading {point}={reading}" for point, reading in readings.items())
    return [*_paragraph(f"Or: {other['meaning']} Then {', '.join(changes)}.", indent=4), f"      {flags}"]


def _readings(data: Data) -> Iterator[str]:
    readings = data["readings"]
    yield from ("", "Open readings")
    marked = [line for step in data["steps"] for line in step["lines"]] + data["orders"]
    if any(each["open"] for each in marked) or any(any(each["open"]) for each in data.get("formulas", ())):
        yield "  * marks a figure that depends on a point which the notices leave open."
    tried = f"{counted(readings['tried'], 'combination')} of readings tried"
    if not readings["exhaustive"]:
        yield from _paragraph(f"The book is too large to try them all ({tried}): more figures may be open.")
    elif not readings["alternatives"]:
        others = "other " * bool(readings["chosen"])
        yield f"  The result depends on no {others}open point ({tried})."
    points = list(dict.fromkeys(other["point"] for other in readings["alternatives"]))
    in_order = sorted(readings["alternatives"], key=lambda other: points.index(other["point"]))
    for _, group in groupby(in_order, key=lambda other: other["point"]):
        others_of_point = list(group)
        first = others_of_point[0]
        yield from _paragraph(first["question"], first["clauses"])
        yield from _paragraph(f"Taken here: {first['taken']}", indent=4)
        for other in others_of_point:
            yield from _alternative(data, other)


def _clauses(data: Data) -> Iterator[str]:
    yield from ("", "Clauses")
    for name, clause in data["clauses"].items():
        yield from _paragraph(f"{name}: {clause['text']} ({clause['source']})")


def as_text(data: Data) -> str:
    title = shelf().contracts[data["contract"]].title
    verb = {"buy": " to buy", "sell": " to sell"}.get(data.get("side", ""), "")
    lines = [
        f"{title[0].upper()}{title[1:]} on {in_words(date.fromisoformat(data['date']))}: "
        f"an order{verb} {'for ' * (not verb)}{_amount(data, data['incoming'])} "
        f"meets {counted(len(data['orders']), 'resting order')}."
    ]
    for note in data["notes"]:
        lines += _paragraph(note["text"], note["clauses"])
    lines += [*_steps(data), *_result(data), *(_formulas(data) if "formulas" in data else ()), *_readings(data)]
    return "\n".join([*lines, *_clauses(data)])


def _surplus(signed: str) -> str:
    return f"{signed[1:]} to sell" if signed.startswith("-") else f"{signed} to buy" if Decimal(signed) else "none"


def auction_as_text(data: Data) -> str:
    title, orders = shelf().contracts[data["contract"]].title, data["orders"]
    lines = [f"{title[0].upper()}{title[1:]}: an auction of {counted(len(orders), 'order')}."]
    lines += [line for note in data["notes"] for line in _paragraph(note)]
    columns = ["price", "buying", "selling", "volume"]
    rows = [[each[name] for name in columns] for each in data["candidates"]]
    lines += [
        "",
        "At each price",
        *_table(columns, rows, ["surplus", *(_surplus(e["surplus"]) for e in data["candidates"])]),
    ]
    lines += ["", "The price", *(line for step in data["steps"] for line in _paragraph(step, list(data["clauses"])))]
    rows = [[each["name"], each["side"], each["price"] or "market", each["lots"], each["filled"]] for each in orders]
    lines += ["", "Result", *_table(["order", "side", "limit", "size", "filled"], rows)]
    lines += [
        f"  {data['volume']} traded at {data['price']}." if data["price"] else "  Nothing traded.",
        "",
        "Open readings",
    ]
    for other in data["other_prices"]:
        flags = " ".join(f"--reading {point}={reading}" for point, reading in other["readings"].items())
        lines.append(f"  A conforming engine may also give {other['price']}: {flags}")
    lines += ["  The price depends on no open point."] * (not data["other_prices"])
    return "\n".join([*lines, *_clauses(data)])
