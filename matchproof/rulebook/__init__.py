"""Rulebooks as data: folders of clauses, contracts, open readings and features. docs/own-rulebook.md has the form."""
