"""Training the parts `biases` and `deep_biases`, from the verdicts of the labelled collection."""
