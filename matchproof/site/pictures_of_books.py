"""Pictures of what happens at one price: the two formulas, an iceberg and a split."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from matchproof.rulebook.library import shelf
from matchproof.site.drawing import Panel, Picture, blanks_of, tables_of

TENTHS = 10
FORMULAS = ("Earlier formula, to 28 May 2013", "Updated formula, from 29 May 2013")


def _bars(title: str, bars: list[tuple[str, str, Fraction, str]], tallest: Fraction, style: str) -> Panel:
    """Each bar is its name, a note under that, its height and its figure."""
    panel = Panel(340, 230, f"{title}: " + ", ".join(f"{name} gets {figure}" for name, _, _, figure in bars) + ".")
    panel.label(0, 14, title, "strong")
    floor, pitch = 172, 340 / len(bars)
    for place, (name, note, value, figure) in enumerate(bars):
        height, middle = max(1, round(128 * value / tallest)), (place + 0.5) * pitch
        panel.box(middle - pitch / 2 + 3, floor - height, pitch - 6, height, style)
        panel.label(middle, floor - height - 5, figure, "middle")
        panel.label(middle, floor + 15, name, "middle")
        panel.label(middle, floor + 30, note, "middle faint")
    panel.line(0, floor, 340, floor)
    panel.label(0, 224, "front of the queue", "faint")
    panel.label(340, 224, "back", "end faint")
    return panel


def shares_by_tenth(exponent: int) -> list[Fraction]:
    return [Fraction(left**exponent - (left - 1) ** exponent, TENTHS**exponent) for left in range(TENTHS, 0, -1)]


def _percentage(share: Fraction) -> str:
    return f"{round(100 * share)}%" if 100 * share >= 1 else "<1%"


def formulas() -> Picture:
    changed = next(each for each in shelf().contracts.values() if each.changes)
    earlier, updated = (steps[-1].exponent or 1 for steps in (changed.allocation, changed.changes[-1].allocation))
    panels = []
    for name, exponent, style in zip(FORMULAS, (earlier, updated), ("second", "first"), strict=True):
        shares = enumerate(shares_by_tenth(exponent), start=1)
        bars = [(str(place), "", share, _percentage(share)) for place, share in shares]
        panels.append(_bars(f"{name}: exponent {exponent}", bars, shares_by_tenth(updated)[0], style))
    caption = (
        "Ten orders of one size wait at one price. Each bar is that order's share of an incoming order, to the "
        "nearest per cent, before whole lots and the limit of its own size."
    )
    return Picture("formulas", "TPR-3.1", "The two formulas along the queue", caption, panels)


def worked_example() -> Picture:
    sources = ("tpr-example-previous", "tpr-example-updated")
    tables = [tables_of(case) for case in sources]
    tallest = max(Fraction(row["lots"]) for _, fills in tables for row in fills)
    panels = []
    for (resting, fills), name, style in zip(tables, FORMULAS, ("second", "first"), strict=True):
        sizes = {row["order"]: row["lots"] for row in resting}
        bars = [(row["order"], sizes[row["order"]], Fraction(row["lots"]), row["lots"]) for row in fills]
        panels.append(_bars(name, bars, tallest, style))
    sold = sum(int(row["lots"]) for row in tables[0][1])
    caption = f"The lots that each bid gets from a sale of {sold}. Under each bid's name is its size."
    return Picture("worked-example", "TPR-3.3-updated", "The worked example, both ways", caption, panels, sources)


@dataclass(frozen=True)
class Queued:
    order: str
    shown: int
    hidden: int = 0
    slice: int = 0


def iceberg_frames(case: str) -> Iterator[tuple[str, list[Queued]]]:
    """The queue of bids after each action of a scenario, from the fills that it states."""
    _, book, *steps = blanks_of(case)
    queue = []
    for row in book["rows"]:
        shown = int(row.get("terms", {}).get("visible", row["lots"]))
        queue.append(Queued(row["order"], shown, int(row["lots"]) - shown, shown))
    yield "At first", list(queue)
    for step, after in zip(steps, [*steps[1:], {}], strict=True):
        if step.get("side") == "buy" and "order" in step:
            queue.append(Queued(step["order"], int(step["lots"])))
            yield f"{step['order']} bids {step['lots']}", list(queue)
        elif step.get("side") == "sell":
            for fill in after.get("rows", [after]):
                place = [each.order for each in queue].index(fill["order"])
                queue[place] = hit = replace(queue[place], shown=queue[place].shown - int(fill["lots"]))
                if not hit.shown:
                    del queue[place]
                    if refill := min(hit.slice, hit.hidden):
                        queue.append(replace(hit, shown=refill, hidden=hit.hidden - refill))
            yield f"{step['order']} sells {step['lots']}", list(queue)


def iceberg() -> Picture:
    source = "rq-time-refill"
    frames = list(iceberg_frames(source))
    panel = Panel(700, 30 + 44 * len(frames))
    left, divide = 100, 470
    scale = (divide - left - 30) / max(sum(each.shown for each in queue) for _, queue in frames)
    panel.label(left, 14, "On show, front of the queue first", "strong")
    panel.label(divide, 14, "Hidden", "strong")
    panel.line(divide - 14, 2, divide - 14, panel.height - 6, "axis dashed")
    for row, (action, queue) in enumerate(frames):
        top, x = 28 + 44 * row, float(left)
        panel.label(0, top + 20, action)
        for each in queue:
            is_iceberg = any(other.order == each.order and other.hidden for other in frames[0][1])
            panel.box(x, top, each.shown * scale - 4, 32, "first" if is_iceberg else "second")
            panel.label(
                x + each.shown * scale / 2 - 2,
                top + 20,
                f"{each.order}: {each.shown}",
                "middle strong" + " on-first" * is_iceberg,
            )
            x += each.shown * scale
            if each.hidden:
                width = min(each.hidden * scale, 698 - divide)
                panel.box(divide, top, width, 32, "hollow")
                panel.label(divide + width / 2, top + 20, f"{each.order}: {each.hidden}", "middle")
        told = (f"{each.order} shows {each.shown}" + f" and hides {each.hidden}" * bool(each.hidden) for each in queue)
        panel.description += f"{action}: {', then '.join(told)}. "
    caption = (
        "When its visible part has traded, an iceberg refills from its hidden part, and the refill joins the back."
    )
    return Picture("iceberg", "RQ-3.2-time", "An iceberg refilling", caption, [panel], (source,))


def split() -> Picture:
    source = "sts-example-50"
    steps = blanks_of(source)
    (bid,), halves = tables_of(source)
    offer = next(step for step in steps if step.get("side") == "sell")
    average = sum(Decimal(row["price"]) * Decimal(row["lots"]) for row in halves) / Decimal(bid["lots"])
    trades = " and ".join(f"{row['lots']} at {row['price']}" for row in halves)
    panel = Panel(
        700, 176, f"A bid at {bid['price']} and an offer at {offer['price']} trade {trades}: {average} on average."
    )
    panel.label(70, 14, "Both ask to split the spread", "strong")
    panel.label(420, 14, "They trade half at each rate", "strong")
    for order, top, verb, style in ((offer, 30, "offers", "offer"), (bid, 130, "bids", "first")):
        (half,) = (row for row in halves if Decimal(row["price"]) == Decimal(order["price"]))
        width = round(260 * Fraction(half["lots"]) / Fraction(order["lots"]))
        panel.label(50, top + 21, order["price"], "end strong")
        panel.line(60, top + 17, 700, top + 17)
        panel.box(70, top, 260, 34, style)
        panel.label(200, top + 21, f"{order['order']} {verb} {order['lots']}", "middle strong on-first")
        panel.box(420, top, width, 34, "second")
        panel.label(420 + width / 2, top + 21, f"{half['lots']} at {half['price']}", "middle strong")
    panel.label(50, 101, average, "end faint")
    panel.line(60, 97, 700, 97, "axis dashed")
    panel.label(200, 90, "one tick apart", "middle faint")
    panel.label(420, 90, f"which averages {average}, the midpoint", "faint")
    caption = "Neither order crosses the other, and no trade prints between ticks. Sizes are in millions."
    return Picture("split", "STS-halves", "A split", caption, [panel], (source,))
