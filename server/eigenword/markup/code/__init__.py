"""Source code, of which the comments and docstrings are prose."""
