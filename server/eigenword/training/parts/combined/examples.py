"""The candidates that a calibrator learns from: in text that no judge has seen, with slips put in, and real slips."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Bools
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.near_words import are_near
from eigenword.confusions.slips import Slip
from eigenword.confusions.titles import in_sentence_case
from eigenword.confusions.vocabulary import NO_WORD, NOTHING
from eigenword.engine.sentences import chunks
from eigenword.judges.combined.calibrator import Features
from eigenword.judges.combined.features import Shortlist
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.text.stream import Stream
from eigenword.training.data.errors import MarkedSentence
from eigenword.training.data.injection import draw_slips, possible_slips, with_slips
from eigenword.training.data.selection import draw_sentences, gather, held_back, usable_sentences
from eigenword.training.job import Job
from eigenword.training.parts.cohorts.prior import count_slips, pair_of, without_one_sighting
from eigenword.training.parts.combined.settings import CombinedSettings

_LONGEST = 100
_LONGEST_TERSE = 14
_TERSE_ONE_IN = 4
_TESTED_WITH_TAGGER = 1 / 3
_NEAR = 4
"""Other candidates this near a slip are wrong readings of it, and count as much as it does."""

Shortlister = Callable[[Stream, Candidates, Collection[str]], Shortlist]


class KnownSlip(NamedTuple):
    start: int
    typed: int
    meant: int
    slip: int
    correction: float = 0.0
    """To add to the prior, so that it no longer knows of this slip."""


class LabelledSentence(NamedTuple):
    tokens: Sequence[str]
    slips: Sequence[KnownSlip] = ()


class Examples(NamedTuple):
    features: Features
    is_slip: Bools


class Samples(NamedTuple):
    clean: list[LabelledSentence]
    put_in: list[LabelledSentence]
    real: list[LabelledSentence]
    held_out: list[LabelledSentence]
    mended: list[LabelledSentence]
    """The real errors' sentences as their writers left them: clean text of just their kind."""


