"""matchproof.toml: what an engine is, and how to reach it."""

from matchproof.config.describing import description
from matchproof.config.reading import FILE_NAME, build_target

__all__ = ["FILE_NAME", "build_target", "description"]
