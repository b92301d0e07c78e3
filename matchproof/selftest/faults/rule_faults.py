"""The faults that follow from a rulebook's rules: a house rule ignored, or a settled point read another way."""

from collections.abc import Iterator

from matchproof.protocol.engine import Message
from matchproof.reference_engine import Readings
from matchproof.rulebook.house_rules import HOUSE_RULES, WHOLE_BY_TIME, Rule
from matchproof.rulebook.parts import Rulebook
from matchproof.selftest.faults.step_faults import ListingFault

ONLY_WIDEN = (WHOLE_BY_TIME, "sizes-are-open", "partly-open")  # the common rule is one of their readings


def _fault(rulebook: Rulebook, name: str, rule: Rule, taken: str, says: str) -> ListingFault:
    """In each of its contracts that has the rule."""

    def misread(listing: Message) -> Message:
        rules = listing["rules"] | {name: taken}
        return listing | {"rules": {each: choice for each, choice in rules.items() if choice}}

    contracts = [each.name for each in rulebook.contracts if each.rules.get(name) == rule]
    label = f"{contracts[0]}-{name}-{taken or 'ignored'}"
    return ListingFault(label, rule.clause, says, contracts, misread)


def rule_faults(rulebook: Rulebook) -> Iterator[ListingFault]:
    rules = dict.fromkeys(each for contract in rulebook.contracts for each in contract.rules.items())
    for name, rule in rules:
        if name in HOUSE_RULES and rule.choice not in ONLY_WIDEN:
            yield _fault(rulebook, name, rule, "", f"ignores the house rule {name}")
        for other in Readings.choices().get(name, ()):
            if other != rule.choice:
                yield _fault(rulebook, name, rule, other, f"takes the reading {other} of {name}")
