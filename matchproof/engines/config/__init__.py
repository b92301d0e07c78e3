"""matchproof.toml: what an engine is, and how to reach it."""

from matchproof.engines.config.describing import description
from matchproof.engines.config.reading import (
    FILE_NAME,
    build_target,
    configured_pins,
    configured_rulebooks,
    configured_words,
)

__all__ = ["FILE_NAME", "build_target", "configured_pins", "configured_rulebooks", "configured_words", "description"]
