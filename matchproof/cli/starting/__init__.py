"""First steps with a new engine: the files that `init` writes, and the checks that `smoke` makes."""
