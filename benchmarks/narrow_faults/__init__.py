"""Faults with narrow triggers, and whether a default run catches them."""
