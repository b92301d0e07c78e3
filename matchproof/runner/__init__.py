"""A run: choosing checks, putting them to an engine, and reaching a verdict."""

from matchproof.engines.target import Target
from matchproof.runner.options import RunOptions
from matchproof.runner.results import Result, Run

__all__ = ["Result", "Run", "RunOptions", "Target"]
