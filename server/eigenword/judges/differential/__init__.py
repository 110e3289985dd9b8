"""The judge `differential`: differential grammars."""
