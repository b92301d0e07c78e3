"""The capabilities that there are, and those that a request calls on: the protocol's, the terms' and the rulebooks'."""

from matchproof.protocol import capabilities as protocol
from matchproof.protocol.engine import Message
from matchproof.rulebook import house_rules
from matchproof.rulebook.library import shelf
from matchproof.rulebook.terms import terms_on

ANY_STEPS = "allocation-steps"


def known_capabilities() -> dict[str, str]:
    """Each capability, with what it means."""
    known = protocol.known_capabilities()
    for rulebook in shelf().known:
        known |= {name: meaning for name, meaning in rulebook.capabilities.items() if name not in known}
    return known


def with_implied(claimed: frozenset[str]) -> frozenset[str]:
    """An engine that follows whatever steps and rules it is given has every contract that a reset spells out."""
    if ANY_STEPS not in claimed:
        return claimed
    contracts = (each for each in shelf().contracts.values() if not each.rules or house_rules.CAPABILITY in claimed)
    spelt_out = {contract.capability for contract in contracts if not contract.by_name}
    return claimed | (spelt_out - protocol.known_capabilities().keys())


def needed_for(request: Message) -> set[str]:
    """The capabilities that an engine must claim before it is sent this request."""
    needed = protocol.needed_for(request)
    if request["op"] in ("submit", "revise"):
        needed |= {term.capability for term in terms_on(request) if term.capability}
    if "funds" in request:
        needed.discard("market-orders")  # funds-orders may be claimed alone
    if "trail_share" in request:
        needed.discard("trailing-stops")  # likewise
    if "instruments" not in request:
        return needed
    if any("lot" in each and "allocation" not in each for each in request["instruments"]):
        needed.add("lot-size")  # a contract that is spelt out always has its lot
    contracts = shelf().contracts
    names = (listing.get("contract") for listing in request["instruments"])
    return needed | {contracts[name].capability for name in names if name in contracts}
