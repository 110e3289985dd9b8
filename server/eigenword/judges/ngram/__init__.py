"""The judge `ngram`: an n-gram language model."""
