"""Routes: other ways to the point that a scenario states. By the rules none can change its outcome."""
