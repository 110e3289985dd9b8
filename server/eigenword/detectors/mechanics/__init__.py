"""Mechanics: the capitals of known words, and the spaces and marks between words."""
