"""`matchproof explain`, and the API under it."""

import doctest
import json
import re
import shlex
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import product

import jsonschema
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from matchproof.errors import MatchproofError
from matchproof.explain import Resting, allocate, doubts
from matchproof.explain.explanation import explanation
from matchproof.explain.question import Question
from matchproof.explain.text import as_text
from matchproof.reference_engine import Readings, ReferenceEngine
from matchproof.rulebook.clauses import clauses
from matchproof.rulebook.library import shelf
from matchproof.rulebook.venue import Venue
from tests.conftest import ROOT, invoke

NOTICE = "--resting 50,100,100,200,200,200,1000,1500 --incoming 250"
STERLING, GOLD = "--contract short-sterling --date 2013-06-03", "--contract gold --date 2013-09-16"
UPDATED, EARLIER = "14 28 24 43 35 28 68 10".split(), "7 14 14 27 24 23 90 51".split()  # noqa: SIM905
SCHEMA = jsonschema.Draft202012Validator(json.loads((ROOT / "schemas/explanation.json").read_text()))
SHARING = ["later-volumes", "filled-orders", "later-ranking", "equal-shares", "holder-weight"]
OTHERS = ["pro-rata-rounding", "cap-span", "refilled-holder", "maker-rounding", "maker-orders", "swap-allocation"]
MANUAL = ROOT / "docs/read-the-rules.md"


def explained(words, **keywords):
    result = invoke("explain", *shlex.split(words), "--json", "-", **keywords)
    assert result.exit_code == 0, result.output
    SCHEMA.validate(data := json.loads(result.stdout))
    return data


@pytest.mark.parametrize(
    ("market", "column"),
    [
        (STERLING, UPDATED),
        ("--contract 'Short Sterling' --date 2013-05-28", EARLIER),
        ("--contract euroswiss --date 2013-04-30 --environment test", UPDATED),
        ("--contract euroswiss --date 2013-04-29 --environment test", EARLIER),
        ("--contract euribor --date 2013-06-03", EARLIER),
    ],
)
def test_the_notices_columns(market, column):
    data = explained(f"{market} {NOTICE} --compare")
    assert data["allocation"] == column
    assert [each["allocation"] for each in data["formulas"]] == [EARLIER, UPDATED]
    assert [each["allocation"] for each in data["formulas"] if each["in_force"]] == [column]


def test_the_text_shows_the_working_and_how_to_give_priority(tmp_path):
    result = invoke("explain", *f"{STERLING} {NOTICE}".split(), "--json", tmp_path / "out.json")
    assert re.search(r"T1 +50 +0\.058378 +14\.594 +14 +down", result.output)  # 1 - (3300 / 3350) ** 4
    assert "No order holds priority" in result.output
    assert "--priority T1 --cap LOTS" in result.output
    first = json.loads((tmp_path / "out.json").read_text())["steps"][0]
    assert Fraction(first["lines"][0]["factor"]) == 1 - Fraction(3300, 3350) ** 4
    assert first["clauses"] == ["TPR-3.1", "TPR-2.3-down"]


def test_priority_then_market_makers_then_all():
    # 100 to the cap; 8% of the 100 left; then 92 among 46, 46 and 92.
    data = explained(
        "--contract gold-options --date 2008-09-15 --resting 146,54,92 --incoming 200 --priority 1 --market-maker T2"
    )
    steps = [(step["kind"], [line["lots"] for line in step["lines"]]) for step in data["steps"]]
    assert steps == [("priority", ["100"]), ("market-makers", ["8"]), ("pass", ["23", "23", "46"])]
    assert data["allocation"] == ["123", "31", "46"]


def test_an_open_figure_is_flagged_until_the_reading_is_chosen():
    words = f"{GOLD} --resting 5,5,90 --incoming 20"
    assert not any(order["open"] for order in explained(words)["orders"])
    words = f"{GOLD} --resting 5,5 --incoming 1 --reading pro-rata-rounding=passes"
    data = explained(words)
    assert [(order["least"], order["most"]) for order in data["orders"]] == [("0", "1")] * 2
    assert [(each["point"], each["allocation"]) for each in data["readings"]["alternatives"]] == [
        ("equal-shares", ["0", "1"])
    ]
    assert re.search(r"T1 +5 +1\* +4 +0 to 1", as_text(data))
    data = explained(f"{words} --reading equal-shares=later")
    assert (data["allocation"], [order["open"] for order in data["orders"]]) == (["0", "1"], [False, False])


