"""The part `misspellings`: the noisy channel that tells a misspelling from an unknown word that is meant."""
