"""How generated tests are run, and where their failures go."""

from dataclasses import dataclass
from pathlib import Path

from matchproof.engines.target import Target

DEFAULT_SEED = 3714
DEFAULT_EXAMPLES = 40
DEFAULT_OUT = Path("matchproof-failures")


@dataclass(frozen=True)
class Generation:
    target: Target
    seed: int = DEFAULT_SEED
    examples: int = DEFAULT_EXAMPLES  # for each property
    out: Path = DEFAULT_OUT  # where shrunk failures are saved
    depth: int = 1  # multiplies routes and tours, for an engine that has few of the rules
