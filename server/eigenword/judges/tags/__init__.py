"""The judge `tags`: a part-of-speech tagger."""
