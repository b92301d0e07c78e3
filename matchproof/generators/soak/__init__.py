"""The soak: long, realistic order flow, with every reply held to the rules."""
