"""matchproof soak"""

import sys
from dataclasses import replace
from functools import partial
from importlib import import_module
from math import inf
from pathlib import Path

import click

from matchproof.cli.engine_options import engine_options
from matchproof.cli.parameters import read_duration, read_shard
from matchproof.engines.spec import open_client
from matchproof.engines.target import Target
from matchproof.files import check_writable
from matchproof.generators.settings import DEFAULT_OUT, DEFAULT_SEED, Generation

DEFAULT_ORDERS = 100_000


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
    with open_client(target, meanwhile=partial(import_module, "matchproof.cli.soaking")) as client:
        from matchproof.cli.soaking import soak_and_tell
        from matchproof.generators.soak.episodes import Plan

        orders = orders or (None if duration else DEFAULT_ORDERS)
        plan = Plan.choose(options, client.claims, frozenset(wanted), orders, shard)
        rounds = -(-len(plan.families) // jobs)
        plan = replace(
            plan,
            sends_invalid=not (valid_only or target.fixed),
            lifetime=(duration or inf) / rounds if no_reset else None,
        )
        status = soak_and_tell(client, plan, duration, jobs)
    sys.exit(status)
