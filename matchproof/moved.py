"""Released import paths whose modules now live elsewhere. Each old name gives the very same module as the new."""

import importlib
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import CodeType, ModuleType

# A package takes its modules along, unless one has a line of its own.
MOVED = {
    "adapters": "engines",
    "audit.hours": "rulebook.contracts",
    "config": "engines.config",
    "config.document": "rulebook.document",
    "faults": "selftest.faults",
    "fix": "engines.fix",
    "fixed": "engines.fixed",
    "gate": "reports.gate",
    "generated": "generators",
    "generated.settlements": "steps.settlement.laws",
    "generated.relations": "scenario.relations",
    "protocol.contracts": "rulebook.contracts",
    "protocol.figures": "rulebook.figures",
    "protocol.venue": "rulebook.venue",
    "reports.text": "text",
    "rulebook.contents": "site.contents",
    "rulebook.drawing": "site.drawing",
    "rulebook.engines": "site.engines",
    "rulebook.manual": "site.manual",
    "rulebook.pictures": "site.pictures",
    "rulebook.pictures_of_books": "site.pictures_of_books",
    "rulebook.pictures_of_time": "site.pictures_of_time",
    "rulebook.search": "site.search",
    "rulebook.site": "site.pages",
    "rulebook.vocabulary": "site.vocabulary",
    "rules": "rulebook",
    "rules.variants": "scenario.variants",
    "runner.parallel": "suite.parallel",
    "runner.running": "suite.running",
    "runner.under_pytest": "suite.under_pytest",
    "runner.worker": "suite.worker",
    "runner.worker_launcher": "suite.worker",
    "scenario.comparing": "protocol.comparing",
    "soak": "generators.soak",
    "starting": "cli.starting",
    "suite.loading": "runner.loading",
    "suite.playing": "scenario.playing",
    "suite.replaying": "runner.replaying",
    "suite.typing_slips": "scenario.typing_slips",
}


def _new_name(old: str) -> str | None:
    package, _, path = old.partition(".")
    moved = [each for each in MOVED if package == "matchproof" and f"{path}.".startswith(f"{each}.")]
    if not moved:
        return None
    nearest = max(moved, key=len)
    return f"{package}.{MOVED[nearest]}{path.removeprefix(nearest)}"


class Aliases(MetaPathFinder, Loader):
    def find_spec(self, fullname: str, path: object = None, target: object = None) -> ModuleSpec | None:
        new = _new_name(fullname)
        if new is None or find_spec(new) is None:
            return None
        return ModuleSpec(fullname, self, loader_state=new)

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        sys.modules[module.__name__] = importlib.import_module(module.__spec__.loader_state)

    def get_code(self, fullname: str) -> CodeType:
        """What `python -m` runs under the old name."""
        source = f"import runpy; runpy.run_module({_new_name(fullname)!r}, run_name='__main__', alter_sys=True)"
        return compile(source, fullname, "exec")
