"""The part `collocations`: the company that gives away a rare word of a listed set.

The learnt judges go by how often a wording occurs, and "free reign" is nearly as common as "free rein". What tells
them apart is that "free" accounts for a large share of one word's uses and for next to none of the other's.
"""

from dataclasses import dataclass

import numpy as np

from eigenword.arrays import Array, Ints
from eigenword.confusions.vocabulary import RESERVED
from eigenword.judges.combined.collocations import OFFSETS, VERSION, keys_of, neighbours_at
from eigenword.judges.loaded_pack import read_cohorts
from eigenword.judges.sparse import SparseTable
from eigenword.pack import Part
from eigenword.training.data.selection import gather, held_back, usable_sentences
from eigenword.training.job import Job
from eigenword.training.parts.cohorts.trainer import listed_pairs
from eigenword.training.settings import Share, Size

_COMMONEST_RIVAL = 1e-3
_LEAST_SHARE_OF_USES = 0.008
_LEAST_ASSOCIATION = 30
"""A collocation occurs so many times more often than its words would meet by chance."""
_LEAST_RATIO = 12
"""It takes a share of its owner's uses that is so many times its share of the rival's."""
_MOST_TIMES_WITH_RIVAL = 1.5
"""Beyond this the rival's wording is a usage of its own, and no slip."""
_GREATEST_LOG_RATIO = 6.0


@dataclass(frozen=True, kw_only=True)
class CollocationsSettings:
    """The recipe's table `[collocations]`. docs/recipes.md says what each key means."""

    greatest_share: Share = 2e-4
    least_count: Size = 5


def train(job: Job, settings: CollocationsSettings) -> Part:
    vocabulary, stream = read_cohorts(job.pack).vocabulary, job.corpus.stream
    sentences = np.flatnonzero(usable_sentences(job, {}) * ~held_back(job.corpus))
    words = vocabulary.encode(stream.forms)[gather(stream, sentences).tokens]
    size, totals = len(vocabulary), np.bincount(words, minlength=len(vocabulary))
    shares = totals / len(words)
    known = (vocabulary.encode(pair) for pair in sorted(listed_pairs(job)) if set(pair) <= vocabulary.numbers.keys())
    pairs = [pair for pair in known if shares[pair[0]] < settings.greatest_share and shares[pair[1]] < _COMMONEST_RIVAL]
    is_wanted = np.zeros(size, np.bool_)
    is_wanted[np.array(pairs, np.intp)] = True
    positions = np.flatnonzero(is_wanted[words])
    keys, log_ratios = [np.zeros(0, np.int64)], [np.zeros(0)]
    for place, offset in enumerate(OFFSETS):
        met: Ints = words[positions].astype(np.int64) * size + neighbours_at(words, positions, offset)
        counts = SparseTable(*np.unique(met, return_counts=True))
        for owner, rival in np.array(pairs, np.int64):
            rows = slice(*np.searchsorted(counts.keys, (owner * size + len(RESERVED), (owner + 1) * size)))
            neighbours, with_owner = counts.keys[rows] % size, counts.values[rows]
            with_rival = counts.find(rival * size + neighbours)[0]
            of_uses = with_owner / totals[owner]
            ratios = of_uses / ((with_rival + 0.5) / (totals[rival] + 1))
            kept = (with_owner >= settings.least_count) & (with_rival <= _MOST_TIMES_WITH_RIVAL * with_owner)
            kept &= of_uses >= np.maximum(_LEAST_SHARE_OF_USES, _LEAST_ASSOCIATION * shares[neighbours])
            kept &= ratios >= _LEAST_RATIO
            keys.append(keys_of(owner, rival, place, neighbours[kept], size))
            log_ratios.append(np.minimum(np.log(ratios[kept]), _GREATEST_LOG_RATIO))
    order = np.argsort(np.concatenate(keys))
    arrays: dict[str, Array] = {
        "keys": np.concatenate(keys)[order],
        "log_ratios": np.concatenate(log_ratios)[order].astype(np.float16),
    }
    return Part(VERSION, arrays)
