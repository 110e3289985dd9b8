"""The trainer of each part of a pack."""
