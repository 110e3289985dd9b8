"""A tagger after CLAWS: a lexicon proposes tags, and a chain of tags is as likely as the product of its links."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eigenword.arrays import Array, Floats, Ints
from eigenword.confusions.vocabulary import UNKNOWN, Vocabulary
from eigenword.judges.sparse import SparseTable, deflate, inflate
from eigenword.pack import pack_strings, unpack_strings
from eigenword.text.shapes import Shape, ending_bucket
from eigenword.text.stream import BOUNDARY, Stream

TAGS_OF_A_WORD = 5
# Unknown words are hashed into buckets by their last three letters, or by their shape and last letter.
# Like the number above, these are part of the stored form.
_LONG_ENDINGS = 2048
_SHORT_ENDINGS = 32
ENDING_ENTRIES = _LONG_ENDINGS + _SHORT_ENDINGS * len(Shape)
LOG_RATIOS = (np.arange(256, dtype=np.float32) - 128) / 8
"""What a stored byte means: the log of a ratio, in eighths, with 128 for 1."""


def as_bytes(ratios: Floats) -> Ints:
    """0 stands for a ratio of nothing, or next to it."""
    codes: Ints = np.clip(np.round(np.log(np.maximum(ratios, 1e-30)) * 8) + 128, 0, 255).astype(np.uint8)
    return codes


def entries_and_shapes(stream: Stream, vocabulary: Vocabulary) -> tuple[Ints, Ints]:
    """For each token, its row in the lexicon and its row in the table of shapes.

    The lexicon's rows after the vocabulary's are the list of endings, for unknown words.
    """
    entries = vocabulary.encode(stream.forms)
    shapes = stream.shapes.astype(np.int32)
    for unknown in np.flatnonzero(entries == UNKNOWN).tolist():
        form, shape = stream.forms[unknown], int(shapes[unknown])
        short = _LONG_ENDINGS + shape * _SHORT_ENDINGS + ending_bucket(form, 1, _SHORT_ENDINGS)
        entries[unknown] = len(vocabulary) + (ending_bucket(form, 3, _LONG_ENDINGS) if shape == Shape.LOWER else short)
    opens_sentence = np.roll(stream.tokens == BOUNDARY, 1)
    return entries[stream.tokens], shapes[stream.tokens] + opens_sentence * len(Shape)


@dataclass(frozen=True)
class Lattice:
    """For each token, the tags that it may have, and how likely each is on three sorts of evidence.

    `entries` and `shapes` are [tokens]; the rest are [tokens, TAGS_OF_A_WORD].
    """

    entries: Ints
    shapes: Ints
    tags: Ints
    alone: Floats
    forward: Floats
    """Given the token and those before it."""
    backward: Floats
    """Given the token and those after it."""

    @cached_property
    def chances(self) -> Floats:
        """The posterior: both passes have counted the token's own evidence, so it is divided out once."""
        both = self.forward * self.backward / np.maximum(self.alone, 1e-30)
        return _normalised(both)

    @cached_property
    def best(self) -> Ints:
        return np.take_along_axis(self.tags, self.chances.argmax(axis=1)[:, None], axis=1)[:, 0]


