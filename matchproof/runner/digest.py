"""A fingerprint of what a suite asks, so that two reports can tell whether they were asked the same."""

import hashlib
import json
from collections.abc import Iterable

from matchproof.rulebook.checks import Check, Scenario


def features_digest(checks: Iterable[Check]) -> str:
    """Steps and tags count. Titles, comments, layout and the place of a file do not."""
    digest = hashlib.sha256()
    for check in sorted(checks, key=lambda check: check.id):
        asked: list[object] = [check.id, check.basis, check.clauses, sorted(check.capabilities), check.open_points]
        if isinstance(check, Scenario):
            asked += [sorted(check.tags), [(step.text, step.table) for step in check.steps]]
        digest.update(json.dumps(asked).encode())
    return f"sha256:{digest.hexdigest()}"
