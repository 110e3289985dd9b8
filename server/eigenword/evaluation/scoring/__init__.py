"""The published scores: marked errors and flags alike are cut down to the words that change, and sorted by one rule."""
