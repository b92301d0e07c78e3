"""Settlement and closing prices, in London and in the metals."""