def test_it_says_so_when_it_could_not_try_every_reading(monkeypatch):
    monkeypatch.setattr(doubts, "MOST_FIGURES", 0)
    text = as_text(data := explained(f"{STERLING} {NOTICE}"))
    assert not data["readings"]["exhaustive"]
    assert "more figures may be open" in " ".join(text.split())
    assert "depends on no" not in text


@settings(max_examples=30)
@given(st.lists(st.integers(1, 40), min_size=2, max_size=5), st.integers(1, 120))
def test_the_ranges_are_those_of_trying_every_combination(sizes, lots):
    book, market = [Resting(sizes[0], priority=True), *sizes[1:]], {"contract": "euroswiss", "date": "2013-06-03"}
    combinations = [dict(zip(SHARING, each, strict=True)) for each in product(*map(Readings.choices().get, SHARING))]
    outcomes = [allocate(book, lots, **market, cap=5, readings=each) for each in combinations]
    found = doubts.doubts(Question.of(book, lots, **market, cap=5))
    columns = list(zip(*outcomes, strict=True))
    assert (found.least, found.most) == (list(map(min, columns)), list(map(max, columns)))
    assert bool(found.alternatives) == (found.least != found.most)


@st.composite
def markets(draw):
    name = draw(st.sampled_from([each.name for each in shelf().traded]))
    day = draw(st.sampled_from([date(2013, 5, 2), date(2015, 10, 20)]))
    limits = (
        {"collar": 9, "cap": 30} if shelf().contracts[name].family == "time-pro-rata" and draw(st.booleans()) else {}
    )
    venue = Venue.usual(name, day, **{key: str(value) for key, value in limits.items()})
    side, orders = draw(st.sampled_from(["buy", "sell"])), []
    for number in range(1, draw(st.integers(2, 7))):
        behind = draw(st.sampled_from([0, 0, 0, 1])) * (number > 1)
        order = venue.order(number, side, -behind if side == "buy" else behind, lots := draw(st.integers(2, 200)))
        if venue.takes_icebergs and draw(st.booleans()):
            order["visible"] = str(draw(st.integers(-(-lots // 10), lots - 1)))
        if name.endswith("options") and draw(st.booleans()):
            order |= {"market_maker": True, "trader": draw(st.sampled_from("XY"))}
        orders.append(order)
    incoming = venue.order(99, "sell" if side == "buy" else "buy", draw(st.integers(-1, 1)), draw(st.integers(1, 400)))
    readings = {point: draw(st.sampled_from(Readings.choices()[point])) for point in SHARING + OTHERS}
    return venue, limits, orders, incoming, readings, draw(st.sampled_from(["live", "test"]))


@settings(max_examples=250)
@given(markets())
def test_it_agrees_with_the_engine_driven_by_orders(case):
    venue, limits, orders, incoming, readings, environment = case
    engine = ReferenceEngine(Readings.named(readings))
    engine.handle(venue.reset() | {"environment": environment})
    for order in orders:
        assert engine.handle(order)["events"] == [{"event": "accepted", "id": order["id"]}]
    trades = [event for event in engine.handle(incoming)["events"] if event["event"] == "trade"]
    assume(trades)
    fills = [sum(int(each["quantity"]) for each in trades if each[order["side"]] == order["id"]) for order in orders]

    least = venue.figures.threshold
    book = [
        Resting(
            int(order["quantity"]),
            priority=order is orders[0] and least is not None and int(order.get("visible", order["quantity"])) >= least,
            market_maker=order["trader"] if "market_maker" in order else None,
            visible=int(order["visible"]) if "visible" in order else None,
            price=Decimal(order["price"]),
        )
        for order in orders
    ]
    market = {"contract": venue.contract.name, "date": venue.day, "environment": environment, "readings": readings}
    market |= {"side": incoming["side"], "limit": Decimal(incoming["price"]), **limits}
    assert allocate(book, int(incoming["quantity"]), **market) == fills

    data = explanation(Question.of(book, int(incoming["quantity"]), **market))
    lines = [line for step in data["steps"] for line in step["lines"]]
    assert [sum(int(each["lots"]) for each in lines if each["order"] == o["name"]) for o in data["orders"]] == fills
    assert all(
        step["clauses"] and set(step["clauses"]) <= clauses().keys() for step in data["steps"] + data["notes"][:1]
    )
    assert "Result" in as_text(data)


def test_a_book_from_a_file_as_excel_saves_it():
    text = "Gold book\r\n\r\nOrder ID;B/S;Px;Qty;Priority;Desk\r\nA;BID;900,1;1.000;ja;x\r\nB;B;900,1;300;;y\r\n"
    text += "C;Sell;900,2;5;;z\r\n"
    result = invoke(
        "explain", *f"{GOLD} --book - --side sell --incoming 140 --json -".split(), input=text.encode("utf-16")
    )
    assert json.loads(result.stdout)["allocation"] == ["130", "10", "0"]  # 100, then 40 among 900 and 300
    assert "Passed over 1 line above the header. Columns not used: Desk." in result.stderr


@pytest.mark.parametrize(
    ("words", "book", "message"),
    [
        (f"{STERLING} --resting 50,1,000", "", "'000' is not a whole number"),
        (f"{STERLING} --resting {'9' * 41}", "", "limit of 40"),
        (f"{STERLING} --resting 60,5 --priority T1", "", "--cap LOTS"),
        (f"{STERLING} --resting 50,5 --priority T1 --cap 9 --collar 50", "", "needs 51 lots"),
        (f"{STERLING} --resting 5 --reading equal-shares=x", "", "one of earlier, later"),
        (f"{GOLD} --resting 50,50 --priority T2", "", "T1 is ahead"),
        (f"{GOLD} --resting 9,50 --priority T1", "", "needs 10 lots"),
        (f"{GOLD} --resting 50 --priority T9", "", "no order is called 'T9'"),
        (f"{GOLD} --resting 50 --cap 5", "", "time pro rata"),
        (f"{GOLD} --resting 50 --compare", "", "gold uses neither"),
        (f"{GOLD} --resting 50 --visible T1=4", "", "at least 1/10"),
        ("--contract glod --date 2013-06-03 --resting 5", "", "Nearest: gold"),
        ("--contract gold --date 03/06/2013 --resting 5", "", "YYYY-MM-DD"),
        ("--contract short-sterling --resting 5", "", "Give --date"),
        ("--contract euroswiss --resting 5", "", "Give --date"),
        ("--contract price-time --resting 5", "", "uses it: plain."),
        ("--contract time-pro-rata --resting 5", "", "uses it: short-sterling, euroswiss, euribor."),
        (GOLD, "", "one of --resting"),
        (f"{GOLD} --book -", "order;lots\nA;1.500\n", "line 2: lots '1.500'"),
        (f"{GOLD} --book -", "order,lots\nA,5\nTotal,5\n", "line 3: this looks like a row of totals"),
        (f"{GOLD} --book -", "order,lots\nA,5\nA,5\n", "line 3: the order A is also on line 2"),
        (f"{GOLD} --book -", "price,lots\n1,5\n2,5\n", "--side buy or --side sell"),
        (f"{GOLD} --book -", "lots\n", "no order below the header"),
    ],
)
def test_bad_input_is_refused_with_its_cause(words, book, message):
    result = invoke("explain", *words.split(), "--incoming", 5, input=book)
    assert result.exit_code == 2
    assert message in result.stderr


@pytest.mark.parametrize("order", [1.0, "1", True, 0, Resting(5, price=1.5), Resting(5, priority_taken=1)])
def test_the_api_takes_no_floats_and_no_nonsense(order):
    with pytest.raises(MatchproofError, match="T1"):
        allocate([order], 1, contract="gold", date="2013-06-03")


def test_price_time_needs_no_date():
    data = explained("--contract plain --resting 50,20 --incoming 25")
    assert data["allocation"] == ["25", "0"]
    assert any("You gave no date" in note["text"] for note in data["notes"])
    assert explained("--contract plain --resting 50,20 --incoming 25 --visible T1=10")["allocation"] == ["10", "15"]


@pytest.mark.parametrize("contract", sorted(shelf().contracts.keys() - {"short-sterling", "euroswiss"}))
def test_where_the_date_may_be_left_out_it_changes_nothing(contract):
    days = (None, "2008-09-15", "2013-05-28", "2020-01-06")
    assert len({tuple(allocate([50, 100, 900], 250, contract=contract, date=day)) for day in days}) == 1


def test_the_manual_is_true(monkeypatch):
    monkeypatch.chdir(ROOT)
    page = MANUAL.read_text().replace("\\\n", "")
    commands = re.findall(r"^\$ matchproof (.*)\n((?:[^$`].*\n|\n)*)", page, re.MULTILINE)
    assert len(commands) >= 3
    for command, shown in commands:
        result = invoke(*shlex.split(command))
        assert result.exit_code == 0
        assert [line for line in shown.splitlines() if line.strip(". ") not in result.output] == []
    examples = doctest.DocTestParser().get_doctest(page.replace("```", ""), {}, "manual", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 0) == (0, True)
