"""Generated tests: Hypothesis properties, and shrinking any failure to a scenario."""
