"""The catalogue. Each module here lists the faults of one topic as FAULTS."""

import importlib
import pkgutil
from functools import cache, lru_cache

from matchproof.errors import MatchproofError
from matchproof.rulebook.library import bundled, shelf
from matchproof.rulebook.shelf import Shelf
from matchproof.selftest.faults.fault import Fault
from matchproof.selftest.faults.rule_faults import rule_faults
from matchproof.selftest.faults.step_faults import step_faults


@cache
def _catalogue() -> dict[str, Fault]:
    found: dict[str, Fault] = {}
    for module in pkgutil.iter_modules(__path__, f"{__name__}."):
        for fault in importlib.import_module(module.name).FAULTS:
            if found.setdefault(fault.id, fault) is not fault:
                raise ValueError(f"two faults are called {fault.id}")
    return found


@lru_cache(maxsize=4)
def _faults_on(rulebooks: Shelf) -> dict[str, Fault]:
    ours = {each.notice.prefix for each in rulebooks.known if each in bundled().values()}
    found = {}
    idle = {each.notice.prefix for each in rulebooks.known if not each.default and each not in rulebooks.in_use}
    for fault in (each for each in _catalogue().values() if each.clause.partition("-")[0] not in idle):
        if fault.clause in rulebooks.clauses:
            found[fault.id] = fault
        elif fault.clause.partition("-")[0] in ours:
            raise MatchproofError(f"The planted fault {fault.id} is of {fault.clause}, which is no longer a clause.")
    of_steps = (fault for first, *_ in rulebooks.families.values() for fault in step_faults(first))
    traded = {contract.rulebook for contract in rulebooks.traded}
    of_rules = (fault for each in rulebooks.in_use if each.name in traded for fault in rule_faults(each))
    return found | {fault.id: fault for fault in (*of_steps, *of_rules)}


def faults() -> dict[str, Fault]:
    """Those of the rulebooks that are known, and those that follow from the steps and rules of the run's contracts."""
    return _faults_on(shelf())
