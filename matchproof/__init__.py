"""Matchproof: a conformance suite for exchange matching engines."""

__version__ = "0.1.0"
