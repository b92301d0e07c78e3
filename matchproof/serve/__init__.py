"""Putting an engine behind a transport."""
