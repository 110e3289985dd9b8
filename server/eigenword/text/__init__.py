"""Sentences, tokens and their classes. Nothing here knows a file format or a language."""
