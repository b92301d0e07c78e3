"""A soak as the terminal shows it, from its heading to its verdict."""

import time
from collections import Counter

from rich.console import Console

from matchproof.engines.client import MOST_REASONS, Client
from matchproof.engines.target import Target
from matchproof.errors import Counterexample, EngineError, MatchproofError
from matchproof.generators.settings import Generation
from matchproof.generators.soak.episodes import Plan, Tally
from matchproof.generators.soak.running import run_soak
from matchproof.generators.trial import Failure, Trial
from matchproof.reports.caveats import caveats
from matchproof.reports.console import plain_console, progress
from matchproof.reports.failures import failure_lines, waiver_lines
from matchproof.runner.causes import Cause
from matchproof.runner.results import CONFORMS, DOES_NOT_CONFORM, Result, Status
from matchproof.text import in_words, one_line


def _print_tally(console: Console, tally: Tally, seconds: float) -> None:
    console.print("\nRules reached", style="bold")
    for rule, times in sorted(tally.reached.items()):
        console.print(f"  {times:>10,}  {rule}")
    for reason, times in tally.unsupported.most_common(MOST_REASONS):
        console.print(f"  {times:>10,}  requests declined: {one_line(reason)}")
    if tally.unjudged:
        console.print(f"  {tally.unjudged:>10,}  replies not judged, after an outcome that is left open or waived")
    rate = f"{tally.orders / seconds:,.0f} orders a second"
    console.print(f"\n{tally.orders:,} orders in {tally.requests:,} requests, in {seconds:.1f} s ({rate}).")


def _shrunk(failure: Failure, trial: Trial, options: Generation) -> Counterexample:
    from matchproof.generators.saving import counterexample  # loads every step

    return counterexample(failure, trial, f"the soak with seed {options.seed}", options)


def _print_odd_lots(console: Console, tally: Tally, trial: Trial, options: Generation) -> None:
    """Where no reading is pinned, they only advise."""
    if tally.misplaced is not None:
        result = Result("soak", "Odd lots fit no known reading", [], "interpretation", Status.ADVISORY)
        result.take(_shrunk(tally.misplaced, trial, options))
        title, *rest = failure_lines(result, None)
        console.print(f"\n{title}", style="bold yellow")
        console.print(options.target.redact("\n".join(rest)) + "\n")
        return
    for family, readings in sorted(tally.readings.items()):
        if changed := [point for point, fitting in readings.items() if not fitting]:
            console.print(f"Advisory: odd lots in {family} fit no one reading of {in_words(changed)}.", style="yellow")
        elif readings:
            fits = ", ".join(f"{point} = {' or '.join(each)}" for point, each in readings.items())
            console.print(f"Odd lots in {family} fit {fits}.")


def _verdict(tally: Tally) -> str:
    """Of a soak with no failure."""
    if not tally.reached["trade"] and not tally.reached["resting order"]:
        raise MatchproofError("No order could be judged, so there is no verdict.")
    if barren := sorted(tally.declined_in - tally.shared_in):
        raise MatchproofError(
            f"The engine declined requests in {in_words(barren)}, and no trade was left in which orders competed. "
            "So there is no verdict."
        )
    but = f" but {in_words(sorted(tally.waived))}, as waived" if tally.waived else ""
    if declined := tally.unsupported.total():
        return f"Every reply kept to the rules{but}. That is a pass in part: {declined:,} requests were declined."
    return f"Every reply kept to the rules{but}."


def _print_failure(console: Console, found: Counterexample, orders: int, target: Target) -> None:
    status = Status.ERRORED if isinstance(found.error, EngineError) else Status.FAILED
    result = Result("soak", f"After {orders:,} orders; shrunk to this", [], "derived", status)
    result.take(found)
    title, *rest = failure_lines(result, None)
    console.print(f"\n{title}", style="bold red")
    console.print(target.redact("\n".join([*rest, *waiver_lines(Cause(title, result.clauses, [result]))])))


def _print_heading(console: Console, client: Client, plan: Plan) -> None:
    engine, target = client.greeting, plan.options.target
    title = f"{engine.name} {engine.version} ({target.label}), seed {plan.options.seed}"
    console.print(one_line(target.redact(title)), style="bold")
    console.print(f"Flow: {', '.join([*plan.families, *sorted(plan.uses)])}")
    for remark in caveats(target):
        console.print(one_line(remark))


def soak_and_tell(client: Client, plan: Plan, duration: float | None, jobs: int) -> int:
    """Returns the exit status."""
    console, options = plain_console(), plan.options
    _print_heading(console, client, plan)
    due, started = sum(size for _, size in plan.episodes()) if plan.orders else 0, time.monotonic()
    with progress(due or round(duration or 0), "orders" if due else "seconds") as reach:
        tally = run_soak(
            client,
            plan,
            duration,
            jobs,
            lambda so_far: reach(so_far.orders if due else int(time.monotonic() - started)),
        )
    tally.unsupported = Counter({options.target.redact(why): times for why, times in tally.unsupported.items()})
    _print_tally(console, tally, time.monotonic() - started)
    if tally.failure is not None:
        _print_failure(console, _shrunk(tally.failure, Trial(client), options), tally.orders, options.target)
        return DOES_NOT_CONFORM
    _print_odd_lots(console, tally, Trial(client, holds_to_a_reading=True), options)
    if plan.lifetime is None:
        console.print("Each episode started from a reset. --no-reset finds faults that need a long life.")
    console.print(_verdict(tally), style="bold green")
    return CONFORMS
