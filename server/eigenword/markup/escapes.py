"""Writing text into the string that holds a passage."""

from collections.abc import Callable

Escape = Callable[[str], str]


def in_double_quotes(text: str) -> str:
    """As in JSON, YAML and TOML."""
    return text.replace("\\", "\\\\").replace('"', '\\"')
