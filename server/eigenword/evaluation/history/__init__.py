"""The slips that the authors of a git repository have mended, as marked errors."""
