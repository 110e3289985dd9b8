"""Text as the word pieces that a model reads."""

from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from tokenizers import Tokenizer

MOST_PIECES_A_TOKEN = 4
_MASKS = ("<mask>", "[MASK]")
_TOKENS_REMEMBERED = 20_000


class Pieces:
    def __init__(self, folder: Path) -> None:
        self._tokenizer = Tokenizer.from_file(folder / "tokenizer.json").compile()
        masks = [piece for piece in map(self._tokenizer.token_to_id, _MASKS) if piece is not None]
        if not masks:
            raise ValueError("its tokenizer has no mask")
        self.mask, self.count = int(masks[0]), self._tokenizer.get_vocab_size()
        self._start, self._end = self.of_text("")
        self._of_token = lru_cache(_TOKENS_REMEMBERED)(self._shortened)

    def of_text(self, text: str) -> list[int]:
        """With the marks of the start and the end. A writer's own "<mask>" stays text."""
        return self._tokenizer.encode(text, encode_special_tokens=True, padding=None, truncation=None).ids

    def of_tokens(self, tokens: Iterable[str]) -> tuple[tuple[int, ...], list[int]]:
        """The pieces of tokens that bring their own spaces, and where each token starts and the last one ends."""
        pieces, edges = [self._start], [1]
        for token in tokens:
            pieces += self._of_token(token)
            edges.append(len(pieces))
        return (*pieces, self._end), edges

    def text(self, piece: int) -> str:
        return self._tokenizer.decode([piece])

    def _shortened(self, token: str) -> list[int]:
        """A long name loses its middle. It keeps its ending, which may tell its number."""
        pieces = self.of_text(token)[1:-1] or [self.mask]
        return pieces[:-1][: MOST_PIECES_A_TOKEN - 1] + pieces[-1:]
