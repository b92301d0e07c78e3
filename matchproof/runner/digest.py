"""A fingerprint of what a suite asks, so that two reports can tell whether they were asked the same."""

import hashlib
import json
from collections.abc import Iterable

from matchproof.rulebook.checks import Check, Scenario
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf


def features_digest(checks: Iterable[Check]) -> str:
    """Steps, tags and contracts that a reset spells out count. Titles, comments, layout and a file's place do not."""
    digest = hashlib.sha256()
    for check in sorted(checks, key=lambda check: check.id):
        asked: list[object] = [check.id, check.basis, check.clauses, sorted(check.capabilities), check.open_points]
        if isinstance(check, Scenario):
            asked += [sorted(check.tags), [(step.text, step.table) for step in check.steps]]
            asked += [step.doc_string for step in check.steps if step.doc_string is not None]
        digest.update(json.dumps(asked).encode())
    for contract in shelf().traded:
        if not contract.by_name:
            digest.update(json.dumps(Instrument.usual(contract, "", contract.usual_day).listing()).encode())
    return f"sha256:{digest.hexdigest()}"
