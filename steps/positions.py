"""What accounts hold, and the verdicts on it: position limits and reportable levels."""

from collections import Counter
from decimal import Decimal

from matchproof.errors import Mismatch
from matchproof.protocol import Message
from matchproof.protocol.comparing import table_of
from matchproof.protocol.values import read_price, show
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.library import shelf
from matchproof.scenario import Row, World, given, then
from matchproof.scenario.kinds import KINDS, Kind, choice
from matchproof.scenario.phrases import PhraseList

from . import listings  # noqa: F401  (it brings the kind "delivery")
from .markets import SETTINGS

KINDS.update(
    option=choice({"call": "call", "put": "put"}),
    limit=choice({"spot month": "spot-month", "single month": "single-month", "all months": "all-months"}),
)
KINDS["position"] = Kind(
    r"(?:long|short) [0-9]{1,30}(?:\.[0-9]{1,30})?",
    "a position, such as long 3000 or short 1500",
    lambda text: text.removeprefix("long ").replace("short ", "-"),
)
SETTINGS.add("a {option} delta of {number}", lambda option, number: {"right": option, "delta": number})

REPORTED = PhraseList("contracts", "contracts, or the word nothing")
REPORTED.add("nothing", dict)
REPORTED.add("{contract}", lambda contract: {contract.name: contract})

Breach = tuple[str, str, str, Decimal]  # contract, limit, month and net position


@given(
    "account {account:text} holds:",
    table="contract, month:delivery, position, [option], [delta:number]",
)
def account_holds(world: World, account: str, rows: list[Row]) -> None:
    """Replaces all that an account holds. An option has its future's month, and a delta from 0 to 1."""
    holdings = [
        {"contract": row["contract"].name, "month": row["month"], "quantity": row["position"]}
        | {field: row[column] for column, field in (("option", "right"), ("delta", "delta")) if column in row}
        for row in rows
    ]
    world.act_quietly([{"op": "positions", "account": account, "holdings": holdings}])


def as_breach(reported: Message) -> Breach:
    month = "" if reported["limit"] == "all-months" else reported.get("month", "")
    return reported["contract"], reported["limit"], month, read_price(reported["net"])


@then("account {account:text} breaches only these limits:", table="contract, limit, [month:delivery], net:position")
def breaches_only(world: World, account: str, rows: list[Row]) -> None:
    """The account is over these limits with these net futures-equivalents, and over no other."""
    expected = Counter(as_breach(row | {"contract": row["contract"].name}) for row in rows)
    got = Counter(map(as_breach, world.ask({"op": "limit-breaches", "account": account})["breaches"]))
    if got != expected:
        table = [
            [*each[:3], show(each[3]), "missing" if each in expected - got else "extra" * (each in got - expected)]
            for each in expected | got
        ]
        raise Mismatch(f"The breaches of {account} differ.", table_of(["contract", "limit", "month", "net", ""], table))


@then("account {account:text} breaches no limit")
def breaches_nothing(world: World, account: str) -> None:
    """The account is within every position limit."""
    breaches_only(world, account, [])


@then("account {account:text} is reportable in {contracts}[, and perhaps in {perhaps:contract}]")
def reportable_in(world: World, account: str, contracts: dict[str, Contract], perhaps: Contract | None = None) -> None:
    """The account must be reported in these contracts, and in no other but the one that is left open."""
    got = world.ask({"op": "reportable", "account": account})["contracts"]
    if not set(contracts) <= set(got) <= {*contracts, *([perhaps.name] if perhaps else [])}:
        wanted, found = (
            ", ".join(shelf().contracts[name].title for name in each) or "nothing" for each in (contracts, got)
        )
        raise Mismatch(f"{account} should be reportable in {wanted}, but is reportable in {found}.")
