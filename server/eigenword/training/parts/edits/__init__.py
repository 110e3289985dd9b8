"""Training the part `edits`."""
