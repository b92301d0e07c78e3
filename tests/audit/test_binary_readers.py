"""DBN, ITCH and the compressions: whatever the bytes, a result or a clear refusal."""

import bz2
import gzip
import io
import lzma
import sys
from contextlib import suppress
from itertools import repeat

import databento_dbn
import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.audit.feeds import itch
from matchproof.audit.feeds.dbn import OTHER_RECORD, Dbn
from matchproof.errors import MatchproofError
from matchproof.inputs import Lines
from tests.audit.feed_logs import WRITERS, as_dbn, audited, dbn_header, session
from tests.conftest import invoke

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

FILES = {name: WRITERS[name](session(orders=20)) for name in ("dbn", "itch")}
PACKERS = {"gzip": gzip.compress, "xz": lzma.compress, "Zstandard": zstd.compress, "bzip2": bz2.compress}


class Dribble(io.BytesIO):
    def __init__(self, data, most):
        super().__init__(data)
        self.most = most

    def read(self, size=-1):
        return super().read(self.most)


RECORDS = st.tuples(
    st.sampled_from("ACMRTFN"),
    st.sampled_from("ABN"),
    st.integers(0, 2**64 - 1),
    st.integers(-(10**9), 10**9),
    st.integers(0, 2**32 - 1),
)


@given(st.lists(RECORDS, max_size=30), st.integers(1, 3), st.integers(1, 300))
def test_dbn_reads_as_databentos_own_decoder_does(records, version, most):
    data = as_dbn([records], version=version)
    metadata, *theirs = databento_dbn.DBNDecoder().write_and_decode(data)
    ours = Dbn(Lines(Dribble(data, most), "feed"))
    assert [each[:7] for block in ours.blocks() for each in block] == [
        (each.publisher_id, each.instrument_id, each.ts_event, each.order_id, each.price, each.size, each.flags)
        for each in theirs
    ]
    assert ours.symbols == {int(spans[0]["symbol"]): name for name, spans in metadata.mappings.items()} == {7: "ESH4"}


def test_dbn_passes_over_records_of_other_kinds_and_reads_those_with_a_time_of_sending():
    record = as_dbn([[("A", "B", 5, 100, 3)]])[-56:]
    data = dbn_header(schema=0xFFFF) + b"\x0a\x17" + bytes(38) + b"\x10" + record[1:] + bytes(8) + record
    other, longer, usual = (each for block in Dbn(Lines(io.BytesIO(data), "feed")).blocks() for each in block)
    assert (other, longer, usual[3]) == (OTHER_RECORD, usual, 5)


@given(st.lists(st.sampled_from(sorted(itch.SIZES)), max_size=30), st.booleans(), st.integers(1, 99), st.randoms())
def test_itch_finds_each_message_with_or_without_its_length(kinds, has_lengths, most, rng):
    messages = [bytes([kind]) + rng.randbytes(itch.SIZES[kind] - 1) for kind in kinds]
    data = b"".join((len(each) * has_lengths).to_bytes(2) + each for each in messages)
    blocks = itch.messages(Lines(Dribble(data, most), "feed"))
    assert [part[at + 2 : at + 2 + itch.SIZES[part[at + 2]]] for part, starts in blocks for at in starts] == messages


@pytest.mark.parametrize("name", FILES)
@given(changes=st.lists(st.tuples(st.integers(0, 5000), st.integers(0, 255)), max_size=8), cut=st.integers(0, 5000))
def test_damage_never_gives_a_traceback(name, changes, cut):
    data = bytearray(FILES[name])
    for at, byte in changes:
        data[at % len(data)] = byte
    with suppress(MatchproofError):
        tally = audited(bytes(data[: len(data) - cut % 3 * cut % len(data)]), format=name.replace("dbn", "databento"))
        assert tally.found <= tally.checked <= len(data)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (FILES["dbn"][:-1], "cut short: it ends within record"),
        (FILES["dbn"][:50], "cut short: it ends within its metadata"),
        (b"DBN\3\xff\xff\xff\xff" + bytes(200), "wrong length"),
        (b"DBN\3\x10\0\0\0" + bytes(200), "wrong length"),
        (b"DBN\4" + FILES["dbn"][4:], "version 1 to 3"),
        (dbn_header(schema=1), "schema mbo"),
        (dbn_header() + bytes(56), "record 1: a length of 0 bytes"),
        (FILES["dbn"][:-56] + b"\x0d" + FILES["dbn"][-55:], "a length of 52 bytes"),
        (FILES["itch"][:-1], "cut short: it ends within message"),
        (FILES["itch"][:15] + b"\x25" + FILES["itch"][16:], "message 2: its length is 37, but type A has 36"),
        (FILES["itch"] + bytes(9), "no ITCH 5.0 message"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_damaged_file_is_refused_with_its_cause(data, words):
    with pytest.raises(MatchproofError, match=words):
        audited(data)


@pytest.mark.parametrize("packing", PACKERS)
@pytest.mark.parametrize("name", WRITERS)
def test_each_format_may_be_compressed_in_several_parts(name, packing):
    data = WRITERS[name](session(orders=60))
    data, pack = data.encode() if isinstance(data, str) else data, PACKERS[packing]
    assert audited(pack(data[:101]) + pack(data[101:])).checked == audited(data).checked > 0
    with pytest.raises(MatchproofError, match=f"the {packing} data is damaged"):
        audited(pack(data)[:-5])


@pytest.mark.parametrize("packing", PACKERS)
def test_a_small_file_that_unpacks_to_endless_blank_lines_is_refused(packing):
    with pytest.raises(MatchproofError, match="blank lines in a row"):
        audited(b"".join(repeat(PACKERS[packing](b"\n" * 2**20), 5000)), format="fix")


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, zstd.__name__, None)
    result = invoke("audit", "-", input=zstd.compress(FILES["dbn"]))
    assert result.exit_code == 2 and "matchproof[feeds]" in result.stderr
