"""Files as people really save them."""

import csv
import gzip
import io
import sys
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.errors import MatchproofError
from matchproof.inputs import LONGEST_LINE, Column, Lines, Table, TableOptions, open_lines, read_number

COLUMNS = [
    Column("side", required=False),
    Column("price", ("px",), required=False, kind="number"),
    Column("lots", ("qty", "order size"), kind="lots"),
]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


class Trickle(io.BytesIO):
    """A pipe that gives a few bytes at a time."""

    def __init__(self, data, step):
        super().__init__(data)
        self.step = step

    def read(self, size):
        return super().read(min(size, self.step))


def lines_of(data):
    return Lines(io.BytesIO(data.encode() if isinstance(data, str) else data), "book.csv")


def read(data, **options):
    table = Table(lines_of(data), COLUMNS, TableOptions(**options))
    return [(row.number("price"), row.lots("lots")) if "price" in table else row.lots("lots") for row in table]


@given(
    st.lists(st.text(st.characters(codec="utf-8", exclude_characters="\r\n\ufeff\x1a"), max_size=9), max_size=6),
    st.sampled_from(ENCODINGS),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.booleans(),
    st.integers(1, 40),
)
def test_lines_survive_any_encoding_ending_compression_and_block_size(texts, encoding, end, zipped, step):
    texts = ["head", *texts]
    data = "".join(text + end for text in texts).encode(encoding)
    data = gzip.compress(data[:5]) + gzip.compress(data[5:]) if zipped else data
    lines = Lines(Trickle(data, step), "x")
    assert lines.peek(2) == texts[:2]
    assert list(lines) == list(enumerate(texts, start=1))
    assert lines.bytes_read == len(data)


def test_a_file_knows_its_size_and_a_dash_is_standard_input(tmp_path, monkeypatch):
    (tmp_path / "log").write_bytes(data := gzip.compress(b"a\n" * 200_000))
    with open_lines(tmp_path / "log") as lines:
        assert (sum(1 for _ in lines), lines.size) == (200_000, len(data))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"caf\xe9\nb")))
    with open_lines("-") as lines:
        assert (list(lines), lines.size) == ([(1, "caf\\xe9"), (2, "b")], None)
    with pytest.raises(MatchproofError, match="Cannot read"), open_lines(tmp_path / "none"):
        pass


def test_an_endless_line_is_refused_without_reading_on():
    lines = lines_of(b"ok\n" + b"9" * 8 * LONGEST_LINE)
    with pytest.raises(MatchproofError, match="line 2: the line is over the limit of 1,048,576"):
        list(lines)
    assert lines.bytes_read < 2 * LONGEST_LINE


