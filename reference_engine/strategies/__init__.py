"""Strategies, implied trading, contingent and cabinet orders."""
