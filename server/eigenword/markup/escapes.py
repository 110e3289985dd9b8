"""Writing text into the string that holds a passage."""

from collections.abc import Callable

Escape = Callable[[str], str]


def in_double_quotes(text: str) -> str:
    """As in JSON, YAML and TOML."""
    return text.replace("\\", "\\\\").replace('"', '\\"')


def in_literal_string(text: str) -> str:
    """Between single quotes that allow no escapes, the apostrophe has to be a curly one."""
    return text.replace("'", "’")
