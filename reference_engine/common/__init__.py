"""The common order types (ORD). Stops are in sessions.stops."""
