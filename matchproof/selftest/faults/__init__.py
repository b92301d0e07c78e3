"""Faulty engines: the reference engine with a plausible mistake applied from outside."""
