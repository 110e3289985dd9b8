"""How well words fit gaps in sentences, by a masked language model in a folder."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
from tokenizers import Tokenizer

from eigenword.arrays import Floats
from eigenword.cores import cores
from eigenword.errors import EigenwordError
from eigenword.masked.encoder import MaskedInput, answer, log_probability
from eigenword.masked.weights import read_weights

_MASKS = ("<mask>", "[MASK]")
_MOST_PIECES_A_SIDE = 32
_PIECES_AT_ONCE = 1200
_MOST_THREADS = 8
_REMEMBERED = 2000


Filling = tuple[str, str, str]
"""A word or two between the text before and the text after, each with its own spaces."""


class Fits(NamedTuple):
    """One value for each filling."""

    log_probability: Floats
    best: Floats
    """The log probability of the model's own choice for the first piece."""
    pieces: Floats


class MaskedModel:
    def __init__(self, folder: Path) -> None:
        try:
            self._weights = read_weights(folder)
            self._tokenizer = Tokenizer.from_file(folder / "tokenizer.json").compile()
            self._mask = self._mask_piece()
        except Exception as error:  # the tokenizer raises nothing narrower
            raise EigenwordError(f"{folder}: cannot load this model: {' '.join(str(error).split())}") from error
        self.answers: dict[MaskedInput, Floats] = {}
        self.remembered = _REMEMBERED
        # Questions go side by side only where BLAS has no threads of its own, as under the command.
        self._threads = min(cores(), _MOST_THREADS) if os.environ.get("OPENBLAS_NUM_THREADS") == "1" else 1

    def _mask_piece(self) -> int:
        """Also tries the model once, so that files that do not belong together are refused before any text is read."""
        masks = [piece for piece in map(self._tokenizer.token_to_id, _MASKS) if piece is not None]
        if not masks or self._tokenizer.get_vocab_size() > len(self._weights.pieces):
            raise ValueError("its tokenizer has no mask, or is another model's")
        answer(self._weights, [MaskedInput((masks[0],), 0)])
        return int(masks[0])

    def fits(self, fillings: Sequence[Filling]) -> Fits:
        """Words of several pieces are asked for from left to right. Rivals of one piece share a question."""
        asked = [list(self._questions(filling)) for filling in fillings]
        known = self._answers([question for steps in asked for question, _ in steps])
        fits = [sum(log_probability(self._weights, known[q], piece) for q, piece in steps) for steps in asked]
        best = [known[steps[0][0]][-1] if steps else 0 for steps in asked]
        return Fits(np.array(fits), np.array(best), np.array(list(map(len, asked))))

    def _questions(self, filling: Filling) -> Iterator[tuple[MaskedInput, int]]:
        pieces = self._pieces("".join(filling))
        first, last = (len(self._pieces(text)) - 1 for text in (filling[0].rstrip(), filling[0] + filling[1]))
        before = pieces[0], *pieces[1:first][-_MOST_PIECES_A_SIDE:]
        after = *pieces[last:-1][:_MOST_PIECES_A_SIDE], pieces[-1]
        for place in range(first, last):
            shown = *before, *pieces[first:place]
            yield MaskedInput((*shown, *[self._mask] * (last - place), *after), len(shown)), pieces[place]

    def _pieces(self, text: str) -> list[int]:
        """With the marks of the start and the end. A writer's own "<mask>" stays text."""
        return self._tokenizer.encode(text, encode_special_tokens=True, padding=None, truncation=None).ids

    def _answers(self, questions: Sequence[MaskedInput]) -> dict[MaskedInput, Floats]:
        known = {question: self.answers.pop(question) for question in questions if question in self.answers}
        new = list(dict.fromkeys(question for question in questions if question not in known))
        rounds = -(-sum(len(question.pieces) for question in new) // (_PIECES_AT_ONCE * self._threads))
        count = min(len(new), rounds * self._threads)
        batches = [new[start::count] for start in range(count)]
        pool = ThreadPoolExecutor(self._threads)
        try:
            for batch, rows in zip(batches, pool.map(lambda some: answer(self._weights, some), batches), strict=True):
                known.update(zip(batch, map(np.copy, rows), strict=True))
        finally:
            pool.shutdown(cancel_futures=True)  # so that Ctrl-C need not wait for them
        self.answers.update(known)
        while len(self.answers) > self.remembered:
            del self.answers[next(iter(self.answers))]
        return known
