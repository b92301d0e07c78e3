"""Fixed environments: engines whose instruments and clock are set by someone else, and that cannot be reset."""
