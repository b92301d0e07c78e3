"""Daily settlement, in London and in the metals."""
