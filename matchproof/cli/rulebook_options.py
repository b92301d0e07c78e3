"""The option that names rulebooks, for every command that works with them."""

from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import Any

import click

from matchproof.cli.parameters import rulebook_option
from matchproof.engines.config import FILE_NAME, configured_rulebooks
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.library import shelf, using


def use_rulebooks(words: Sequence[str]) -> None:
    """Until the command ends."""
    click.get_current_context().with_resource(using(words))


def rulebook_options(command: Callable[..., None]) -> Callable[..., None]:
    """For a command that reaches no engine. It runs with the rulebooks that its options or the configuration name."""

    @rulebook_option
    @click.option(
        "--config",
        type=click.Path(path_type=Path),
        metavar="FILE",
        help="Take the rulebooks and columns from this file.",
    )
    @click.option("--no-config", is_flag=True, help=f"Ignore ./{FILE_NAME}.")
    @wraps(command)
    def with_rulebooks(rulebooks: tuple[str, ...], config: Path | None, no_config: bool, **others: Any) -> None:
        use_rulebooks(rulebooks or configured_rulebooks(config, no_config))
        command(**others)

    return with_rulebooks


def only_contract() -> Contract | None:
    """The contract that goes without saying: the one that the named rulebooks have."""
    traded = list(shelf().traded)
    return traded[0] if shelf().named and len(traded) == 1 else None
