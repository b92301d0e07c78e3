"""Confining a fault to one side of the book, or to one contract."""

from matchproof.errors import MatchproofError
from matchproof.protocol.engine import Message
from matchproof.reference_engine import ReferenceEngine
from matchproof.reference_engine.contracts import ALGORITHMS
from matchproof.selftest.faults.fault import Fault, Scope


def _field_of_order(engine: ReferenceEngine, request: Message, field: str) -> str | None:
    """A field of the order that a request enters, or else of the resting one that it names."""
    if field in request or engine.market is None:
        return request.get(field)
    return getattr(engine.market.resting.get(request.get("id", "")), field, None)


def on_side(side: str) -> Scope:
    return lambda engine, request: _field_of_order(engine, request, "side") == side


def in_contract(contract: str) -> Scope:
    if contract not in ALGORITHMS:
        raise MatchproofError(f"A planted fault is confined to {contract}, which the reference engine lacks.")

    def applies(engine: ReferenceEngine, request: Message) -> bool:
        if request["op"] == "reset":
            return any(each["contract"] == contract for each in request["instruments"])
        books = engine.market.books if engine.market else {}
        book = books.get(_field_of_order(engine, request, "symbol") or "")
        return book is not None and book.instrument.contract == contract

    return applies


def and_each_side(fault: Fault) -> list[Fault]:
    """A fault, and the same for buyers alone and for sellers alone."""
    return [fault] + [
        Fault(
            f"{fault.id}-{side}",
            fault.clause,
            f"{fault.says}, for {side} orders only",
            *fault.changes,
            only=on_side(side),
        )
        for side in ("buy", "sell")
    ]


def and_each_contract(fault: Fault, *contracts: str) -> list[Fault]:
    """A fault, and the same in each of some contracts alone."""
    return [fault] + [
        Fault(
            f"{fault.id}-{each}",
            fault.clause,
            f"{fault.says}, in {each} only",
            *fault.changes,
            only=in_contract(each),
        )
        for each in contracts
    ]
