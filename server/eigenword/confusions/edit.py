"""An edit: a range of tokens and its new content, either of which may be empty."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from eigenword.text.tokens import in_style_of


class Edit(NamedTuple):
    start: int
    end: int
    new: tuple[str, ...]
    """Tokens as they are to be written: with their capitals, and with plain apostrophes."""

    @classmethod
    def to_words(cls, tokens: Sequence[str], start: int, end: int, words: str) -> "Edit":
        """The edit to `words`, which are separated by spaces and take the capitals of what they replace."""
        return cls(start, end, tuple(in_style_of(" ".join(tokens[start:end]), words).split(" ")) if words else ())

    @property
    def is_insertion(self) -> bool:
        return self.start == self.end

    @property
    def is_deletion(self) -> bool:
        return not self.new

    def moved(self, shift: int) -> "Edit":
        return Edit(self.start + shift, self.end + shift, self.new)

    def widened(self, tokens: Sequence[str], start: int, end: int) -> "Edit":
        """The same change, as an edit of a range that holds this one."""
        return Edit(start, end, (*tokens[start : self.start], *self.new, *tokens[self.end : end]))


def applied(tokens: Sequence[str], edits: Iterable[Edit]) -> tuple[tuple[str, ...], list[int]]:
    """The tokens after edits that do not overlap, and where each stood before, or -1 for a new one."""
    result, origins = list(tokens), list(range(len(tokens)))
    for start, end, new in sorted(edits, reverse=True):
        result[start:end], origins[start:end] = new, [-1] * len(new)
    return tuple(result), origins
