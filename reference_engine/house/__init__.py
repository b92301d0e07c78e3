"""House rules and further order types: what only some venues do. A listing says which hold."""
