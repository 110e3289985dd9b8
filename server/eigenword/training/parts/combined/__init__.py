"""Training the part `combined`."""
