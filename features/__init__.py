"""The rulebook in Gherkin, with its clauses and open readings: a folder for each notice."""
