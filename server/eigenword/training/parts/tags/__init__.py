"""Training the part `tags`."""
