"""Patterns in the manner of `.gitignore`, which `exclude` uses too."""

import re
from collections.abc import Sequence
from functools import lru_cache


class Patterns:
    def __init__(self, lines: Sequence[str]) -> None:
        from pathspec import GitIgnoreSpec

        self._spec = GitIgnoreSpec.from_lines(filter(is_pattern, lines))

    def verdict(self, relative: str, is_folder: bool) -> bool | None:
        """Whether the last pattern that matches shuts the entry out or lets it back in; None if none matches."""
        return self._spec.check_file(relative + "/" * is_folder).include

    def covers(self, parts: Sequence[str], is_folder: bool) -> bool:
        """Whether the entry is shut out, or a folder on the way to it is."""
        depths = range(1, len(parts) + 1)
        return any(self.verdict("/".join(parts[:depth]), is_folder or depth < len(parts)) for depth in depths)


compile_patterns = lru_cache(maxsize=64)(Patterns)


def is_pattern(line: str) -> bool:
    from pathspec import GitIgnoreSpec

    try:
        GitIgnoreSpec.from_lines([line])
    except (ValueError, re.error):
        return False
    return True
