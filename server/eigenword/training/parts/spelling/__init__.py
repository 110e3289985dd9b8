"""Training the part `spelling`."""
