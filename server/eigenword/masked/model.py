"""How well words fit gaps in sentences, by a masked language model in a folder."""

import os
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate, groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np
from tokenizers import Tokenizer

from eigenword.arrays import Floats
from eigenword.cores import cores
from eigenword.errors import EigenwordError
from eigenword.masked.conversion import int8_encoder
from eigenword.masked.encoder import Encoder, FloatEncoder, MaskedInput
from eigenword.masked.weights import read_weights
from eigenword.runtime import session

_MASKS = ("<mask>", "[MASK]")
_MOST_PIECES_A_SIDE = 32
_PIECES_AT_ONCE = 400
_MOST_THREADS = 8
_REMEMBERED = 2000


Filling = tuple[str, str, str]
"""A word or two between the text before and the text after, each with its own spaces."""
_SAMPLE = (
    ("When the build fails, the log ", "says", " which of the 12 steps went wrong, and why (see X)."),
    ("She asked whether we had seen her keys, but nobody ", "had", " been in the kitchen since Tuesday."),
    ("", "These", " results suggest that the effect is small: it doesn't exceed 3% in any well-known case!"),
    ("Vi har købt et nyt hus, og det ligger ikke langt ", "fra", " skolen."),
    ('"Is it yours?" he said. Run `make test` or read ', "the", " README"),
    ("came ", "from", ""),
)
"""Varied text, from which the range of the model's activations is taken."""


class Fits(NamedTuple):
    """One value for each filling."""

    log_probability: Floats
    best: Floats
    """The log probability of the model's own choice for the first piece."""
    pieces: Floats


class MaskedModel:
    def __init__(self, folder: Path) -> None:
        try:
            self._tokenizer = Tokenizer.from_file(folder / "tokenizer.json").compile()
            self._mask = self._mask_piece()
            self._encoder = self._tried_encoder(folder)
        except Exception as error:  # the tokenizer raises nothing narrower
            raise EigenwordError(f"{folder}: cannot load this model: {' '.join(str(error).split())}") from error
        self.answers: dict[MaskedInput, Floats] = {}
        self.remembered = _REMEMBERED
        # Questions go side by side only where BLAS has no threads of its own, as under the command.
        self._threads = min(cores(), _MOST_THREADS) if os.environ.get("OPENBLAS_NUM_THREADS") == "1" else 1

    def _mask_piece(self) -> int:
        masks = [piece for piece in map(self._tokenizer.token_to_id, _MASKS) if piece is not None]
        if not masks:
            raise ValueError("its tokenizer has no mask")
        return int(masks[0])

    def _tried_encoder(self, folder: Path) -> Encoder:
        """Files that do not belong together are refused before any text is read."""
        sample = [question for filling in _SAMPLE for question, _ in self._questions(filling)]
        encoder = int8_encoder(folder, sample) if session.is_usable() else FloatEncoder(read_weights(folder))
        if self._tokenizer.get_vocab_size() > encoder.size:
            raise ValueError("its tokenizer is another model's")
        encoder.answer([MaskedInput((self._mask,), 0)])
        return encoder

    def fits(self, fillings: Sequence[Filling]) -> Fits:
        """Words of several pieces are asked for from left to right. Rivals of one piece share a question."""
        asked = [list(self._questions(filling)) for filling in fillings]
        known = self._answers([question for steps in asked for question, _ in steps])
        fits = [sum(self._encoder.score(known[q][:-2], p) - known[q][-2] for q, p in steps) for steps in asked]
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
        batches = _batches(dict.fromkeys(each for each in questions if each not in known), self._threads)
        pool = ThreadPoolExecutor(self._threads)
        try:
            for batch, rows in zip(batches, pool.map(self._encoder.answer, batches), strict=True):
                known.update(zip(batch, map(np.copy, rows), strict=True))
        finally:
            pool.shutdown(cancel_futures=True)  # so that Ctrl-C need not wait for them
        self.answers.update(known)
        while len(self.answers) > self.remembered:
            del self.answers[next(iter(self.answers))]
        return known


def _batches(questions: Iterable[MaskedInput], threads: int) -> list[list[MaskedInput]]:
    """Those of like length go together, in batches of like size that keep all the threads busy."""
    ordered = sorted(questions, key=lambda question: -len(question.pieces))
    starts = list(accumulate((len(question.pieces) for question in ordered), initial=0))
    count = -(-starts[-1] // (_PIECES_AT_ONCE * threads)) * threads
    rows = groupby(range(len(ordered)), lambda row: starts[row] * count // starts[-1])
    return [[ordered[row] for row in some] for _, some in rows]
