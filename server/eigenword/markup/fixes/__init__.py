"""Writing a correction into the source without damaging what is around it."""
