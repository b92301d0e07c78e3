"""JSON Schemas: the single definition of the protocol and of each stored format."""
