"""Position limits and pre-execution discussions."""
