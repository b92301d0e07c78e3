"""The ways to reach an engine. `spec.open_client` picks one from an engine SPEC."""
