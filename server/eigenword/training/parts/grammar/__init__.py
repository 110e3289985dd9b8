"""Training the part `grammar`."""
