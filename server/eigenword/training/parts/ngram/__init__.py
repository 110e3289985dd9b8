"""Training the part `ngram`."""
