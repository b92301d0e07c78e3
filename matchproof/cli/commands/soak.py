"""matchproof soak"""

import sys
import time
from dataclasses import replace
from math import inf
from pathlib import Path

import click
from rich.console import Console

from matchproof.cli.engine_options import engine_options
from matchproof.cli.parameters import read_duration, read_shard
from matchproof.engines.client import MOST_REASONS
from matchproof.engines.spec import open_client
from matchproof.engines.target import Target
from matchproof.errors import EngineError, MatchproofError
from matchproof.files import check_writable
from matchproof.generators.saving import counterexample
from matchproof.generators.settings import DEFAULT_OUT, DEFAULT_SEED, Generation
from matchproof.generators.soak.episodes import Plan, Tally
from matchproof.generators.soak.running import run_soak
from matchproof.generators.trial import Trial
from matchproof.reports.failures import failure_lines, waiver_lines
from matchproof.reports.terminal import plain_console, progress
from matchproof.reports.verdict import remarks_on_choice, waivers_in_words
from matchproof.runner.causes import Cause
from matchproof.runner.results import CONFORMS, DOES_NOT_CONFORM, Result, Status
from matchproof.text import in_words, one_line

DEFAULT_ORDERS = 100_000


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


def _print_odd_lots(console: Console, tally: Tally, trial: Trial, options: Generation) -> None:
    """Where no reading is pinned, they only advise."""
    if tally.misplaced is not None:
        result = Result("soak", "Odd lots fit no known reading", [], "interpretation", Status.ADVISORY)
        result.take(counterexample(tally.misplaced, trial, f"the soak with seed {options.seed}", options))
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


@click.command("soak", short_help="Send long order flow, and check every reply.")
@engine_options
@click.option("--capability", "wanted", multiple=True, metavar="NAME", help="Use only these; by default, all claimed.")
@click.option("--orders", type=click.IntRange(1), metavar="N", help=f"New orders to send.  [default: {DEFAULT_ORDERS}]")
@click.option("--duration", callback=read_duration, metavar="TIME", help="Stop after this long, such as 90s or 10m.")
@click.option("--no-reset", is_flag=True, help="Keep each book for the whole soak, for faults that need a long life.")
@click.option("--valid-only", is_flag=True, help="Leave out the few orders that must be refused.")
@click.option("--seed", type=int, default=DEFAULT_SEED, show_default=True, help="One seed always gives one flow.")
@click.option("--jobs", type=click.IntRange(1, 256), default=1, metavar="N", help="Processes, each with an engine.")
@click.option("--shard", callback=read_shard, metavar="I/N", help="Send only part I of N of the flow.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default=DEFAULT_OUT,
    show_default=True,
    metavar="DIR",
    help="Where a failure is saved.",
)
def command(
    target: Target,
    wanted: tuple[str, ...],
    orders: int | None,
    duration: float | None,
    no_reset: bool,
    valid_only: bool,
    seed: int,
    jobs: int,
    shard: tuple[int, int],
    out: Path,
) -> None:
    """Send long, realistic order flow, and hold every reply to the rules. The first failure is shrunk and saved
    as a feature file.

    The soak sends real orders: point it at test systems only.

    Exit status: 0 no failure, 1 a failure, 2 no verdict.
    """
    options = Generation(target, seed, out=out)
    target.check_jobs(jobs)
    check_writable(out / "failure.feature")
    console = plain_console()
    with open_client(target) as client:
        engine = client.greeting
        plan = Plan.choose(
            options, client.claims, frozenset(wanted), orders or (None if duration else DEFAULT_ORDERS), shard
        )
        rounds = -(-len(plan.families) // jobs)
        plan = replace(
            plan,
            sends_invalid=not (valid_only or target.fixed),
            lifetime=(duration or inf) / rounds if no_reset else None,
        )
        console.print(
            one_line(target.redact(f"{engine.name} {engine.version} ({target.label}), seed {seed}")), style="bold"
        )
        console.print(f"Flow: {', '.join([*plan.families, *sorted(plan.uses)])}")
        for remark in (*remarks_on_choice(), *waivers_in_words(target)):
            console.print(one_line(remark))
        due, started = sum(size for _, size in plan.episodes()) if plan.orders else 0, time.monotonic()
        with progress(due or round(duration or 0), "orders" if due else "seconds") as reach:
            tally = run_soak(
                client,
                plan,
                duration,
                jobs,
                lambda so_far: reach(so_far.orders if due else int(time.monotonic() - started)),
            )
        tally.unsupported = type(tally.unsupported)(
            {target.redact(why): times for why, times in tally.unsupported.items()}
        )
        _print_tally(console, tally, time.monotonic() - started)
        if tally.failure is None:
            _print_odd_lots(console, tally, Trial(client, holds_to_a_reading=True), options)
            if not no_reset:
                console.print("Each episode started from a reset. --no-reset finds faults that need a long life.")
            console.print(_verdict(tally), style="bold green")
            sys.exit(CONFORMS)
        found = counterexample(tally.failure, Trial(client), f"the soak with seed {seed}", options)
    status = Status.ERRORED if isinstance(found.error, EngineError) else Status.FAILED
    result = Result("soak", f"After {tally.orders:,} orders; shrunk to this", [], "derived", status)
    result.take(found)
    title, *rest = failure_lines(result, None)
    console.print(f"\n{title}", style="bold red")
    console.print(target.redact("\n".join([*rest, *waiver_lines(Cause(title, result.clauses, [result]))])))
    sys.exit(DOES_NOT_CONFORM)
