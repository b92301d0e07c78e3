"""A book drawn from fragments and increments is the book that they describe."""

from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof.engines.fix.books import Picture
from matchproof.engines.fix.dialect import Dialect
from matchproof.engines.fix.ledger import Ledger
from matchproof.engines.fix.message import FixError, FixMessage

QUICK = settings(max_examples=200, derandomize=True, deadline=None)
LINES = st.tuples(st.sampled_from("01"), st.integers(1, 4).map(str), st.integers(1, 9).map(str))


def shown(picture):
    book = picture.book(Ledger(Dialect.standard()))
    assert [each["price"] for each in book["offers"]] == sorted((e["price"] for e in book["offers"]), key=Decimal)
    return sorted(
        (code, e["price"], e["quantity"]) for code, side in zip("01", book.values(), strict=True) for e in side
    )


def fields(line, name=None):
    return [*zip((269, 270, 271), line, strict=True), *([(278, name)] if name else [])]


@QUICK
@given(st.lists(st.lists(LINES, max_size=4), max_size=4))
def test_fragments_add_up(fragments):
    picture = Picture()
    for lines in fragments:
        picture.add_fragment(FixMessage([(268, str(len(lines))), *(each for line in lines for each in fields(line))]))
    assert shown(picture) == sorted(line for lines in fragments for line in lines)


@QUICK
@given(st.lists(st.tuples(st.sampled_from("ABCD"), LINES, st.booleans()), max_size=20), st.booleans())
def test_increments_by_id_or_by_price(moves, by_id):
    picture, book = Picture(), {}
    for name, line, deletes in moves:
        key = name if by_id else line[:2]
        line = (book[key][0], *line[1:]) if key in book else line
        if deletes and key in book:
            picture.apply(FixMessage([(279, "2"), *([(278, name)] if by_id else fields(line)[:2])]))
            del book[key]
        else:
            picture.apply(FixMessage([(279, "1" if key in book else "0"), *fields(line, by_id and name)]))
            book[key] = line
        assert shown(picture) == sorted(book.values())


@QUICK
@given(st.lists(st.lists(st.tuples(st.sampled_from([269, 270, 271, 278, 279, 280]), st.sampled_from("012x")))))
def test_any_increment_is_applied_or_is_one_kind_of_error(entries):
    picture = Picture()
    for entry in entries:
        try:
            picture.apply(FixMessage(entry))
        except FixError as error:
            assert error.tag in (269, 270, 271, 279)
    shown(picture)
