"""What a reader must know of the rulebooks and the waivers before relying on a verdict."""

from collections.abc import Iterator

from matchproof.engines.target import Target
from matchproof.rulebook.library import bundled, shelf


def caveats(target: Target) -> Iterator[str]:
    for rulebook in shelf().chosen:
        if rulebook not in bundled().values() and rulebook.name in bundled():
            yield f"{rulebook.shown_as} took the place of the bundled {rulebook.name}."
        if rulebook.disclaimer:
            yield rulebook.disclaimer
        if left_out := sorted(shelf().left_out_by(rulebook)):
            yield f"{rulebook.title} leaves out {', '.join(left_out)}."
    for clause, reason in target.waivers:
        yield f"{clause} is waived: {reason}"
