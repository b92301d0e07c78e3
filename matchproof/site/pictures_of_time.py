"""Pictures along a clock: the settlement window and the trading day."""

from datetime import datetime, time
from itertools import pairwise
from zoneinfo import ZoneInfo

from matchproof.site.drawing import Panel, Picture, blanks_of, tables_of

NEW_YORK = ZoneInfo("America/New_York")


def _seconds(clock: time) -> int:
    return 3600 * clock.hour + 60 * clock.minute + clock.second


def _shown(seconds: int) -> str:
    hour, minute = divmod(seconds // 60, 60)
    return f"{hour % 12 or 12}.{minute:02d}{'pm' if hour >= 12 else 'am'}"


def _lasting(seconds: int) -> str:
    return f"{seconds // 60} min" if seconds % 60 == 0 else f"{seconds} s"


def _range_of(case: str) -> tuple[int, int]:
    """From the last step, which states the settlement range."""
    start, end = sorted(_seconds(each) for each in blanks_of(case)[-1].values() if isinstance(each, time))
    return start, end


def _window_start(case: str) -> int:
    """The scenario puts one trade just outside the window and one just inside, so the edge lies between them."""
    times = [_seconds(row["time"]) for row in tables_of(case)[0]]
    outside, inside = min(pairwise(times), key=lambda pair: pair[1] - pair[0] if pair[1] > times[-1] - 60 else 3600)
    return (outside + inside) // 2


def _open_until(case: str) -> int:
    """The scenario's last move of the clock is to the last second in which a price must still be open."""
    clocks = (each for step in blanks_of(case) for each in step.values() if isinstance(each, time))
    return _seconds(max(clocks)) + 1


def settlement_window() -> Picture:
    sources = ("dsp-last-thirty-seconds", "dsp-ranges", "dsp-last-minute", "dsp-five-minutes")
    before, minute = "dsp-last-thirty-seconds/euribor", _window_start("dsp-last-minute/euribor")
    rows = [
        ("Before the change", "all contracts", *_range_of(before), _window_start(before)),
        ("After it", "such as Euribor", *_range_of("dsp-ranges/euribor"), minute),
        ("After it", "such as Long Gilt", *_range_of("dsp-ranges/long-gilt"), minute),
    ]
    first, settles, last = min(row[2] for row in rows), rows[0][3], _open_until("dsp-five-minutes")

    def x(seconds: int) -> float:
        return 130 + 540 * (seconds - first) / (last - first)

    panel = Panel(700, 222)
    for moment in sorted({last, settles, *(row[2] for row in rows)}):
        panel.line(x(moment), 22, x(moment), 182, "axis dashed")
        panel.label(x(moment), 14, _shown(moment), "middle strong" if moment == settles else "middle faint")
    for place, (when, which, start, end, window) in enumerate(rows):
        top = 34 + 50 * place
        panel.label(0, top + 13, when, "strong")
        panel.label(0, top + 29, which, "faint")
        panel.box(x(start), top, x(end) - x(start), 34, "second")
        panel.box(x(window), top, x(end) - x(window), 34, "first")
        lengths = f"{_lasting(end - start)} range, priced on the last {_lasting(end - window)}"
        if start == first:
            panel.label(x(start) + 8, top + 21, lengths)
        else:
            panel.label(x(start) - 6, top + 21, lengths, "end")
        panel.description += f"{when}, {which}: a {lengths}. "
        if place:
            panel.box(x(end) + 3, top, x(last) - x(end) - 3, 34, "hollow")
            panel.label((x(end) + x(last)) / 2, top + 21, f"{_lasting(last - end)} or more", "middle")
    for left, style, words in (
        (130, "second", "settlement range"),
        (290, "first", "trades that set the price"),
        (490, "hollow", "open to amendment"),
    ):
        panel.box(left, 201, 14, 14, style)
        panel.label(left + 20, 212, words, "faint")
    caption = f"For a contract that settles at {_shown(settles)}, London time."
    return Picture("settlement-window", "DSP-3", "The settlement window", caption, [panel], sources)


def _new_york(moment: datetime) -> str:
    return _shown(_seconds(moment.astimezone(NEW_YORK).time()))


def trading_day() -> Picture:
    (futures,), (options,) = tables_of("met-session-times/gold"), tables_of("met-session-times/gold-options")
    panel = Panel(700, 128)
    panel.description = (
        "; ".join(f"{row['phase']} at {_new_york(row['from'])}" for row in futures).replace("_", " ") + "."
    )
    x = 22.0
    for (row, following), option in zip(pairwise(futures), options, strict=False):
        phase = row["phase"].replace("_", "-").replace("session-", "session ")
        width, style = {"open": (226, "first"), "pre-close": (86, "first")}.get(phase, (86, "second"))
        hours, minutes = divmod(int((following["from"] - row["from"]).total_seconds()) // 60, 60)
        panel.box(x + 1, 62, width - 2, 40, style)
        panel.label(x + width / 2, 86, phase, "middle strong" + " on-first" * (style == "first"))
        panel.label(x + width / 2, 119, f"{hours} h " * bool(hours) + f"{minutes} min", "middle faint")
        panel.line(x, 48, x, 102)
        panel.label(x, 42, _new_york(row["from"]), "middle")
        if option["from"] != row["from"]:
            panel.label(x + 28, 42, f"(options {_new_york(option['from'])})", "faint")
        if row["from"].astimezone(NEW_YORK).date() != following["from"].astimezone(NEW_YORK).date():
            midnight = x + width * 0.66
            panel.line(midnight, 2, midnight, 60, "axis dashed")
            panel.label(midnight - 8, 14, "The evening before", "end strong")
            panel.label(midnight + 8, 14, "The trade date", "strong")
        x += width
    panel.line(x, 48, x, 102)
    panel.label(x, 42, _new_york(futures[-1]["from"]), "middle")
    caption = "New York time, not to scale. Trading runs from the open to the close."
    return Picture("trading-day", "MET-3.1", "The trading day", caption, [panel], ("met-session-times",))
