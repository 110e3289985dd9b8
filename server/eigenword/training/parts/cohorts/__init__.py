"""Training the part `cohorts`."""
