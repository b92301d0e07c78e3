"""matchproof selftest"""

import json
import os
import sys
from collections import Counter
from pathlib import Path
from statistics import median_low

import click
from rich.console import Console

from matchproof.cli.engine_options import FILE
from matchproof.cli.rulebook_options import rulebook_options, use_rulebooks
from matchproof.files import check_writable, write_text
from matchproof.generators.settings import DEFAULT_SEED
from matchproof.reports.console import plain_console, progress
from matchproof.rulebook.clauses import clauses
from matchproof.rulebook.library import bundled, shelf
from matchproof.runner.loading import load_checks
from matchproof.runner.selection import named_clauses
from matchproof.selftest.matrix import PARTS, Matrix, jobs_for, run_jobs
from matchproof.text import aligned, counted, listed, one_line

KINDS = {
    "reading": "readings, singly",
    "combination": "random combinations of readings and freedoms",
    "freedom": "freedoms of the protocol",
    "capability": "engines short of one capability",
}


def _of(outcomes: dict[str, bool]) -> str:
    return f"{sum(outcomes.values())} of {len(outcomes)}" if outcomes else "."


def _print_matrix(console: Console, matrix: Matrix) -> None:
    rows = [["clause", "binding checks", "faults caught", "by properties", "readings fair"]]
    for row in matrix.rows():
        by_properties = str(len(row["found_by_properties"]) or ".")
        rows.append(
            [row["clause"], str(row["binding_checks"]), _of(row["faults"]), by_properties, _of(row["readings"])]
        )
    header, *lines = aligned(rows)
    console.print(header, style="bold")
    console.print("\n".join(lines), end="\n\n")
    if matrix.faults:
        caught = sum(bool(each.caught_by) for each in matrix.faults)
        console.print(
            f"Sharp: {caught} of {len(matrix.faults)} faults fail a written, binding scenario of their clause."
        )
    if "properties" in matrix.parts:
        console.print(f"  The properties alone find {sum(bool(each.found_by_property) for each in matrix.faults)}.")
    if counts := matrix.blamed_counts():
        blamed = [each for each in matrix.faults if each.blamed]
        console.print(
            f"Causes: taken for an unknown one, a fault is laid to a median of {counted(median_low(counts), 'clause')}"
            f" ({max(counts)} at most), of {median_low(each.failing_clauses for each in blamed)} that fail.\n"
            f"  {counts.count(1)} of {len(counts)} are laid to one, and {sum(e.clause in e.blamed for e in blamed)} "
            "to the clause that they were planted in."
        )
    for each in matrix.faults:
        if not each.caught_by and not each.survives:
            console.print(one_line(f"  Only a property catches an engine that {each.says}."))
    for hollow in matrix.hollow:
        console.print(f"  An engine that {hollow.engine} {'CONFORMS' if hollow.conforms else 'does not conform'}.")
    tried = Counter(each.kind for each in matrix.fairness)
    fair = Counter(each.kind for each in matrix.fairness if not each.unfair)
    for kind in (kind for kind in KINDS if tried[kind]):
        console.print(f"Fair: everything binding passes under {fair[kind]} of {tried[kind]} {KINDS[kind]}.")
    if left_out := matrix.left_out():
        console.print(
            f"Left out, as they need a steps.py or more than the reference engine has: {listed(left_out, 10)}."
        )


@click.command("selftest", short_help="Show that the suite is sharp and fair.")
@click.option("--only", "parts", multiple=True, type=click.Choice(PARTS), help="Only this part. Repeatable.")
@click.option("--clause", "prefixes", multiple=True, metavar="PREFIX", help="Only the faults of these clauses.")
@click.option("--combinations", type=click.IntRange(0), default=6, show_default=True, metavar="N", help="Of readings.")
@click.option("--seed", type=int, default=DEFAULT_SEED, show_default=True, help="For those, and the properties.")
@click.option("--jobs", type=click.IntRange(1, 256), metavar="N", help="Processes.  [default: one for each core]")
@click.option("--json", "json_file", type=FILE, help="Write the matrix as JSON.")
@rulebook_options
def command(
    parts: tuple[str, ...],
    prefixes: tuple[str, ...],
    combinations: int,
    seed: int,
    jobs: int | None,
    json_file: Path | None,
) -> None:
    """Put the suite to faulty engines, which must fail, and to conforming ones, which must pass.

    Exit status: 0 sharp and fair, 1 a fault survives or a check is unfair.
    """
    if json_file:
        check_writable(json_file)
    wanted = {clause.id for each in shelf().chosen for clause in each.notice.clauses}
    if shelf().named and any(each.default for each in shelf().chosen if each in bundled().values()):
        # A fault of one notice may be caught only in the contracts of another.
        defaults = [each.name for each in shelf().known if each.default and each not in shelf().chosen]
        use_rulebooks([*shelf().named, *defaults])
    if prefixes:
        wanted &= named_clauses("--clause", prefixes, load_checks())
    chosen = [clause.id for clause in clauses().values() if clause.testable and clause.id in wanted]
    matrix = Matrix(seed, parts or (PARTS[:3] if prefixes else PARTS), chosen)
    work = jobs_for(matrix, combinations)
    with progress(len(work), "engines") as reach:
        run_jobs(matrix, work, jobs or min(os.cpu_count() or 1, 8), reach)
    if json_file:
        write_text(json_file, json.dumps(matrix.as_json(), indent=1) + "\n")
    console, problems = plain_console(), matrix.problems()
    _print_matrix(console, matrix)
    console.print(
        "\n".join(["", *problems]) if problems else "\nNo problem found.", style="red" if problems else "green"
    )
    sys.exit(bool(problems))
