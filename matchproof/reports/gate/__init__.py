"""Runs set against one another: baselines, comparisons and shards."""