def draw_samples(job: Job, loaded: LoadedPack, settings: CombinedSettings, for_tagger: bool) -> Samples:
    """The edit tagger has learnt from the real errors, so its calibrator has to share those that were held out."""
    stream, random = job.corpus.stream, np.random.default_rng(0)
    weights = usable_sentences(job, settings.genres) * held_back(job.corpus) * (np.diff(stream.boundaries) <= _LONGEST)
    unseen = np.unique(draw_sentences(stream, weights, settings.tokens, random))
    clean = [LabelledSentence(tokens) for tokens in _sentences(gather(stream, random.permutation(unseen)))]
    put_in = list(_errors_put_in(loaded, [labelled.tokens for labelled in clean], settings.errors_put_in, random))
    clean += list(_made_terse(clean[::_TERSE_ONE_IN], job.language.droppable))
    learnt, held_out = job.split_errors()
    if for_tagger:
        tested_share = _TESTED_WITH_TAGGER * job.held_out_share
        learnt = [each for each in held_out if not each.is_held_out(tested_share)]
        held_out = [each for each in held_out if each.is_held_out(tested_share)]
    real = list(_real_errors(learnt, loaded, for_tagger, is_in_prior=not for_tagger))
    tested = list(_real_errors(held_out, loaded, for_tagger))
    kept = settings.real_errors or len(real)
    mended = [LabelledSentence(job.language.token.findall(each.mended)) for each in learnt if each.mistakes]
    thinned = [
        [each[i] for i in random.permutation(len(each))[: len(each) * kept // max(1, len(real))]]
        for each in (real, tested, mended)
    ]
    return Samples(clean, put_in, *thinned)


def examples_of(
    loaded: LoadedPack,
    propose: Callable[[Stream], Candidates],
    shortlister: Shortlister,
    names: Sequence[str],
    batch: Sequence[LabelledSentence],
) -> Examples:
    stream = Stream.of(in_sentence_case(tuple(labelled.tokens), loaded.cohorts) for labelled in batch)
    candidates = propose(stream)
    is_slip, wanted = np.zeros(len(candidates), np.bool_), np.full(len(candidates), not batch[0].slips)
    for labelled, boundary, end in zip(batch, stream.boundaries, stream.boundaries[1:], strict=False):
        for start, typed, meant, _, correction in labelled.slips:
            at = boundary + 1 + start
            near = slice(*np.searchsorted(candidates.start, (max(at - _NEAR, boundary), min(at + _NEAR + 1, end))))
            nearby = candidates[near]
            right = (nearby.start == at) & (nearby.typed == typed) & (nearby.meant == meant)
            wanted[near] = True
            is_slip[near] |= right
            candidates.prior[near] += correction * right
    rows, _, found = shortlister(stream, candidates[wanted], names)
    return Examples({name: found[name].astype(np.float32) for name in names if len(rows)}, is_slip[wanted][rows])


def joined(sets: Iterable[Examples]) -> Examples:
    present = [examples for examples in sets if len(examples.is_slip)]
    if not present:
        return Examples({}, np.zeros(0, np.bool_))
    features = {name: np.concatenate([each.features[name] for each in present]) for name in present[0].features}
    return Examples(features, np.concatenate([each.is_slip for each in present]))


def _sentences(stream: Stream) -> Iterator[list[str]]:
    for start, end in zip(stream.boundaries[:-1].tolist(), stream.boundaries[1:].tolist(), strict=True):
        yield stream.written(start + 1, end)


def _made_terse(sample: Sequence[LabelledSentence], droppable: frozenset[str]) -> Iterator[LabelledSentence]:
    """Short sentences in the clipped style of comments and commit messages, which a corpus may lack."""
    for labelled in sample:
        kept = [token for token in labelled.tokens if token.lower() not in droppable]
        if 3 < len(kept) < len(labelled.tokens) <= _LONGEST_TERSE:
            yield LabelledSentence(kept[:-1] if kept[-1] == "." and len(kept) % 4 else kept)


def _errors_put_in(
    loaded: LoadedPack, sentences: Sequence[Sequence[str]], count: int, random: np.random.Generator
) -> Iterator[LabelledSentence]:
    vocabulary = loaded.cohorts.vocabulary
    for some in chunks(sentences, 5000):
        stream = Stream.of(some)
        possible = possible_slips(loaded.cohorts, stream)
        drawn = draw_slips(stream, possible, possible.prior, count * len(some) // len(sentences), random)
        spoilt, slips = with_slips(stream, possible[drawn], vocabulary.words)
        starts = slips.start - spoilt.boundaries[:-1] - 1
        rows = np.column_stack((starts, slips.typed, slips.meant, slips.slip)).tolist()
        yield from (LabelledSentence(t, [KnownSlip(*row)]) for t, row in zip(_sentences(spoilt), rows, strict=True))


def _real_errors(
    sentences: Sequence[MarkedSentence], loaded: LoadedPack, with_near_words: bool, is_in_prior: bool = False
) -> Iterator[LabelledSentence]:
    sightings, cohorts = count_slips(sentences), loaded.cohorts
    pairs = zip(cohorts.typed.tolist(), cohorts.meant.tolist(), strict=True)
    known = {pair: slip for pair, slip in zip(pairs, cohorts.slip.tolist(), strict=True) if slip != Slip.DOUBLED}
    numbers = cohorts.vocabulary.numbers | {NO_WORD: NOTHING}
    for sentence in sentences:
        slips = []
        for mistake in sentence.mistakes:
            pair = pair_of(mistake, sentence)
            typed, meant = (numbers.get(word, -1) for word in pair)
            is_doubled = meant == NOTHING and pair[1] != NO_WORD and typed >= 0
            is_near = with_near_words and min(typed, meant) >= 0 and are_near(*pair, loaded.language)
            slip = Slip.DOUBLED if is_doubled else known.get((typed, meant), Slip.NEAR_SOUND if is_near else None)
            if slip is not None:
                correction = is_in_prior * float(without_one_sighting(np.array(sightings[pair])))
                slips.append(KnownSlip(mistake.start, typed, meant, slip, correction))
        if slips:
            yield LabelledSentence(sentence.tokens, slips)
