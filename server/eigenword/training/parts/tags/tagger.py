"""Training the tagger: counted on a treebank, then counted again on its own tagging of much more text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from eigenword.arrays import Floats, Ints
from eigenword.confusions.vocabulary import UNKNOWN, Vocabulary
from eigenword.judges.sparse import SparseTable
from eigenword.judges.tags.tagger import (
    ENDING_ENTRIES,
    TAGS_OF_A_WORD,
    Tagger,
    entries_and_shapes,
    own_tags,
    plain_tags,
)
from eigenword.text.shapes import Shape
from eigenword.text.stream import BOUNDARY, CUT, MARKS, Stream
from eigenword.text.tokens import fold
from eigenword.training.data.treebank import JOINER, TaggedToken
from eigenword.training.parts.tags.guesser import guess_tags, tally

_MOST_TAGS = 400
"""Bounds the table of links, which has a cell for each pair."""
_MOST_PLAIN_TAGS = 250
"""A plain tag is stored in one byte."""
# The rest were set by hand.
_LEAST_SIGHTINGS = 3
_WORTH_OF_GUESS = 2.0
"""In sightings of the word in the treebank."""
_WORTH_OF_LEXICON = 10.0
"""In sightings of the word in the text that is tagged to train it further."""
_LEAST_CHANCE = 0.015
"""A word loses a tag that it has less often."""
_TAG_PSEUDO_COUNT = 0.1
_LINK_PSEUDO_COUNT = 0.5
_SHAPE_PSEUDO_COUNT = 0.05
_BATCH = 1 << 17


def train_tagger(treebank: Sequence[Sequence[TaggedToken]], text: Stream, vocabulary: Vocabulary) -> Tagger:
    """`text`, which has no tags, shows how the words that the treebank lacks are used."""
    names = _tag_set(treebank, vocabulary)
    plain, gold = plain_tags(names), np.array([BOUNDARY, *_numbered_tags(treebank, names)])
    entries, shapes = entries_and_shapes(Stream.of([t.token for t in sentence] for sentence in treebank), vocabulary)
    seen = tally(entries, gold, (len(vocabulary) + ENDING_ENTRIES, int(plain.max()) + 1))  # [entries, plain tags]
    seen[:, CUT] = 0
    counts = seen + _WORTH_OF_GUESS * guess_tags(seen, text, vocabulary, np.random.default_rng(0))
    counts[:, : len(MARKS)] = counts[: len(MARKS)] = 0
    counts[[BOUNDARY, CUT], [BOUNDARY, CUT]] = 1
    likeliest = np.argsort(-counts, axis=1, kind="stable")[:, :TAGS_OF_A_WORD]
    tags = own_tags(likeliest, np.arange(len(counts))[:, None], names, vocabulary)
    gold = own_tags(gold, entries, names, vocabulary)
    pairs = tally(gold[:-1], gold[1:], (len(names), len(names)))
    by_shape = _shapes(tally(shapes, plain[gold], (2 * len(Shape), seen.shape[1])))[:, plain]
    lexicon = _lexicon(tags, np.take_along_axis(counts, likeliest, axis=1))
    return Tagger(vocabulary, names, _links(pairs, pairs, np.ones(pairs.shape), plain), *lexicon, by_shape)


def retrained(tagger: Tagger, text: Stream, tokens: int, collocations: SparseTable) -> Tagger:
    """One round of self-training on about `tokens` tokens, net of what collocations explain.

    A treebank is too small to tell a rare pair of tags from an impossible one, and that is what finds errors.
    And "very pleased" is no reason to expect any other participle after "very".
    """
    entries, shapes = entries_and_shapes(text, tagger.vocabulary)
    counts, size = tagger.chances.astype(np.float64) * _WORTH_OF_LEXICON, len(tagger.vocabulary)
    pairs, net_pairs = np.zeros(tagger.links.shape), np.zeros(tagger.links.shape)
    cuts = text.boundaries.take(np.searchsorted(text.boundaries, range(0, tokens + _BATCH, _BATCH)), mode="clip")
    for start, end in pairwise(np.unique(cuts)):
        lattice = tagger.lattice(entries[start : end + 1], shapes[start : end + 1])
        words = np.where(lattice.entries < size, lattice.entries, UNKNOWN).astype(np.int64)
        bonds = collocations.find(words[:-1] * size + words[1:])[0]
        pairs += tally(lattice.best[:-1], lattice.best[1:], pairs.shape)
        net_pairs += tally(lattice.best[:-1], lattice.best[1:], pairs.shape, np.exp(-bonds))
        counts += tally(lattice.entries[:, None], np.arange(TAGS_OF_A_WORD), counts.shape, lattice.chances)
    tags, chances = _lexicon(tagger.tags, counts)
    links = _links(net_pairs, pairs, tagger.links, plain_tags(tagger.names))
    return replace(tagger, links=links, tags=tags, chances=chances)


def _tag_set(treebank: Sequence[Sequence[TaggedToken]], vocabulary: Vocabulary) -> list[str]:
    tokens = [token for sentence in treebank for token in sentence]
    counted = Counter(token.tag for token in tokens).most_common(_MOST_PLAIN_TAGS)
    plain = [tag for tag, count in counted if count >= _LEAST_SIGHTINGS or JOINER not in tag]
    uses = Counter((token.tag, fold(token.token)) for token in tokens)
    grammatical = Counter(fold(token.token) for token in tokens if token.is_grammatical)
    own = [
        f"{tag} {word}"
        for word, _ in grammatical.most_common(_MOST_TAGS)
        for tag in plain
        if uses[tag, word] >= _LEAST_SIGHTINGS and word in vocabulary.numbers
    ]
    return [*MARKS, *plain, *own][:_MOST_TAGS]


def _numbered_tags(treebank: Sequence[Sequence[TaggedToken]], names: Sequence[str]) -> Iterator[int]:
    """A contraction that is too rare to have a tag takes that of its first word."""
    number = {name: index for index, name in enumerate(names)}
    for sentence in treebank:
        yield from (number.get(token.tag, number.get(token.tag.split(JOINER)[0], CUT)) for token in sentence)
        yield BOUNDARY


def _lexicon(tags: Ints, counts: Floats) -> tuple[Ints, Floats]:
    """A word with fewer tags than there is room for repeats its likeliest, with no chance."""
    kept = counts * (counts >= _LEAST_CHANCE * counts.sum(axis=1, keepdims=True))
    likeliest = np.take_along_axis(tags, counts.argmax(axis=1)[:, None], axis=1)
    return np.where(kept > 0, tags, likeliest), (kept / kept.sum(axis=1, keepdims=True)).astype(np.float32)


def _links(counted: Floats, pairs: Floats, earlier: Floats, plain: Ints) -> Floats:
    """Moves the `earlier` links to what was `counted`. `pairs` tell how common each tag is."""
    shares = (pairs.sum(axis=0) + _TAG_PSEUDO_COUNT) / pairs.sum()
    links: Floats = earlier * ratios(
        counted, earlier * np.outer(shares, shares) * pairs.sum(), plain, _LINK_PSEUDO_COUNT
    )
    # A sentence that ends without a stop may be a heading or may be unfinished, so its end says nothing.
    links[CUT] = links[:, CUT] = links[:, BOUNDARY] = 1
    return links.astype(np.float32)


def ratios(seen: Floats, expected: Floats, plain: Ints, smoothing: float) -> Floats:
    """Seen over expected, for each pair of tags. A rare pair leans on the pairs of plain tags that it is a case of."""
    pooled, apart = (plain[:, None] == plain).astype(np.float64), np.eye(len(plain))
    found = np.ones(seen.shape)
    for first, second in (pooled, pooled), (apart, pooled), (pooled, apart), (apart, apart):
        found *= (first @ seen @ second + smoothing) / (first @ (expected * found) @ second + smoothing)
    return found


def _shapes(counts: Floats) -> Floats:
    """Capitals tell little at the start of a sentence, so shapes there are counted apart."""
    by_place = counts.reshape(2, len(Shape), -1) + _SHAPE_PSEUDO_COUNT  # [place, shapes, tags]
    chances: Floats = (by_place / by_place.sum(axis=1, keepdims=True)).reshape(counts.shape).astype(np.float32)
    return chances


def accuracy(tagger: Tagger, treebank: Sequence[Sequence[TaggedToken]]) -> float:
    """The share of the treebank's words, of which a contraction has several, that are given their tag."""
    stream = Stream.of([token.token for token in sentence] for sentence in treebank)
    chosen = tagger.read(stream).best[stream.tokens != BOUNDARY]
    right = words = 0
    for token, tag in zip((token for sentence in treebank for token in sentence), chosen.tolist(), strict=True):
        gold = token.tag.split(JOINER)
        words += len(gold)
        right += sum(map(str.__eq__, gold, tagger.names[tag].split(" ")[0].split(JOINER)))
    return right / words
