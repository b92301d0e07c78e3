"""The frame parser, the log reader and the translation of orders, over generated input."""

from decimal import Decimal

import pytest
import simplefix
from hypothesis import given
from hypothesis import strategies as st

from matchproof.engines.fix.dialect import BEGIN_STRINGS, Dialect
from matchproof.engines.fix.framing import FrameReader, Garbled
from matchproof.engines.fix.ledger import Ledger
from matchproof.engines.fix.logs import SEPARATORS, messages_in, read_log
from matchproof.engines.fix.message import DATA_AFTER, FixError, FixMessage, encode, split_fields
from matchproof.engines.fix.orders import new_order, read_new_order

SPECIAL = {8, 9, 10, 35, *DATA_AFTER, *DATA_AFTER.values()}
TAGS = st.integers(1, 9999).filter(lambda tag: tag not in SPECIAL)
BYTES = st.characters(max_codepoint=255)
PLAIN = st.tuples(TAGS, st.text(BYTES.filter(lambda each: each != "\x01"), min_size=1, max_size=8)).map(lambda f: [f])
RAW = st.lists(st.sampled_from(["\x01", "10=123\x01", "8=FIX.4.2", "=", "\xff"]), min_size=1, max_size=4).map("".join)
BODIES = st.lists(PLAIN | RAW.map(lambda data: [(95, str(len(data))), (96, data)]), max_size=6).map(
    lambda parts: [field for part in parts for field in part]
)
BEGINS = st.sampled_from(list(BEGIN_STRINGS.values()))


def read_all(chunks, **keywords):
    reader, found = FrameReader(**keywords), []
    for chunk in chunks:
        reader.feed(chunk)
        found += iter(reader.next_message, None)
    return found, reader.unfinished


@given(BEGINS, st.lists(BODIES, max_size=3), st.lists(st.integers(0, 300), max_size=8))
def test_messages_come_back_wherever_the_stream_is_cut(begin, bodies, cuts):
    stream = b"".join(encode(begin, "D", body) for body in bodies)
    edges = [0, *sorted(cuts), len(stream) + 300]
    found, unfinished = read_all(stream[start:end] for start, end in zip(edges, edges[1:]))  # noqa: B905, RUF007
    assert ([each.fields[3:-1] for each in found], unfinished) == (bodies, 0)


@given(BEGINS, BODIES)
def test_simplefix_reads_a_frame_as_we_do(begin, body):
    frame, parser = encode(begin, "D", body), simplefix.FixParser()
    parser.append_buffer(frame)
    theirs = [(int(tag), value.decode("latin-1")) for tag, value in parser.get_message().pairs]
    assert read_all([frame])[0][0].fields == theirs


@given(BEGINS, BODIES, st.data())
def test_no_changed_byte_gets_through_and_no_part_counts_as_whole(begin, body, data):
    frame = bytearray(encode(begin, "D", body))
    place = data.draw(st.integers(0, len(frame) - 1))
    assert read_all([frame[:place]]) == ([], place)
    frame[place] ^= data.draw(st.integers(1, 255))
    try:
        assert read_all([frame])[0] == []
    except Garbled as error:
        assert str(error)


@given(st.lists(st.sampled_from([b"8=FIX.4.4\x01", b"9=", b"5\x01", b"99", b"35=0\x01", b"10=163\x01"]) | st.binary()))
def test_any_bytes_give_messages_or_one_kind_of_error_in_bounded_memory(chunks):
    reader = FrameReader(most_body_bytes=20)
    try:
        for chunk in chunks:
            reader.feed(chunk)
            assert all(each.kind for each in iter(reader.next_message, None))
            assert reader.unfinished < 60
    except Garbled as error:
        assert str(error)


@given(st.text("0123456789=\x01|5a", max_size=30))
def test_a_well_framed_body_of_nonsense_is_read_or_garbled(body):
    try:
        (message,) = read_all([encode("FIX.4.4", f"D\x01{body}", [])])[0]
        assert (message.fields[2], message.fields[-1][0]) == ((35, "D"), 10)
    except Garbled as error:
        assert str(error)


@pytest.mark.parametrize(("text", "plain"), [(".5", "0.5"), ("5.", "5"), ("-007.50", "-7.50"), ("0", "0")])
def test_the_forms_of_a_fix_number(text, plain):
    assert FixMessage([(44, text)]).decimal(44) == plain


@pytest.mark.parametrize("text", ["NaN", "1e999999", "inf", ".", "-", "+1", "1_0", " 1", "9" * 100, "\xb2", ""])
def test_what_is_not_a_fix_number(text):
    with pytest.raises(FixError, match=r"Price \(44\)"):
        FixMessage([(44, text)]).decimal(44)


def test_a_timestamp():
    assert FixMessage([(60, "20130529-09:30:01.25")]).time(60).isoformat() == "2013-05-29T09:30:01.250000+00:00"
    with pytest.raises(FixError, match="UTC timestamp"):
        FixMessage([(60, "20130229-09:30:01")]).time(60)


