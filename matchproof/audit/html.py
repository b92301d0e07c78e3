"""An audit's result as one page, which needs no other file."""

import re
from collections import Counter
from decimal import Decimal

from markupsafe import Markup

from matchproof.audit.findings import MOST_DRAWN, Finding, Tally
from matchproof.audit.ladders import Queue
from matchproof.audit.report import by_first_line, caveats, total, unit_in_words
from matchproof.reports.html_pages import asset, environment

PACKAGE = "matchproof.audit"
MOST_PERIODS = 24
_TIME = re.compile(r"(.*?)([0-9]{2}):([0-9]{2}):([0-9]{2})(?:[.,][0-9]+)?(.*)")
_PERIODS = {
    "second": r"\1\2:\3:\4\5",
    "minute": r"\1\2:\3\5",
    "hour": r"\1\2:00\5",
    "day": r"\1",
}


def _periods(findings: list[Finding], place: str) -> tuple[str, list[str]]:
    """The shortest period that gives few enough, and that of each finding. With no times, they go by line."""
    times = [found for each in findings if (found := _TIME.fullmatch(each.time))]
    for name, pattern in _PERIODS.items() if len(times) == len(findings) else ():
        periods = [each.expand(pattern).strip(" T-") for each in times]
        if len(set(periods)) <= MOST_PERIODS:
            return name, periods
    step = 10
    while len({each.line // step for each in findings}) > MOST_PERIODS:
        step *= 10
    starts = (each.line // step * step for each in findings)
    return f"{step:,} {place}s", [f"{place}s {max(start, 1):,} to {start + step - 1:,}" for start in starts]


def _top_down(queues: list[Queue]) -> list[Queue]:
    return sorted(queues, key=lambda queue: (queue.side == "buy", -Decimal(queue.price)))


def _lots_by_order(queues: list[Queue]) -> dict[str, str]:
    return {name: lots for queue in queues for name, lots in (*queue.front, *queue.further)}


def _bar(lots: str, finding: Finding) -> int:
    """Its length, as a percentage of the longest."""
    sizes = [*_lots_by_order(finding.before).values(), *_lots_by_order(finding.after).values()]
    return max(3, round(100 * Decimal(lots) / (max(map(Decimal, sizes)) or 1)))


def html_report(tally: Tally, source: str, format_name: str) -> str:
    findings = tally.findings
    period, periods = _periods(findings, tally.place)
    templates = environment(PACKAGE)
    templates.filters.update(top_down=_top_down, lots_by_order=_lots_by_order, bar=_bar)
    return templates.get_template("audit.html").render(
        tally=tally,
        source=source,
        format_name=format_name,
        findings=findings,
        most_drawn=MOST_DRAWN,
        unit=unit_in_words(tally),
        notes=[*tally.notes, *caveats(tally)],
        unverifiable=by_first_line(tally.unverifiable),
        passed_over=by_first_line(tally.passed_over),
        totals={"unverifiable": total(tally.unverifiable), "passed over": total(tally.passed_over)},
        period=period,
        periods=Counter(periods),
        first_in=dict(zip(reversed(periods), range(len(periods), 0, -1), strict=True)),
        style=Markup(asset("matchproof.reports", "common.css") + asset("matchproof.reports", "report.css"))
        + Markup(asset(PACKAGE, "audit.css")),
    )
