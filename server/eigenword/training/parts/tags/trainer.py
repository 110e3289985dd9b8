"""The part `tags`: a tagger, and the tables that Atwell's ways of finding errors add to it."""

from collections.abc import Sequence

import numpy as np

from eigenword.arrays import Floats
from eigenword.confusions.vocabulary import UNKNOWN
from eigenword.judges.sparse import SparseTable, deflate
from eigenword.judges.tags.judge import VERSION, TagsExtractor
from eigenword.judges.tags.tagger import Tagger, as_bytes, plain_tags
from eigenword.pack import Part
from eigenword.text.stream import BOUNDARY, Stream
from eigenword.training.data.errors import MarkedSentence
from eigenword.training.data.treebank import read_treebanks
from eigenword.training.job import Job
from eigenword.training.parts.factors import CorpusSplit, excerpt, fit_weights
from eigenword.training.parts.ngram.estimation import NgramCounts, deviance
from eigenword.training.parts.tags.guesser import tally
from eigenword.training.parts.tags.settings import TagsSettings
from eigenword.training.parts.tags.tagger import ratios, retrained, train_tagger

_LEAST_PAIR_COUNT = 3
_ERROR_PSEUDO_COUNT = 2
"""Larger than for links, since errors are few. Set by hand."""
_COARSENESS = 2
"""Collocations are stored in steps of this many codes, so that more of them fit."""


def train(job: Job, settings: TagsSettings) -> Part:
    treebank = read_treebanks(job.data / name for name in settings.treebanks)
    errors = job.marked_errors(settings.errors)
    split = CorpusSplit(job)
    vocabulary = split.cohorts.vocabulary
    text = excerpt(job.corpus.stream, split.for_training, settings.tokens, np.random.default_rng(0))
    counts, size = NgramCounts(split.training_words(), len(vocabulary)), settings.collocations
    tagger = train_tagger(treebank, text, vocabulary)
    tagger = retrained(tagger, text, settings.retagged_tokens, collocations(tagger, counts, size))
    bonds = collocations(tagger, counts, size)
    arrays = (
        tagger.stored()
        | {"errors": deflate(as_bytes(error_likelihoods(tagger, errors)))}
        | SparseTable(bonds.keys, as_bytes(np.exp(bonds.values)) // _COARSENESS * _COARSENESS).stored("collocations")
    )
    return Part(VERSION, arrays, {"weights": fit_weights(TagsExtractor(arrays, vocabulary), split, settings)})


def error_likelihoods(tagger: Tagger, sentences: Sequence[MarkedSentence]) -> Floats:
    """How much more often each pair of tags stands at a real-word error than in the valid text around such errors."""
    known, shape = tagger.vocabulary.numbers, tagger.links.shape
    stream = Stream.of(sentence.tokens for sentence in sentences)
    is_error, is_valid = np.zeros(len(stream.tokens), np.bool_), np.ones(len(stream.tokens), np.bool_)
    for boundary, sentence in zip(stream.boundaries[:-1], sentences, strict=True):
        for start, typed, meant in sentence.mistakes:
            place = slice(boundary + 1 + start, boundary + 2 + start + typed.count(" "))
            is_valid[place], is_error[place] = False, typed in known and meant in known
    best = tagger.read(stream).best
    at_errors = tally(best[:-1], best[1:], shape, is_error[:-1] | is_error[1:])
    valid = tally(best[:-1], best[1:], shape, is_valid[:-1] & is_valid[1:])
    # The valid text is small too, so it is eked out with what the tagger's links expect.
    shares = (valid.sum(axis=0) + 1) / (valid.sum() + len(valid))
    expected = (valid / max(1, valid.sum()) + tagger.links * np.outer(shares, shares)) / 2
    return ratios(at_errors, expected * at_errors.sum(), plain_tags(tagger.names), _ERROR_PSEUDO_COUNT)


def collocations(tagger: Tagger, counts: NgramCounts, size: int) -> SparseTable:
    """The `size` pairs of words whose tags say least about how often they meet, with the log of how much more often."""
    pairs = counts.of_order(2)
    first, second = np.divmod(pairs.keys, counts.size)
    usable = (pairs.values >= _LEAST_PAIR_COUNT) & (first != UNKNOWN) & (second != UNKNOWN) & (second != BOUNDARY)
    first, second, keys, seen = first[usable], second[usable], pairs.keys[usable], pairs.values[usable]
    link = tagger.follow(tagger.tags[first], tagger.chances[first], tagger.tags[second]) * tagger.chances[second]
    expected = link.sum(axis=1) * counts.unigrams[first] * counts.unigrams[second] / counts.unigrams.sum()
    kept = np.sort(np.argsort(-deviance(seen, expected), kind="stable")[:size])
    return SparseTable(keys[kept], np.log(seen[kept] / (expected[kept] + 0.5)))