@dataclass(frozen=True)
class Tagger:
    """As in the LOB corpus, the commonest grammatical words have tags of their own, named like "IN of"."""

    vocabulary: Vocabulary
    names: Sequence[str]
    links: Floats
    """[tags, tags]: how much more often the second follows the first than it would by chance."""
    tags: Ints
    """[entries, TAGS_OF_A_WORD]: the lexicon."""
    chances: Floats
    """How often the entry has each of those."""
    shapes: Floats
    """[2 × shapes, tags]: how often a token with the tag has the shape, in mid-sentence and then at the start."""

    def propose(self, entries: Ints, shapes: Ints) -> tuple[Ints, Floats]:
        tags = self.tags[entries]
        return tags, self.chances[entries] * self.shapes[shapes[:, None], tags]

    def follow(self, before: Ints, weights: Floats, after: Ints) -> Floats:
        """How well each tag of `after` follows the weighted tags of `before`."""
        fit: Floats = np.einsum("nb,nba->na", weights, self._links_between(before, after))
        return fit

    def precede(self, before: Ints, after: Ints, weights: Floats) -> Floats:
        """How well each tag of `before` precedes the weighted tags of `after`."""
        fit: Floats = np.einsum("na,nba->nb", weights, self._links_between(before, after))
        return fit

    def _links_between(self, before: Ints, after: Ints) -> Floats:
        """[places, tags before, tags after]"""
        return self.links.take((before.astype(np.int32) * len(self.links))[:, :, None] + after[:, None, :])

    def read(self, stream: Stream) -> Lattice:
        return self.lattice(*entries_and_shapes(stream, self.vocabulary))

    def lattice(self, entries: Ints, shapes: Ints) -> Lattice:
        """The forward-backward algorithm, scaled at each step. All sentences are stepped through at once."""
        boundaries = np.flatnonzero(entries == BOUNDARY)
        tags, alone = self.propose(entries, shapes)
        alone = _normalised(alone)
        forward, backward = alone.copy(), alone.copy()
        here = boundaries[:-1] + 1
        while len(here := here[entries[here] != BOUNDARY]):
            forward[here] = _normalised(alone[here] * self.follow(tags[here - 1], forward[here - 1], tags[here]))
            here += 1
        here = boundaries[1:] - 1
        while len(here := here[entries[here] != BOUNDARY]):
            backward[here] = _normalised(alone[here] * self.precede(tags[here], tags[here + 1], backward[here + 1]))
            here -= 1
        return Lattice(entries, shapes, tags, alone, forward, backward)

    def stored(self) -> dict[str, Array]:
        return {
            "names": pack_strings(self.names),
            "links": deflate(as_bytes(self.links)),
            "tags": deflate(plain_tags(self.names)[self.tags.T]),
            "chances": deflate(as_bytes(self.chances.T)),
            "shapes": as_bytes(self.shapes[:, : plain_tags(self.names).max() + 1]),
        }

    @classmethod
    def load(cls, arrays: Mapping[str, Array], vocabulary: Vocabulary) -> Tagger:
        names, ratios = unpack_strings(arrays["names"]), np.exp(LOG_RATIOS)
        lexicon_shape = TAGS_OF_A_WORD, len(vocabulary) + ENDING_ENTRIES
        tags, chances = (inflate(arrays[name]).reshape(lexicon_shape).T.copy() for name in ("tags", "chances"))
        links = ratios[inflate(arrays["links"])].reshape(len(names), len(names))
        own = own_tags(tags, np.arange(len(tags))[:, None], names, vocabulary)
        shapes = ratios[arrays["shapes"]][:, plain_tags(names)]
        return cls(vocabulary, names, links, own, _normalised(ratios[chances] * (chances > 0)), shapes)


def plain_tags(names: Sequence[str]) -> Ints:
    """For each tag, the number of the treebank's tag that it is a case of."""
    return np.array([names.index(name.split(" ")[0]) for name in names])


def own_tags(tags: Ints, entries: Ints, names: Sequence[str], vocabulary: Vocabulary) -> Ints:
    """The plain tags of some entries, each replaced by the entry's own case of it where there is one."""
    plain, words = plain_tags(names), vocabulary.encode(name.partition(" ")[2] for name in names)
    own = np.flatnonzero(plain != np.arange(len(names)))
    keys = words[own].astype(np.int64) * len(names) + plain[own]
    cases, found = SparseTable(np.sort(keys), own[np.argsort(keys)]).find(entries.astype(np.int64) * len(names) + tags)
    return np.where(found, cases, tags).astype(np.int16)


def _normalised(rows: Floats) -> Floats:
    shares: Floats = rows / np.einsum("nk->n", rows)[:, None]
    return shares
