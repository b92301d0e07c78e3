"""The faults that follow from a contract's list of steps: one left out, two swapped, or a figure wrong."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from matchproof.protocol.engine import Message
from matchproof.protocol.values import show
from matchproof.rulebook.allocation import AllocationStep
from matchproof.rulebook.contracts import Contract
from matchproof.selftest.faults.fault import Fault, on_request

Steps = list[AllocationStep]
Misreading = Callable[[Message], Message]  # of a listing


class ListingFault(Fault):
    """It follows from a contract's data. Nobody wrote a scenario for it, so a property may be what catches it."""

    def __init__(self, id: str, clause: str, says: str, contracts: Collection[str], misread: Misreading) -> None:
        def rewrite(request: Message) -> Message:
            if request["op"] != "reset" or "instruments" not in request:
                return request
            listings = [misread(each) if each.get("contract") in contracts else each for each in request["instruments"]]
            return request | {"instruments": listings}

        super().__init__(id, clause, says, on_request(rewrite))


class StepFault(ListingFault):
    def __init__(self, contract: Contract, name: str, clause: str, says: str, steps: Steps) -> None:
        allocation, where = {"allocation": [step.listing() for step in steps]}, f"in {contract.title}"
        super().__init__(
            f"{contract.name}-{name}", clause, f"{says} {where}", [contract.name], lambda each: each | allocation
        )
        self.contract = contract


def _wrong_figures(step: AllocationStep, contract: Contract) -> Iterator[tuple[str, str, AllocationStep]]:
    if step.share and step.share < 1:
        yield "share", f"takes a share of {show(step.share / 2)} for", replace(step, share=step.share / 2)
    if step.minimum:
        yield "no-minimum", "ignores the minimum of", replace(step, minimum=None)
        yield "minimum-high", "wants more than the minimum of", replace(step, minimum=step.minimum + contract.lot)
    if step.at_least:
        yield "no-least", "ignores the least share of", replace(step, at_least=None)
    if step.cap:
        yield "no-cap", "ignores the cap of", replace(step, cap=None)
        yield "cap-high", "goes one lot past the cap of", replace(step, cap=step.cap + contract.lot)
    if step.kind == "passes":
        yield "exponent", "takes too high an exponent for", replace(step, exponent=(step.exponent or 1) + 1)


def step_faults(contract: Contract) -> Iterator[Fault]:
    if contract.by_name or not contract.blame.shares:
        return
    steps, general = list(contract.allocation), contract.blame.shares[0]
    other = AllocationStep("passes" if steps[-1].kind == "time" else "time")
    for at, step in enumerate(steps):
        before, after, clause = steps[:at], steps[at + 1 :], step.clause or general
        name, words = f"step-{at + 1}", f"step {at + 1}, {step.kind},"
        if after:
            yield StepFault(contract, f"{name}-left-out", clause, f"leaves out {words}", [*before, *after])
        elif step.kind != "unchecked":
            how = "by size" if other.kind == "passes" else "by time"
            yield StepFault(contract, f"{name}-replaced", clause, f"shares {how} at {words}", [*before, other])
        if after[1:]:
            swapped = [*before, after[0], step, *after[1:]]
            yield StepFault(contract, f"{name}-late", clause, f"takes {words} after the next one", swapped)
        for slip, says, changed in _wrong_figures(step, contract):
            yield StepFault(contract, f"{name}-{slip}", clause, f"{says} {words}", [*before, changed, *after])
