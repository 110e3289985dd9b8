"""The user's files, as the command and the language server both see them: text, settings and ignores."""
