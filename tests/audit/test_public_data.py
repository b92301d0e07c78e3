"""The public files of ../shared/data. docs/audit-a-log.md gives the same figures."""

import io
import random
import struct
from collections import defaultdict

import pytest

from matchproof.audit.findings import Tally
from matchproof.audit.formats import audit
from matchproof.audit.options import AuditOptions
from matchproof.inputs import Lines, open_lines
from tests.audit.feed_logs import audited
from tests.audit.support import unverifiable
from tests.conftest import ROOT

DATA = ROOT.parent / "shared/data"
CME = "esh4-glbx-mdp3-20231225.mbo.dbn.zst"
RECORD = struct.Struct("<16sQqIBBcc16s")
pytestmark = pytest.mark.skipif(not DATA.exists(), reason="needs the public files in ../shared/data")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "fills"),
    [
        (CME, 6371 - 107),  # its F records, less those of arriving orders
        ("ARL-20250717.databento-mbo.csv.gz", 11),
        ("ex20101224.TEST_ITCH_50.gz", 198),
        ("AMZN_2012-06-21_34200000_57600000_message_1.csv.gz", 8974),
        ("lobster-aapl-2012-06-21.csv.gz", 4067),
    ],
)
def test_each_fill_is_counted_once_and_the_manual_has_the_result(name, fills):
    with open_lines(DATA / name) as lines:
        audit(lines, AuditOptions(), tally := Tally())
    unjudged = sum(unverifiable(tally).values())
    assert tally.checked + unjudged == fills
    page = (ROOT / "docs/audit-a-log.md").read_text()
    (row,) = (each for each in page.splitlines() if each.startswith(f"| `{name}`"))
    assert f"| {tally.checked:,} | {tally.found:,} | {unjudged:,} |" in row


def jumps(records):
    """Where a lone order was partly filled, the place of that fill and the id of a later, larger order at its price."""
    queues, places = defaultdict(dict), {}
    for at, (_, name, price, size, _, _, action, side, _) in enumerate(records):
        if action == b"F" and [each[6] for each in records[at - 1 : at + 2]] == [b"T", b"F", b"M"]:
            later = [other for other, lots in queues[side, price].items() if other != name and lots > size]
            if records[at + 1][4] & 128 and records[at + 1][3] + size == queues[side, price].get(name) and later:
                yield at, later[-1], queues[side, price][later[-1]]
        if action in b"ACM" and (action != b"M" or places.get(name) != (side, price)):
            queues[places.pop(name, None)].pop(name, None)
        if action in b"AM":
            queues[side, price][name], places[name] = size, (side, price)


@pytest.mark.slow
def test_the_cme_day_has_no_finding_and_every_jump_planted_in_it_is_found():
    data = b"".join(Lines(io.BytesIO((DATA / CME).read_bytes()), CME).chunks())
    start = 8 + int.from_bytes(data[4:8], "little")
    clean, records = audited(data), [list(each) for each in RECORD.iter_unpack(data[start:])]
    assert clean.found == 0 and 10 * sum(unverifiable(clean).values()) < clean.checked
    for at, other, had in random.Random(1).sample(list(jumps(records)), 25):
        fill, change = list(records[at]), list(records[at + 1])
        fill[1], change[1], change[3] = other, other, had - fill[3]
        planted = data[: start + at * RECORD.size] + RECORD.pack(*fill) + RECORD.pack(*change)
        assert [(each.line, each.clauses) for each in audited(planted).findings] == [(at + 1, ("FND-time",))]