@given(
    st.lists(st.tuples(st.integers(-(10**9), 10**9), st.integers(0, 10**8)), min_size=1, max_size=5),
    st.sampled_from(",;\t"),
    st.sampled_from([(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\u202f")]),
    st.sampled_from(["", "Resting orders, 3 June\n\n", "sep={}\n"]),
    st.sampled_from([["price", "lots"], [" PX ", "Order_Size"]]),
)
def test_a_table_reads_the_same_however_it_is_written(rows, separator, marks, title, header):
    local = str.maketrans(dict(zip(".,", marks, strict=True)))
    rows = [(Decimal(cents).scaleb(-2), lots) for cents, lots in rows]
    file = io.StringIO()
    cells = [[f"{price:,f}".translate(local), f"{lots:,}".translate(local)] for price, lots in rows]
    csv.writer(file, delimiter=separator).writerows([header, ["", ""], *cells, [], header])
    assert read(title.format(separator) + file.getvalue()) == rows


@given(st.binary(max_size=30) | st.text('0123456789,.;"\n -e', max_size=30).map(str.encode), st.booleans())
def test_any_bytes_are_read_or_refused_clearly(data, with_header):
    try:
        assert all(lots >= 0 for _, lots in read(b"price,lots\n" + data if with_header else b"\x1f\x8b" + data))
    except MatchproofError as error:
        assert "book.csv" in str(error)


@given(st.integers(1, 999), st.integers(0, 999), st.sampled_from(".,"))
def test_three_digits_after_a_lone_mark_are_never_guessed(whole, part, mark):
    text = f"{whole}{mark}{part:03}"
    with pytest.raises(ValueError, match="--decimal"):
        read_number(text)
    assert read_number(text, mark) * 1000 == read_number(text, ".,".replace(mark, "")) == whole * 1000 + part


@pytest.mark.parametrize(
    ("data", "options", "expected"),
    [
        ("px;qty\n98,125;1.500\n98,25;1\n", {}, [(Decimal("98.125"), 1500), (Decimal("98.25"), 1)]),
        ('px,qty\n98.125,"1,500"\n', {}, [(Decimal("98.125"), 1500)]),
        ("qty\n1.000\n", {"decimal": ","}, [1000]),
        ("qty,Open\n1,2\n", {"mapping": {"Lots": "open"}}, [2]),
        ("qty,lots\n1,2\n", {}, [2]),
        ("px;qty\n9,825E+01;1,500E+03\0\n", {}, [(Decimal("98.25"), 1500)]),
        (b"qty;note\n1\xa0500;caf\xe9\n", {}, [1500]),
    ],
)
def test_what_settles_a_doubt(data, options, expected):
    assert read(data, **options) == expected


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("title\nside;qty\n\nB;1.234\n", "line 4: lots '1.234' is 1.234 .* 1234 .*--decimal comma"),
        ("side,qty\nB,1.000\n", "line 2: lots '1.000' .*--decimal"),
        ('px,qty\n"98,125",1\n', "line 2: price '98,125' .*--decimal"),
        ("px;qty\n1.5;1\n2,5;1\n", "line 3: price '2,5' .* '1.5' on line 2"),
        ("px,qty\n" + "1.500,1\n" * 1001 + '"2,5",1\n', "line 1003: '2,5' .* '1.500' on line 2"),
        ("side,qty\nB,1,500\n", "line 2: the row has 3 cells"),
        ('side,qty\n"B\n",1\n"B,1\nB,2\n', "line 4: a quote"),
        ("qty\n" + "9" * 41, "line 2: .* limit of 40"),
        ("qty\n1.23457E+11\n", "no exponent"),
        ("qty\n1e-999999\n", "no exponent"),
        ("qty\n2.5\n", "whole number"),
        ("qty\n10\u00b2\n", "not a number"),
        ("side,qty\nB\n", "line 2: lots is blank"),
        ("qty,order size\n1,2\n", "line 1: lots could be .*--column lots=HEADER"),
        ("side,amount\nB,2\n", "line 1: found no column 'lots' .*--column"),
        ("", "empty"),
        (b"PK\x03\x04....", "workbook"),
        (gzip.compress(b"qty\n1\n", mtime=0)[:-4], "gzip"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_refusal_names_the_line_and_the_cause(data, message):
    with pytest.raises(MatchproofError, match=message):
        read(data)


def test_sides_and_what_was_left_unread():
    table = Table(lines_of("Book\nside,qty,desk\nBuy,1\nB,1\nBID,1\n ask ,1\n-1,1\nSell Short,1\n-2,1\n"), COLUMNS)
    *rows, last = table
    assert [row.side("side") for row in rows] == ["buy"] * 3 + ["sell"] * 3
    assert (table.title, table.unread) == (["Book"], ["desk"])
    with pytest.raises(MatchproofError, match="line 9: side '-2' is none of buy, sell"):
        last.side("side")


def test_a_name_is_the_same_however_its_accents_are_composed():
    table = Table(lines_of("side,qty\nMu\u0308ller,1\nM\u00fcller,1\n"), COLUMNS)
    assert {row.text("side") for row in table} == {"M\u00fcller"}
