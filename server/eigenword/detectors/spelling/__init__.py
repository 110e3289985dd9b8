"""Words that are not words: the dictionary, compounds and suggestions, for any language."""
