"""Rulebooks as data: folders of clauses, contracts, open readings and features. See docs/rulebook-format.md."""
