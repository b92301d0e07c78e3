"""Installs engines at their pinned versions, apart from Matchproof's own environment."""

import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import click

HERE = Path(__file__).resolve().parent


class NotRun(Exception):
    """An engine could not be installed, built or reached."""


@dataclass(frozen=True)
class Installation:
    pins: Path
    folder: Path
    commands: tuple[list[str], ...]

    @property
    def is_current(self) -> bool:
        stamp = self.folder / ".installed"
        return stamp.exists() and stamp.read_text() == self.pins.read_text()

    def install(self) -> None:
        if self.is_current:
            return
        click.echo(f"Installing {self.pins.name} in {self.folder}", err=True)
        for command in self.commands:
            if not shutil.which(command[0]):
                raise NotRun(f"{command[0]} is not installed")
            done = subprocess.run(command, cwd=HERE, capture_output=True, text=True)
            if done.returncode:
                raise NotRun(f"{shlex.join(command)} failed:\n{done.stderr[-2000:]}")
        (self.folder / ".installed").write_text(self.pins.read_text())


def from_pypi(pins: Path) -> Installation:
    """requirements.txt goes in .venv, and requirements-NAME.txt in .venv-NAME."""
    folder = HERE / pins.stem.replace("requirements", ".venv")
    create = [sys.executable, "-m", "venv", "--clear", str(folder)]
    return Installation(pins, folder, (create, [str(folder / "bin/python"), "-m", "pip", "install", "-r", str(pins)]))


FROM_NPM = Installation(
    HERE / "package-lock.json", HERE / "node_modules", (["npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund"],)
)
