"""What the laws of execution reports let pass, and what they do not. Each figure is worked by hand."""

import pytest

from matchproof.protocol.reports import Reports
from tests.fix.support import order

NEW = "new new 10 0 10"
FILL = "trade partially-filled 10 4 6 4@98"


def report(text):
    """ExecType, OrdStatus, OrderQty, CumQty, LeavesQty; then perhaps LOTS@PRICE, ~AVERAGE, #EXECID or `open`."""
    words = text.split()
    told = {
        "id": "A",
        **dict(zip(("exec_type", "ord_status", "order_qty", "cum_qty", "leaves_qty"), words, strict=False)),
    }
    for word in words[5:]:
        if "@" in word:
            told["last_qty"], told["last_px"] = word.split("@")
        else:
            told |= {"open_size": True} if word == "open" else {{"~": "avg_px", "#": "exec_id"}[word[0]]: word[1:]}
    return told


def broken(*texts):
    """A bids 10. A replace asks for 9 open."""
    laws, found = Reports(), []
    for place, text in enumerate(texts):
        request, event = (order("A"), "accepted") if not place else (order("B"), "other")
        if text.startswith("replaced"):
            request, event = {"op": "revise", "id": "A", "quantity": "9"}, "revised"
        found += laws.follow(request, {"events": [{"event": event, "id": request["id"]}], "reports": [report(text)]})
    return [each.only_breaks for each in found]


@pytest.mark.parametrize(
    "texts",
    [
        ["pending pending-new 10 0 10", NEW, FILL, "trade filled 10 10 0 6@98"],
        [FILL, "cancelled cancelled 10 4 0"],
        [FILL, "cancelled cancelled 10 4 6"],
        [FILL, "cancelled cancelled 4 4 0"],
        [FILL, "cancelled expired 0 4 0"],
        [FILL, "pending pending-cancel 10 4 6", "trade pending-cancel 10 5 5 1@98"],
        ["trade cancelled 10 4 0 4@98"],
        [NEW, "replaced replaced 9 0 9", "restated replaced 9 0 9"],
        [FILL, "replaced replaced 13 4 9", "trade partially-filled 13 5 8 1@98"],
        [FILL, "replaced partially-filled 9 4 9 open", "trade partially-filled 9 5 8 1@98"],
        [FILL, "replaced new 9 0 9 open", "trade partially-filled 9 1 8 1@99 ~99"],
        [NEW, "restated new 7 0 7", "trade filled 7 7 0 7@98"],
        [NEW, "restated new 10 0 7", "trade filled 10 7 0 7@98"],
        [FILL, "trade partially-filled 10 6 4 2@99 ~98.33"],
        [FILL, "trade partially-filled 10 6 4 2@99 ~98.333333333333329"],
        [FILL, "trade partially-filled 10 6 4 2@99 ~0"],
        [f"{NEW} #0", "status new 10 0 10 #0"],
    ],
)
def test_lawful_reports(texts):
    assert broken(*texts) == []


@pytest.mark.parametrize(
    ("clause", "texts"),
    [
        ("order", ["new new 11 0 10"]),
        ("order", [FILL, "replaced partially-filled 9 4 9"]),
        ("order", [NEW, "trade partially-filled 4 4 6 4@98"]),
        ("cum", [FILL, "trade partially-filled 10 1 5 1@98"]),
        ("cum", [FILL, "replaced partially-filled 13 0 9"]),
        ("cum", [FILL, "status partially-filled 10 0 6"]),
        ("leaves", ["trade partially-filled 10 4 0 4@98"]),
        ("leaves", [NEW, "restated new 10 0 12"]),
        ("leaves", [FILL, "cancelled cancelled 10 4 10"]),
        ("status", ["new filled 10 0 10"]),
        ("status", ["trade cancelled 10 10 0 10@98"]),
        ("status", [FILL, "replaced new 13 4 9"]),
        ("status", [NEW, "cancelled new 10 0 0"]),
        ("status", [NEW, "cancelled cancelled 10 0 0", "trade cancelled 10 4 0 4@98"]),
        ("average", [FILL, "trade partially-filled 10 6 4 2@99 ~98.5"]),
        ("exec-id", [f"{NEW} #7", f"{FILL} #7"]),
    ],
)
def test_a_wrong_field_breaks_its_own_clause_alone(clause, texts):
    assert broken(*texts) == [f"FIX-{clause}"]
