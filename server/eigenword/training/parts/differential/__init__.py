"""Training the part `differential`."""
