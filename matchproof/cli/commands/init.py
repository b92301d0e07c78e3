"""matchproof init"""

import shlex
from pathlib import Path

import click

from matchproof.engines.config import FILE_NAME
from matchproof.errors import MatchproofError
from matchproof.files import check_writable, package_folder, write_text

ADAPTER = "matchproof_adapter.py"


@click.command("init", short_help="Write an adapter skeleton and its configuration.")
@click.option("--fix", is_flag=True, help="For a FIX test environment, which needs no adapter.")
@click.argument("folder", default=".", type=click.Path(file_okay=False, path_type=Path), metavar="[DIR]")
def command(folder: Path, fix: bool) -> None:
    """Write matchproof.toml and a working Python adapter into DIR, or the current folder. No file is overwritten.

    The suite sends real orders: point it at test systems only.
    """
    templates = {FILE_NAME: "fix.toml"} if fix else {FILE_NAME: "python.toml", ADAPTER: ADAPTER}
    for path in (folder / name for name in templates):
        if path.exists() or path.is_symlink():
            raise MatchproofError(f"{path} exists already, so nothing was written. Move it, or name another folder.")
        check_writable(path)
    for name, template in templates.items():
        write_text(folder / name, (package_folder("cli.starting") / "templates" / template).read_text("utf-8"))
        click.echo(f"Wrote {folder / name}")
    steps = [f"cd {shlex.quote(str(folder))}"] * (folder.resolve() != Path.cwd())
    if fix:
        steps.append(f"Put your test system's address and markets in {FILE_NAME}.")
    else:
        steps.append(
            f"Replace the stand-in engine in {ADAPTER} with yours. Until then, the stand-in is what is tested."
        )
    steps += ["matchproof smoke", "matchproof run"]
    click.echo("\nNext:\n" + "\n".join(f"  {number}. {step}" for number, step in enumerate(steps, start=1)))
    click.echo("\nThe suite sends real orders: point it at test systems only.")
