"""Ways of going wrong, from which the catalogue builds its faults."""
