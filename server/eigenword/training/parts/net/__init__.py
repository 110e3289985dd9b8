"""Training the part `net`."""
