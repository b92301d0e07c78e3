"""What a run is asked to do."""

import shlex
from dataclasses import dataclass, field
from pathlib import Path

from matchproof.adapters.target import DEFAULT_TIMEOUT, Target

DEFAULT_SEED = 3714
DEFAULT_MOST_ERRORS = 12


@dataclass(frozen=True)
class RunOptions:
    target: Target = field(default_factory=Target)
    paths: tuple[Path, ...] = ()
    clauses: tuple[str, ...] = ()
    only: tuple[str, ...] = ()
    require: tuple[str, ...] = ()
    strict: bool = False
    seed: int = DEFAULT_SEED
    most_errors: int = DEFAULT_MOST_ERRORS  # in a row; 0 never stops
    tracebacks: bool = False

    def replay_command(self, check_id: str) -> str:
        """The command that runs one check alone. Secrets are left out."""
        target = self.target
        words = ["matchproof", "run", "--engine", target.label]
        words += ["--timeout", f"{target.timeout:g}"] * (target.timeout != DEFAULT_TIMEOUT)
        words += [word for name, _ in target.headers for word in ("--header", f"{name}: ...")]
        words += ["--token-env", target.token_variable] if target.token_variable else []
        words += ["--ca-bundle", str(target.ca_bundle)] if target.ca_bundle else []
        words += ["--seed", str(self.seed)] * (self.seed != DEFAULT_SEED)
        words += ["--strict"] * self.strict
        return shlex.join([*words, "--only", check_id, *map(str, self.paths)])
