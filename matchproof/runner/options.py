"""What a run is asked to do."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from matchproof.engines.target import Target
from matchproof.generators.settings import DEFAULT_EXAMPLES, DEFAULT_OUT, DEFAULT_SEED, Generation
from matchproof.rulebook.clauses import clauses_under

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
    examples: int = DEFAULT_EXAMPLES  # for each property
    out: Path = DEFAULT_OUT  # where shrunk failures are saved
    most_errors: int = DEFAULT_MOST_ERRORS  # in a row; 0 never stops
    tracebacks: bool = False
    jobs: int = 1
    shard: tuple[int, int] = (1, 1)  # this part, of so many
    recorded_command: tuple[str, ...] = ()  # of a run read from a report, which does not hold the whole target
    quick: bool = False  # leaves out routes and tours

    @property
    def generation(self) -> Generation:
        return Generation(self.target, self.seed, self.examples, self.out)

    def command_words(self) -> list[str]:
        """The start of a command that reaches the same engine. Secrets are left out."""
        return list(self.recorded_command) or ["matchproof", "run", *self.target.command_words()]

    def replay_command(self, check_id: str, required: Sequence[str] = ()) -> str:
        """The command that runs one check alone. `required` are its clauses, if a skip is what failed it."""
        words = self.command_words()
        words += ["--examples", str(self.examples)] * (self.examples != DEFAULT_EXAMPLES)
        words += ["--seed", str(self.seed)] * (self.seed != DEFAULT_SEED)
        words += ["--strict"] * self.strict + ["--quick"] * self.quick
        words += [word for each in self.require if clauses_under(each, required) for word in ("--require", each)]
        return shlex.join([*words, "--only", check_id, *map(str, self.paths)])
