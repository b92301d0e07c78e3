"""matchproof init"""

import re
import shlex
from pathlib import Path
from string import Template

import click

from matchproof.engines.config import FILE_NAME
from matchproof.errors import MatchproofError
from matchproof.files import check_writable, package_folder, write_text
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.rulebook.library import as_folder, bundled

ADAPTER = "matchproof_adapter.py"
RULEBOOK_FILES = ("rulebook.toml", "clauses.toml", "sharing.feature")
FOLDER = click.Path(file_okay=False, path_type=Path)


def _write_all(texts: dict[Path, str]) -> None:
    for path in texts:
        if path.exists() or path.is_symlink():
            raise MatchproofError(f"{path} exists already, so nothing was written. Move it, or name another folder.")
        check_writable(path)
    for path, text in texts.items():
        write_text(path, text)
        click.echo(f"Wrote {path}")


def _template(name: str) -> str:
    return (package_folder("cli.starting") / "templates" / name).read_text("utf-8")


def _start_adapter(folder: Path, fix: bool) -> list[str]:
    templates = {FILE_NAME: "fix.toml"} if fix else {FILE_NAME: "python.toml", ADAPTER: ADAPTER}
    _write_all({folder / name: _template(template) for name, template in templates.items()})
    steps = [] if folder.resolve() == Path.cwd() else [f"cd {shlex.quote(str(folder))}"]
    if fix:
        steps.append(f"Put your test system's address and markets in {FILE_NAME}.")
    else:
        steps.append(
            f"Replace the stand-in engine in {ADAPTER} with yours. Until then, the stand-in is what is tested."
        )
    return [*steps, "matchproof smoke", "matchproof run"]


def _start_rulebook(folder: Path) -> list[str]:
    """It is named after its folder, unless a bundled rulebook has that name or prefix."""
    words = re.findall(r"[a-z0-9]+", folder.resolve().name.lower()[:40])
    name, prefix = "-".join(words), "".join(words).upper()[:20]
    taken = {word for each in bundled().values() for word in (each.name, each.notice.prefix)}
    if not prefix[:1].isalpha() or {name, prefix} & {*taken, *known_capabilities()}:
        name, prefix = f"my-{name or 'venue'}", f"MY{prefix[:18]}"
    blanks = {"name": name, "prefix": prefix, "title": name.replace("-", " ").title()}
    _write_all({folder / each: Template(_template(f"rulebook-{each}")).substitute(blanks) for each in RULEBOOK_FILES})
    flag = f"--rulebook {shlex.quote(as_folder(folder))}"
    return [
        f"matchproof run {flag}",
        "Put your own contracts in rulebook.toml, your clauses in clauses.toml and your examples in the feature.",
        f"Have your engine claim the capability {name}, and add --engine to the command above.",
        f"matchproof rulebook {flag} --out site",
    ]


@click.command("init", short_help="Write an adapter skeleton and its configuration, or a rulebook.")
@click.option("--fix", is_flag=True, help="For a FIX test environment, which needs no adapter.")
@click.option("--rulebook", type=FOLDER, metavar="DIR", help="Write a working rulebook of your own there instead.")
@click.argument("folder", required=False, type=FOLDER, metavar="[DIR]")
def command(folder: Path | None, fix: bool, rulebook: Path | None) -> None:
    """Write matchproof.toml and a working Python adapter into DIR, or the current folder. No file is overwritten.

    The suite sends real orders: point it at test systems only.
    """
    if rulebook and (fix or folder):
        raise click.UsageError("--rulebook DIR goes alone. Run init again for an adapter.")
    steps = _start_rulebook(rulebook) if rulebook else _start_adapter(folder or Path(), fix)
    click.echo("\nNext:\n" + "\n".join(f"  {number}. {step}" for number, step in enumerate(steps, start=1)))
    click.echo("\nThe suite sends real orders: point it at test systems only.")
