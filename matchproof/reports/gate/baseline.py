"""The baseline file: how each scenario came out when it was last accepted. schemas/baseline.json defines it."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from matchproof.protocol.codec import excerpt
from matchproof.reports.stored import StoredFile
from matchproof.runner.results import Status

FORMAT_VERSION = 2


@dataclass(frozen=True)
class Entry:
    status: Status
    reason: str = ""
    expires: date | None = None  # the last day on which it is accepted
    file: str = ""  # for a user's own scenario
    rulebook: str = ""  # for one that a named rulebook asked for
    fingerprint: str = ""  # of how it fails; an entry without one accepts any failure
    readings: str = ""  # those that an advisory fits
    declines: bool | None = False  # whether it passes with requests declined; format 1 did not say
    route: str = ""  # by which it fails, though it passes as written

    def as_json(self) -> dict[str, object]:
        data = vars(self) | {"expires": str(self.expires or "")}
        invited = "reason" if self.status == Status.FAILED else ""
        written = {name: value for name, value in data.items() if value or name == invited}
        return written | ({"declines": None} if self.declines is None else {})


@dataclass(frozen=True)
class Baseline:
    entries: dict[str, Entry] = field(default_factory=dict)
    remarks: dict[str, str] = field(default_factory=dict)  # what people added at the top

    def text(self) -> str:
        """A line for each entry, sorted by id, so that a change to one scenario is a change to one line."""
        head = {"format": "matchproof-baseline", "format_version": FORMAT_VERSION, **self.remarks}
        entries = ",\n".join(f"    {_pair(name, self.entries[name].as_json())}" for name in sorted(self.entries))
        lines = ["{", *(f"  {_pair(*each)}," for each in head.items()), '  "scenarios": {', entries, "  }", "}"]
        return "\n".join(lines) + "\n"


def _pair(name: str, value: object) -> str:
    return f"{json.dumps(name, ensure_ascii=False)}: {json.dumps(value, ensure_ascii=False)}"


def _expiry(file: StoredFile, name: str, written: str) -> date | None:
    if not written:
        return None
    if re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", written):
        with suppress(ValueError):
            return date.fromisoformat(written)
    problem = f'"{excerpt(written, 40)}" is not a date. Write expires as YYYY-MM-DD, such as 2031-01-31.'
    raise file.error(["scenarios", name, "expires"], problem)


def _entry(file: StoredFile, name: str) -> Entry:
    data = file.data["scenarios"][name]
    if not name or name != name.strip():
        raise file.error(["scenarios", name], f'the id "{name}" is empty or has spaces around it.')
    reason = data.get("reason") or ""
    if data["status"] == Status.ERRORED and not reason.strip():
        raise file.error(["scenarios", name], f'{name} accepts an error, so it needs a "reason".')
    expires = _expiry(file, name, (data.get("expires") or "").strip())
    texts = {field: data.get(field, "") for field in ("file", "rulebook", "fingerprint", "readings", "route")}
    is_unsaid = file.data["format_version"] == 1 and data["status"] == Status.PASSED
    declines = data.get("declines", None if is_unsaid else False)
    return Entry(Status(data["status"]), reason, expires, **texts, declines=declines)


def read_baseline(path: Path) -> Baseline:
    """A damaged or missing file is a MatchproofError, never an empty baseline."""
    file = StoredFile.open(path, "baseline")
    remarks = {name: file.data[name] for name in ("$schema", "comment") if name in file.data}
    return Baseline({name: _entry(file, name) for name in file.data["scenarios"]}, remarks)
