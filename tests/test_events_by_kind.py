"""The rearranged schema of a reply's events accepts exactly what the schemas do as they are written."""

from itertools import product

import jsonschema
import pytest

from matchproof.protocol.schema import checker, documents

EVERY_TOPIC = frozenset(name for each in documents().values() for name in each.get("x-capabilities", ()))
KINDS = ["accepted", "cancelled", "trade", "rejected", "revised", "expired", "reduced", "repriced", "own", 7, None]
WHOLE = {"id": "A", "buy": "A", "sell": "B", "price": "1.5", "quantity": "2", "reason": "no", "symbol": "X"}


def replies():
    for kind, field in product(KINDS, ["event", *WHOLE]):
        event = {"event": kind, **WHOLE}
        for each in (event, event | {field: 1}, event | {field: "- -"}, {k: event[k] for k in event if k != field}):
            yield {"events": [{"event": "accepted", "id": "A"}, each]}
    yield from ({}, [], {"events": {}}, {"events": [[]]}, {"events": ["trade"]}, {"events": [], "depth": [{}]})


@pytest.mark.parametrize("claims", [frozenset(), EVERY_TOPIC], ids=["core", "all"])
def test_it_gives_the_verdict_of_the_schemas_as_written(claims):
    ours = checker("submit-reply", claims)
    as_written = jsonschema.Draft202012Validator(ours._schema)
    verdicts = [(ours.breach(each) is None, as_written.is_valid(each)) for each in replies()]
    assert set(verdicts) == {(True, True), (False, False)}
