"""The manual's generated pages. `python -m matchproof.site.manual docs` rewrites them."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import click

from matchproof.files import read_text, write_text
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.scenario.vocabulary import Definition
from matchproof.site import contents, vocabulary
from matchproof.site.schema_enums import with_enums

REWRITE = "python -m matchproof.site.manual docs"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def _step_row(step: Definition) -> list[str]:
    columns = []
    for column in step.columns:
        text = column.name if column.name == column.kind else f"{column.name}: {column.kind.upper()}"
        columns.append(f"`{text}`" if column.required else f"`[{text}]`")
    table = f" Table: {', '.join(columns)}." if columns else ""
    return [f"{step.role.title()} `{step.phrase.shown}`", step.meaning + table]


def _steps() -> Iterator[str]:
    yield "# Steps"
    yield "Every phrase that a feature can use. [Write a rulebook](write-a-rulebook.md) shows how they fit together."
    yield vocabulary.NOTATION.replace("[square brackets]", "`[square brackets]`").replace("(a|b)", "`(a|b)`")
    for title, steps in vocabulary.topics().items():
        yield f"## {title}"
        yield _table(["step", "meaning"], map(_step_row, steps))
    yield "## Blanks"
    yield _table(["blank", "what fills it"], ([f"`{name}`", meaning] for name, meaning in vocabulary.blanks().items()))
    yield "## Terms, settings and other lists"
    yield 'Each of these blanks takes one or more of its phrases, joined by commas or "and".'
    lists = vocabulary.phrase_lists().items()
    yield _table(
        ["blank", "what it holds", "phrases"],
        ([f"`{name}`", meaning, ", ".join(f"`{each}`" for each in phrases)] for name, (meaning, phrases) in lists),
    )
    yield "## Tags"
    yield "Your own features need none."
    yield _table(["tag", "meaning"], ([f"`@{name}`", meaning] for name, meaning in vocabulary.TAGS.items()))
    yield "## Capability tags"
    yield _table(["tag", "meaning"], ([f"`@{name}`", meaning] for name, meaning in known_capabilities().items()))


def _readings() -> Iterator[str]:
    yield "# Open readings"
    yield (
        "The notices leave these points open. No binding scenario depends on one. The reference engine takes each "
        "default, and an `@interpretation` scenario shows it. An engine that takes an alternative gets an advisory "
        "result, which fails a run only under `--strict` or where another reading is pinned."
    )
    yield "## The time pro rata formula"
    yield contents.RECONSTRUCTION
    yield f"    {contents.FORMULA}"
    yield contents.FORMULA_TERMS
    for notice, points in contents.points_by_notice().items():
        yield f"## {notice.title}"
        rows = []
        for point in points:
            default, *others = (f"`{name}`: {words}" for name, words in point.readings.items())
            rows.append([f"`{point.id}`<br>{', '.join(point.clauses)}", point.question, default, "<br>".join(others)])
        yield _table(["point and clauses", "question", "default", "alternatives"], rows)


def pages() -> dict[str, str]:
    notice = f"<!-- Generated: `{REWRITE}` rewrites this page. -->"
    return {
        name: "\n\n".join([notice, *blocks]) + "\n"
        for name, blocks in (("steps.md", _steps()), ("readings.md", _readings()))
    }


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
def rewrite(folder: Path) -> None:
    """Rewrite steps.md and readings.md in FOLDER, and the derived lists of names in the schemas beside it."""
    for schema in (folder.parent / "schemas" / "protocol").glob("*.json"):
        write_text(schema, with_enums(read_text(schema)))
    for name, text in pages().items():
        write_text(folder / name, text)


if __name__ == "__main__":
    rewrite()
