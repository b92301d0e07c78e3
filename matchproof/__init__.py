"""Matchproof: a conformance suite for exchange matching engines."""

import sys

from matchproof.moved import Aliases

__version__ = "0.2.0"

sys.meta_path.insert(0, Aliases())