@given(
    st.sampled_from(SEPARATORS),
    st.lists(st.tuples(TAGS, st.text("abc .-", min_size=1, max_size=6).map(lambda each: f"x{each}x")), max_size=5),
    st.sampled_from(["", "20130603-14:00:00.000 : ", '{"in": "', "IN 58=FIX.4.4 "]),
    st.sampled_from(["", "\r\n", '"}']),
)
def test_a_logged_message_is_read_back(separator, body, before, after):
    logged = encode("FIX.4.4", "D", body).decode().replace("\x01", separator)
    assert [each.fields[3:-1] for each in messages_in(before + logged * 2 + after, verify=True)] == [body, body]


@given(st.lists(st.sampled_from(["8=FIX.4.2", "|", "\x01", "35=D", "10=000", "95=3", "96="]) | st.text(max_size=3)))
def test_any_log_line_gives_messages_or_one_kind_of_error(parts):
    try:
        assert all(each.kind for each in messages_in("".join(parts)))
    except FixError as error:
        assert str(error)


def test_a_log_may_be_masked_but_not_cut_short():
    masked = "8=FIX.4.2|9=1|35=8|58=no|yes|10=000|"
    assert [(line, each[58]) for line, each in read_log(["started", masked])] == [(2, "no|yes")]
    with pytest.raises(FixError, match=r"line 1: BodyLength \(9\) should be 15"):
        list(read_log([masked], verify=True))
    with pytest.raises(FixError, match="line 2: the message ends before"):
        list(read_log([masked, masked[:-8]]))


NUMBERS = st.decimals(-1000, 1000, places=3).map(lambda each: format(each, "f"))
WORDS = st.text("AB1é =|", min_size=1, max_size=12)
SUBMITS = st.fixed_dictionaries(
    {"op": st.just("submit"), "id": st.just("A1"), "symbol": WORDS, "side": st.sampled_from(["buy", "sell"])}
    | {"quantity": NUMBERS},
    optional=dict.fromkeys(("price", "stop_price", "visible"), NUMBERS)
    | dict.fromkeys(("trader", "user_id", "account", "cti"), WORDS)
    | dict.fromkeys(("market_maker", "split_the_spread"), st.just(True))
    | {"type": st.sampled_from(["market", "stop-market"]), "time_in_force": st.sampled_from(["gtc", "ioc", "fok"])}
    | {"origin": st.sampled_from("12")},
)


@given(SUBMITS, st.sampled_from(list(BEGIN_STRINGS)))
def test_an_order_survives_the_trip(request_, version):
    dialect = Dialect.standard(version)
    assert read_new_order(FixMessage(new_order(request_, dialect)), dialect) == request_


@given(st.text("012AP9", min_size=1, max_size=2), st.sampled_from(list(BEGIN_STRINGS)))
def test_a_wrong_origin_stays_wrong(origin, version):
    dialect = Dialect.standard(version)
    fields = new_order({"id": "A", "symbol": "X", "side": "buy", "quantity": "1", "origin": origin}, dialect)
    assert (read_new_order(FixMessage(fields), dialect)["origin"] in ("1", "2")) == (origin in ("1", "2"))


def test_a_log_becomes_requests_and_events():
    ledger, told = Ledger(Dialect.standard("4.4")), []
    for line in [
        "35=D|11=A|55=X|54=1|38=10|40=2|44=98",
        "35=8|11=A|37=1|150=0|151=10|14=0",
        "35=D|11=S|55=X|54=2|38=4|40=2|44=98",
        "35=8|11=S|37=2|150=F|32=4|31=98|151=0|14=4",
        "35=8|11=A|37=1|150=F|32=4|31=98.0|151=6|14=4",
        "35=G|11=A2|41=A|55=X|54=1|38=7|40=2|44=98",
        "35=8|11=A2|41=A|37=1|150=5|38=7|151=3|14=4",
        "35=F|11=A3|41=A2|55=X|54=1",
        "35=8|11=A3|41=A2|37=1|150=4|38=7|151=0|14=4",
    ]:
        message = FixMessage(split_fields(line, "|"))
        told += [request] if (request := ledger.sent(message)) else ledger.received(message) + ledger.trades()
    assert [each for each in told if each.get("op") != "submit"] == [
        {"event": "accepted", "id": "A"},
        {"event": "accepted", "id": "S"},
        {"event": "trade", "symbol": "X", "buy": "A", "sell": "S", "price": "98.0", "quantity": "4"},
        {"op": "revise", "id": "A", "quantity": "3"},
        {"event": "revised", "id": "A"},
        {"op": "cancel", "id": "A"},
        {"event": "cancelled", "id": "A", "quantity": "3"},
    ]
    assert ledger.orders["A"].filled == Decimal(4)
