"""Tokens back into running text, for a replacement, or for a model that reads text as it is written."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from eigenword.text.stream import CUT, MARKS
from eigenword.text.tokens import OPAQUE, fold

_NO_SPACE_BEFORE = frozenset(".,;:!?)]}%/-") | {"..."}
_NO_SPACE_AFTER = frozenset("([{$£€#/-")
_QUOTES = ('"', "'")


def attaches_to_previous(token: str) -> bool:
    """Whether a token is written with no space before it, as a comma is."""
    return token in _NO_SPACE_BEFORE


def as_text(tokens: Sequence[str]) -> str:
    """A few tokens as they are written, with the usual spaces between them."""
    spaces = ("" if left in _NO_SPACE_AFTER or right in _NO_SPACE_BEFORE else " " for left, right in pairwise(tokens))
    return "".join(space + token for space, token in zip(("", *spaces), tokens, strict=False))


def spaced(tokens: Sequence[str], bare_genitive_after: tuple[str, ...] = ()) -> Iterator[str]:
    """Each token with the space that goes before it. Quotes are made plain, and code or a URL is an X."""
    open_quotes: set[str] = set()
    is_joined, previous = True, ""
    for token in tokens:
        form = "..." if token == MARKS[CUT] else fold(token)
        is_quote = form in _QUOTES
        is_genitive = form == "'" and previous.endswith(bare_genitive_after)
        closes = is_quote and (form in open_quotes or token in "”’" or is_genitive)
        if is_quote:
            open_quotes = open_quotes - {form} if closes else open_quotes | {form}
        if form.startswith(OPAQUE):
            text = "X" + form[1:]
        else:
            text = form if is_quote or form == "..." else token.strip().replace("’", "'").replace("\u00ad", "")
        yield text if is_joined or closes or form in _NO_SPACE_BEFORE else " " + text
        is_joined, previous = form in _NO_SPACE_AFTER or (is_quote and not closes), form
