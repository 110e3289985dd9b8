"""Training the part `deep`."""
