"""The rulebook as data: notices, clauses, open readings, and the scenarios that the features hold."""
