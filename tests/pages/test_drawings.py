"""Ladders and pictures say what the scenarios and the notices do."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.reports.html_ladders import blanks, drawn
from matchproof.rulebook.checks import Step
from matchproof.site.contents import entries
from matchproof.site.drawing import tables_of
from matchproof.site.pictures import pictures
from matchproof.site.pictures_of_books import iceberg_frames, shares_by_tenth


def book(text, *rows):
    return Step("Given", text, (("order", "price", "lots"), *(tuple(row.split()) for row in rows)))


def test_two_sides_make_one_ladder_by_price_and_then_by_time():
    bids = book("these bids, in order of entry:", "A 9.5 10", "B 10 20", "C 9.5 5")
    offers = book("these offers, in order of entry:", "D 11 40", "E 100 1", "F 11 2")
    (passage,) = drawn([bids, offers])
    (ladder,) = passage.ladders
    assert passage.text == "these bids and offers, in order of entry:"
    assert [[f"{rung.order}{rung.entry}" for rung in level] for level in ladder.levels] == [
        ["E5"],
        ["D4", "F6"],
        ["B2"],
        ["A1", "C3"],
    ]
    assert [ladder.depth(rung) for rung in ladder.rungs[:4]] == [25, 50, 12, 100]


def test_books_of_two_markets_or_two_moments_stay_apart():
    assert len(drawn([book("the bids in X are:", "A 1 1"), book("the offers in Y are:", "B 2 1")])) == 2
    assert len(drawn([book("these bids, in order of entry:", "A 1 1"), book("the offers are:", "B 2 1")])) == 2


def test_prices_that_cannot_be_sorted_stay_a_table():
    assert drawn([book("these bids, in order of entry:", "A <low> 1", "B 98 1")])[0].rungs == []


def test_no_ladder_in_the_rulebook_loses_a_cell():
    passages = [each for entry in entries().values() for each in drawn(entry.first.written.steps) if each.rungs]
    assert len(passages) > 300
    for passage in passages:
        rows = [dict(zip(step.table[0], row, strict=True)) for step in passage.steps for row in step.table[1:]]
        rungs = [rung for ladder in passage.ladders for level in ladder.levels for rung in level]
        names = ("order", "price", "lots", "hidden", "terms", "market")
        assert Counter(tuple(getattr(rung, name) for name in names) for rung in rungs) == Counter(
            tuple(row.get(name, "") for name in names) for row in rows
        )


@given(st.text("<>ab "))
def test_a_text_is_the_sum_of_its_parts(text):
    assert "".join(f"<{part}>" if is_blank else part for part, is_blank in blanks(text)) == text


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("formulas", ["exponent 2: 1 gets 19%, 2 gets 17%", "exponent 4: 1 gets 34%, 2 gets 25%", "10 gets <1%"]),
        (
            "worked-example",
            [
                "Earlier formula, to 28 May 2013: T1 gets 7,",
                "T7 gets 90",
                "Updated formula, from 29 May 2013: T1 gets 14,",
                "T8 gets 10",
            ],
        ),
        ("iceberg", ["S sells 10: B shows 10, then A shows 10 and hides 10."]),
        ("split", ["25 at 8.25 and 25 at 8.5: 8.375 on average"]),
        (
            "settlement-window",
            [
                "all contracts: a 2 min range, priced on the last 30 s",
                "Euribor: a 10 min range, priced on the last 1 min",
                "Long Gilt: a 2 min range, priced on the last 1 min",
                "5 min or more",
            ],
        ),
        ("trading-day", ["pre-open at 6.30pm; open at 7.16pm; pre-close at 4.58pm", "(options 7.18pm)", "21 h 42 min"]),
    ],
)
def test_a_picture_has_the_notices_figures(name, said):
    (picture,) = (each for each in pictures() if each.name == name)
    words = " ".join(text for panel in picture.panels for text in [panel.description, *(s.text for s in panel.shapes)])
    assert [each for each in said if each not in words] == []


def test_the_shares_along_the_queue_add_up():
    assert sum(shares_by_tenth(2)) == sum(shares_by_tenth(4)) == 1


def test_the_iceberg_ends_as_its_scenario_does():
    *_, (_, queue) = iceberg_frames("rq-time-refill")
    stated = [(row["order"], int(row["lots"]), int(row["hidden"])) for row in tables_of("rq-time-refill")[-1]]
    assert [(each.order, each.shown, each.hidden) for each in queue] == stated
