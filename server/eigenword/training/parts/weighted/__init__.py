"""Training the part `weighted`."""
