"""Which sentences the learnt judges learn from, how often, and which are held back for calibration."""

import re
from collections.abc import Iterable, Mapping
from fnmatch import fnmatch

import numpy as np

from eigenword.arrays import Bools, Floats, Ints, mix, ranges
from eigenword.text.stream import BOUNDARY, Stream
from eigenword.text.tokens import TOKEN, sentence_spans
from eigenword.training.data.corpus import Corpus
from eigenword.training.job import Job

_HELD_BACK_ONE_IN = 25
_BLOCK = 200
_END = 8


def held_back(corpus: Corpus) -> Bools:
    """Whole documents, and blocks of the very long ones, that no learnt judge sees."""
    first_of_document = np.searchsorted(corpus.document, corpus.document)
    block = (np.arange(len(corpus.document)) - first_of_document) // _BLOCK
    keys = mix(mix(np.zeros(len(block), np.uint64), corpus.document), block)
    chosen: Bools = keys % np.uint64(_HELD_BACK_ONE_IN) == 0
    return chosen


def fresh_sentences(corpus: Corpus, known: Iterable[str], token: re.Pattern[str] = TOKEN) -> Bools:
    """Sentences that repeat no earlier one and are no version of a `known` one.

    The error corpus comes from the same projects as the corpus. A judge that had learnt from the mended
    sentences would be surer of them than of anyone's real text, and would spoil the calibration.
    """
    stream = corpus.stream
    numbers = {each: number for number, each in enumerate(stream.types)}
    others = Stream.of(token.findall(text, *span) for text in known for span in sentence_spans(text))
    renumbered = np.array([numbers.get(each, len(numbers)) for each in others.types])[others.tokens]
    heads, tails = _ends(stream)
    known_heads, known_tails = _ends(Stream(stream.types, renumbered))
    lengths = np.diff(stream.boundaries) - 1
    fresh = lengths < 4
    fresh[np.unique(mix(mix(heads, tails), lengths), return_index=True)[1]] = True
    return fresh & ~np.isin(heads, known_heads) & ~np.isin(tails, known_tails)


def _ends(stream: Stream) -> tuple[Ints, Ints]:
    starts, ends = stream.boundaries[:-1], stream.boundaries[1:]
    heads = tails = np.zeros(len(starts), np.uint64)
    for offset in range(1, _END + 1):
        heads = mix(heads, stream.tokens[np.minimum(starts + offset, ends)])
        tails = mix(tails, stream.tokens[np.maximum(ends - offset, starts)])
    return heads, tails


def source_weights(corpus: Corpus, genres: Mapping[str, float]) -> Floats:
    """The weight of the last pattern in `genres` that matches each file's name, or 1."""
    weights = [[1.0, *(w for pattern, w in genres.items() if fnmatch(name, pattern))][-1] for name in corpus.sources]
    return np.array(weights, np.float32)


def sentence_weights(corpus: Corpus, genres: Mapping[str, float]) -> Floats:
    weights: Floats = source_weights(corpus, genres)[corpus.source]
    return weights


def usable_sentences(job: Job, genres: Mapping[str, float]) -> Floats:
    """Each sentence's weight by `genres`, or 0 if it is not fresh."""
    known = (text for sentence in job.real_errors for text in (sentence.text, sentence.mended))
    return sentence_weights(job.corpus, genres) * fresh_sentences(job.corpus, known, job.language.token)


def training_sentences(job: Job, tokens: int, genres: Mapping[str, float], random: np.random.Generator) -> Ints:
    weights = usable_sentences(job, genres) * ~held_back(job.corpus)
    return draw_sentences(job.corpus.stream, weights, tokens, random)


def draw_sentences(stream: Stream, weights: Floats, tokens: int, random: np.random.Generator) -> Ints:
    """About `tokens` tokens' worth of sentence numbers, shuffled, each as often as its weight allows."""
    rates = weights * (tokens / float(np.dot(weights.astype(np.float64), np.diff(stream.boundaries) - 1)))
    drawn = np.repeat(np.arange(len(weights)), (rates + random.random(len(weights))).astype(np.int64))
    return random.permutation(drawn)


def gather(stream: Stream, sentences: Ints) -> Stream:
    """The sentences with these numbers, as a stream with the same types."""
    starts = stream.boundaries[sentences]
    tokens = stream.tokens[ranges(starts, stream.boundaries[sentences + 1] - starts)]
    return Stream(stream.types, np.append(tokens, np.int32(BOUNDARY)))
