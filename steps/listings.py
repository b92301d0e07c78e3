"""Delivery months."""

from matchproof.errors import Mismatch
from matchproof.protocol.comparing import table_of
from matchproof.rulebook.contracts import Contract
from matchproof.scenario import Row, World, then
from matchproof.scenario.kinds import KINDS, MONTHS, Kind

from .markets import SETTINGS

_SHORT = [name[:3] for name in MONTHS]
_ONE = f"(?:{'|'.join(_SHORT)})"
KINDS["months"] = Kind(
    f"{_ONE}(?: {_ONE})*", "months such as Feb Apr Jun", lambda text: [_SHORT.index(each) + 1 for each in text.split()]
)
KINDS["delivery"] = Kind(
    f"(?:{'|'.join(MONTHS)}) [0-9]{{4}}",
    "a month and year, such as December 2008",
    lambda text: f"{text[-4:]}-{MONTHS.index(text[:-5]) + 1:02d}",
    lambda month: f"{MONTHS[int(month[5:]) - 1]} {month[:4]}",
)
SETTINGS.add_field("delivery in {delivery}", "month")


@then("the listed months of {contract} are:", table="year:count, months")
def listed_months(world: World, contract: Contract, rows: list[Row]) -> None:
    """These, each once, and no others, at the clock's time."""
    expected = [f"{row['year']}-{month:02d}" for row in rows for month in row["months"]]
    got = world.ask({"op": "listings", "contract": contract.name})["months"]
    table = [
        [month, "missing" if month not in got else "extra" if month not in expected else "repeated"]
        for month in sorted({*expected, *got})
        if got.count(month) != (month in expected)
    ]
    if table:
        raise Mismatch(f"The listed months of {contract.title} differ.", table_of(["month", "fault"], table))
