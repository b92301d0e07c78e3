"""The lists of names in the protocol's schemas, which follow from the bundled rulebooks."""

import json
import re

from matchproof.rulebook.allocation import KINDS
from matchproof.rulebook.library import bundled

WIDTH = 120
_DERIVED = re.compile(r'"x-(contracts|families|steps)": (\{.*?\}),\n( *)"enum": \[[^]]*\]')


def _names(what: str, traits: dict[str, str]) -> list[str]:
    if what == "steps":
        return list(KINDS)
    rulebooks = sorted(bundled().values(), key=lambda each: each.notice.position)
    contracts = [contract for each in rulebooks for contract in each.contracts if contract.by_name]
    chosen = [each for each in contracts if all(getattr(each, trait) == value for trait, value in traits.items())]
    return list(dict.fromkeys(each.name if what == "contracts" else each.family for each in chosen))


def with_enums(schema: str) -> str:
    """A schema's text, with each enum that follows x-contracts, x-families or x-steps written afresh."""

    def rewritten(found: re.Match[str]) -> str:
        what, traits, indent = found.groups()
        names = _names(what, json.loads(traits))
        line = f'{indent}"enum": {json.dumps(names)}'
        if len(line) > WIDTH:
            line = f'{indent}"enum": ' + json.dumps(names, indent=2).replace("\n", f"\n{indent}")
        return f'"x-{what}": {traits},\n{line}'

    return _DERIVED.sub(rewritten, schema)
