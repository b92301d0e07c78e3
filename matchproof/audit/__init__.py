"""Checking a recorded log against the notices, after the fact. docs/audit.md describes it."""
