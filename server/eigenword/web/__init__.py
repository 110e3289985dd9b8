"""A local page on which to try the checker, and the small server behind it."""
