"""Tours: generated flow for the whole market. Each move is aimed by looking at the referee's model of it."""
