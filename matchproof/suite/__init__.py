"""The conformance suite, bound to its steps: pytest --pyargs matchproof.suite --matchproof-engine SPEC."""
