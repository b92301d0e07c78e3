"""The real engines and what was found in each, read from findings/NAME.toml. findings/README.md gives the format."""

import re
import shlex
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .installation import FROM_NPM, HERE, Installation, from_pypi

ROOT = HERE.parent.parent
KINDS = ("fault", "convention")


class BadFindings(Exception):
    """A file of findings is not in the format."""


@dataclass(frozen=True)
class Finding:
    name: str
    kind: str
    says: str
    checks: tuple[str, ...] = ()
    waives: tuple[str, ...] = ()
    generated: str = ""
    capabilities: tuple[str, ...] = ()


@dataclass(frozen=True)
class Engine:
    name: str
    package: str
    about: str
    findings: tuple[Finding, ...] = ()
    requirements: str = "requirements.txt"
    set_up: str = ""

    @property
    def faults(self) -> list[Finding]:
        return [each for each in self.findings if each.kind == "fault"]

    @property
    def conventions(self) -> list[Finding]:
        return [each for each in self.findings if each.kind == "convention"]

    @property
    def pin(self) -> str:
        """Its line in its requirements, if it has one."""
        pattern = rf"(?mi)^{re.escape(self.package)}(\[.*\])?==\S+"
        found = re.search(pattern, (HERE / self.requirements).read_text())
        return found[0] if found else ""

    @property
    def stem(self) -> str:
        return self.name.replace("-", "_")

    @property
    def is_node(self) -> bool:
        return (HERE / f"{self.stem}_adapter.js").exists()

    @property
    def launcher(self) -> Path | None:
        """An engine that needs no adapter has a script that builds it, starts it and runs the suite."""
        path = HERE / self.name / "run"
        return path if path.exists() else None

    @property
    def installation(self) -> Installation | None:
        if self.launcher:
            return None
        return FROM_NPM if self.is_node else from_pypi(HERE / self.requirements)

    @property
    def python(self) -> str:
        return str(self.installation.folder / "bin/python") if self.installation else sys.executable

    @property
    def spec(self) -> str:
        """For --engine, from the repository's root."""
        return "stdio:" + shlex.join(self.command("{}_adapter"))

    def command(self, path: str) -> list[str]:
        """The command for one of its scripts. `path` is below this folder, with {} for the engine's name."""
        path = "examples/engines/" + path.format(self.stem)
        if self.is_node:
            return ["node", f"{path}.js"]
        return [self.python, "-m", path.replace("/", ".")]


def _finding(name: str, table: dict[str, Any]) -> Finding:
    lists: dict[str, Any] = {key: tuple(value) for key, value in table.items() if isinstance(value, list)}
    finding = Finding(name, **(table | lists))
    if finding.kind not in KINDS:
        raise ValueError(f"the kind of {name} must be {' or '.join(KINDS)}")
    if not all(isinstance(each, tuple) for each in (finding.checks, finding.waives, finding.capabilities)):
        raise ValueError(f"the checks, waives and capabilities of {name} must be lists")
    re.compile(finding.generated)
    return finding


def read_engine(path: Path) -> Engine:
    try:
        table = tomllib.loads(path.read_text())
        findings = tuple(_finding(name, each) for name, each in table.pop("findings", {}).items())
        return Engine(path.stem, findings=findings, **table)
    except (AttributeError, TypeError, ValueError, re.error) as error:
        raise BadFindings(f"{path}: {error}") from None


def read_engines() -> dict[str, Engine]:
    return {path.stem: read_engine(path) for path in sorted(HERE.glob("findings/*.toml"))}
