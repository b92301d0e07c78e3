"""Checking a recorded log against the notices, after the fact. docs/audit-a-log.md describes it."""
