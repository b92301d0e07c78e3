"""Mutation testing of the reference engine, with the conformance suite as its only tests."""
