"""A masked language model in a folder: how well words fit gaps, and with an adapter what edit each token needs."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate, groupby
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from eigenword.arrays import Floats
from eigenword.cores import cores
from eigenword.errors import EigenwordError
from eigenword.masked.adapter import Adapter, by_token, fingerprint
from eigenword.masked.conversion import int8_encoder
from eigenword.masked.encoder import Encoder, FloatEncoder, MaskedInput
from eigenword.masked.pieces import MOST_PIECES_A_TOKEN, Pieces
from eigenword.masked.weights import read_weights
from eigenword.pack import Part
from eigenword.runtime import session

_Text = TypeVar("_Text")
_MOST_TOKENS = 500 // MOST_PIECES_A_TOKEN
"""The model has 512 positions, so a longer sentence is tagged in parts."""
_MOST_PIECES_A_SIDE = 32
_PIECES_AT_ONCE = 256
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
    def __init__(self, folder: Path, edits: Part | None = None) -> None:
        """The adapter in `edits` is used if this is the model that it was trained on."""
        try:
            self._pieces = Pieces(folder)
            is_its_model = edits is not None and edits.settings["fingerprint"] == fingerprint(folder)
            self.adapter = Adapter(edits.settings["layers"], edits.arrays) if edits and is_its_model else None
            self._encoder = self._tried_encoder(folder)
        except Exception as error:  # the tokenizer raises nothing narrower
            raise EigenwordError(f"{folder}: cannot load this model: {' '.join(str(error).split())}") from error
        self.answers: dict[MaskedInput, Floats] = {}
        self.remembered = _REMEMBERED
        # Batches go side by side only where BLAS has no threads of its own, as under the command.
        self._threads = min(cores(), _MOST_THREADS) if os.environ.get("OPENBLAS_NUM_THREADS") == "1" else 1

    def _tried_encoder(self, folder: Path) -> Encoder:
        """Files that do not belong together are refused before any text is read."""
        sample = [question for filling in _SAMPLE for question, _ in self._questions(filling)]
        if session.is_usable():
            encoder: Encoder = int8_encoder(folder, self.adapter, sample)
        else:
            encoder = FloatEncoder(weights := read_weights(folder), self.adapter and self.adapter.applied_to(weights))
        if self._pieces.count > encoder.size:
            raise ValueError("its tokenizer is another model's")
        encoder.answer([MaskedInput((self._pieces.mask,), 0)])
        return encoder

    def tags(self, sentences: Sequence[Sequence[str]]) -> list[Floats]:
        """[token, tag] by the adapter, for each sentence of tokens that bring their own spaces."""
        runs = [
            [self._pieces.of_tokens(tokens[at : at + _MOST_TOKENS]) for at in range(0, len(tokens), _MOST_TOKENS)]
            for tokens in sentences
        ]
        texts = (pieces for of_sentence in runs for pieces, _ in of_sentence)
        read = dict(self._in_batches(self._encoder.tag, texts, len))
        return [np.concatenate([by_token(read[pieces], edges) for pieces, edges in each]) for each in runs]

    def guesses(self, fillings: Sequence[Filling], count: int) -> list[list[str]]:
        """The model's own likeliest pieces for the first piece of each filling."""
        questions = [next(self._questions(filling))[0] for filling in fillings]
        known = self._answers(questions)
        scores = (self._encoder.scores(known[question][None, :-2])[0] for question in questions)
        return [[self._pieces.text(piece) for piece in np.argpartition(-row, count)[:count].tolist()] for row in scores]

    def fits(self, fillings: Sequence[Filling]) -> Fits:
        """Words of several pieces are asked for from left to right. Rivals of one piece share a question."""
        asked = [list(self._questions(filling)) for filling in fillings]
        known = self._answers([question for steps in asked for question, _ in steps])
        fits = [sum(self._encoder.score(known[q][:-2], p) - known[q][-2] for q, p in steps) for steps in asked]
        best = [known[steps[0][0]][-1] if steps else 0 for steps in asked]
        return Fits(np.array(fits), np.array(best), np.array(list(map(len, asked))))

    def _questions(self, filling: Filling) -> Iterator[tuple[MaskedInput, int]]:
        pieces = self._pieces.of_text("".join(filling))
        first, last = (len(self._pieces.of_text(text)) - 1 for text in (filling[0].rstrip(), filling[0] + filling[1]))
        before = pieces[0], *pieces[1:first][-_MOST_PIECES_A_SIDE:]
        after = *pieces[last:-1][:_MOST_PIECES_A_SIDE], pieces[-1]
        for place in range(first, last):
            shown = *before, *pieces[first:place]
            yield MaskedInput((*shown, *[self._pieces.mask] * (last - place), *after), len(shown)), pieces[place]

    def _answers(self, questions: Sequence[MaskedInput]) -> dict[MaskedInput, Floats]:
        known = {question: self.answers.pop(question) for question in questions if question in self.answers}
        new = [question for question in questions if question not in known]
        known.update(self._in_batches(self._encoder.answer, new, lambda question: len(question.pieces)))
        self.answers.update(known)
        while len(self.answers) > self.remembered:
            del self.answers[next(iter(self.answers))]
        return known

    def _in_batches(
        self, read: Callable[[list[_Text]], Iterable[Floats]], texts: Iterable[_Text], length: Callable[[_Text], int]
    ) -> Iterator[tuple[_Text, Floats]]:
        batches = _batches(dict.fromkeys(texts), length, self._threads)
        pool = ThreadPoolExecutor(self._threads)
        try:
            for batch, rows in zip(batches, pool.map(read, batches), strict=True):
                yield from zip(batch, map(np.copy, rows), strict=True)
        finally:
            pool.shutdown(cancel_futures=True)  # so that Ctrl-C need not wait for them


def _batches(texts: Iterable[_Text], length: Callable[[_Text], int], threads: int) -> list[list[_Text]]:
    """Those of like length go together, in batches of like size that keep all the threads busy."""
    ordered = sorted(texts, key=length, reverse=True)
    starts = list(accumulate(map(length, ordered), initial=0))
    count = -(-starts[-1] // (_PIECES_AT_ONCE * threads)) * threads
    rows = groupby(range(len(ordered)), lambda row: starts[row] * count // starts[-1])
    return [[ordered[row] for row in some] for _, some in rows]
