"""The part `combined`: the calibrator, fitted on real errors, on errors put in, and on text that no judge has seen."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from tqdm import tqdm

from eigenword.arrays import Bools, Floats, sigmoid
from eigenword.confusions.cohorts import Candidates
from eigenword.confusions.eligibility import eligible_candidates
from eigenword.confusions.slips import Slip
from eigenword.engine.document import TELLING
from eigenword.engine.sentences import chunks
from eigenword.judges.combined.calibrator import Calibrator, Features
from eigenword.judges.combined.features import VERSION, Shortlist, shortlist
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.pack import Pack, Part
from eigenword.text.stream import Stream
from eigenword.training.data.injection import draw_slips, possible_slips, with_slips
from eigenword.training.data.selection import draw_sentences, gather, held_back, usable_sentences
from eigenword.training.job import Job
from eigenword.training.parts.cohorts.prior import count_slips, pair_of, without_one_sighting
from eigenword.training.parts.combined.calibrator import fit_calibrator
from eigenword.training.parts.combined.settings import CombinedSettings

_SENTENCES_AT_ONCE = 128
_LONGEST, _LONGEST_TERSE = 100, 14
_NEAR = 4
"""Other candidates this near a slip are wrong readings of it, and count as much as it does."""


Shortlister = Callable[[LoadedPack, Stream, Candidates], Shortlist]


class _LabelledSentence(NamedTuple):
    """A sentence and its slips: the start, the typed and meant words, and a correction to the prior."""

    tokens: Sequence[str]
    slips: Sequence[tuple[int, int, int, float]] = ()


class Examples(NamedTuple):
    features: Features
    is_slip: Bools


def train(job: Job, settings: CombinedSettings) -> Part:
    return Part(VERSION, *calibrate(*collect(job, settings, shortlist), settings))


def collect(job: Job, settings: CombinedSettings, shortlister: Shortlister) -> tuple[list[Examples], Floats]:
    """Examples from clean text, errors put in and real errors; and the tokens, characters and two counts of slips."""
    loaded, random = LoadedPack(Pack(job.work / "pack")), np.random.default_rng(0)
    stream = job.corpus.stream
    weights = usable_sentences(job, settings.genres) * held_back(job.corpus) * (np.diff(stream.boundaries) <= _LONGEST)
    unseen = np.unique(draw_sentences(stream, weights, settings.tokens, random))
    clean = [_LabelledSentence(tokens) for tokens in _sentences(gather(stream, unseen))]
    clean += list(_made_terse(clean, job.language.droppable))
    put_in = list(_errors_put_in(loaded, [labelled.tokens for labelled in clean], settings.errors_put_in, random))
    real = list(_real_errors(job, loaded))
    tokens = [token for labelled in clean for token in labelled.tokens]
    characters = sum(len(token) + token[0].isalnum() for token in tokens)
    sizes = len(tokens), characters, *(sum(len(labelled.slips) for labelled in sample) for sample in (put_in, real))
    return [_examples(loaded, shortlister, sample) for sample in (clean, put_in, real)], np.array(sizes, float)


def calibrate(
    sets: Sequence[Examples], sizes: Floats, settings: CombinedSettings
) -> tuple[dict[str, Floats], dict[str, Any]]:
    """Weighs the slips so that, beside the clean text, they are as common as the recipe's `slip_rate` says."""
    tokens, characters, put_in, real = sizes
    real_share = settings.real_share * bool(real)
    slips = settings.slip_rate * tokens
    of_set = 1.0, slips * (1 - real_share) / put_in, slips * real_share / max(real, 1)
    features, is_slip = _joined(sets)
    origin = np.repeat(np.arange(len(sets)), [len(examples.is_slip) for examples in sets])
    weights = np.array(of_set)[origin]
    arrays = fit_calibrator(features, is_slip, weights, origin == 0)
    leanings = {"is_grammar": settings.leanings.get("verb", 0)}
    for slip in Slip:
        name = slip.name.lower()
        leanings[f"slip_{name}"] = settings.leanings.get(name, settings.leanings.get(slip.kind, 0))
    stored = {"features": list(features), "leanings": {name: weight for name, weight in leanings.items() if weight}}
    likelihood = sigmoid(Calibrator(Part(VERSION, arrays, stored), features).log_odds(features))
    usual_rate = (weights * likelihood)[(likelihood >= TELLING) & (is_slip | (origin == 0))].sum() / characters
    return arrays, stored | {"usual_rate": float(f"{usual_rate:.3g}")}


def _sentences(stream: Stream) -> Iterator[list[str]]:
    for start, end in zip(stream.boundaries[:-1].tolist(), stream.boundaries[1:].tolist(), strict=True):
        yield stream.written(start + 1, end)


def _made_terse(sample: Sequence[_LabelledSentence], droppable: frozenset[str]) -> Iterator[_LabelledSentence]:
    """Short sentences in the clipped style of comments and commit messages, which the corpus lacks."""
    for labelled in sample:
        kept = [token for token in labelled.tokens if token.lower() not in droppable]
        if 3 < len(kept) < len(labelled.tokens) <= _LONGEST_TERSE:
            yield _LabelledSentence(kept[:-1] if kept[-1] == "." and len(kept) % 2 else kept)


def _errors_put_in(
    loaded: LoadedPack, sentences: Sequence[Sequence[str]], count: int, random: np.random.Generator
) -> Iterator[_LabelledSentence]:
    for some in chunks(sentences, 5000):
        stream = Stream.of(some)
        possible = possible_slips(loaded.cohorts, stream)
        drawn = draw_slips(stream, possible, possible.prior, count * len(some) // len(sentences), random)
        spoilt, slips = with_slips(stream, possible[drawn], loaded.cohorts.vocabulary.words)
        starts = (slips.start - spoilt.boundaries[:-1] - 1).tolist()
        for tokens, start, typed, meant in zip(_sentences(spoilt), starts, slips.typed, slips.meant, strict=True):
            yield _LabelledSentence(tokens, [(start, typed, meant, 0.0)])


def _real_errors(job: Job, loaded: LoadedPack) -> Iterator[_LabelledSentence]:
    sentences = job.real_errors()
    sightings, cohorts = count_slips(sentences), loaded.cohorts
    known = set(zip(cohorts.typed.tolist(), cohorts.meant.tolist(), strict=True))
    for sentence in sentences:
        slips = []
        for mistake in sentence.mistakes:
            pair = pair_of(mistake, sentence)
            typed, meant = cohorts.vocabulary.encode(pair).tolist()
            if (typed, meant) in known:
                slips.append((mistake.start, typed, meant, float(without_one_sighting(np.array(sightings[pair])))))
        if slips:
            yield _LabelledSentence(sentence.tokens, slips)


def _examples(loaded: LoadedPack, shortlister: Shortlister, sample: Iterable[_LabelledSentence]) -> Examples:
    examples = []
    batches = list(chunks(sorted(sample, key=lambda labelled: len(labelled.tokens)), _SENTENCES_AT_ONCE))
    for batch in tqdm(batches, "calibration", disable=None):
        stream = Stream.of(labelled.tokens for labelled in batch)
        candidates = eligible_candidates(stream, loaded.cohorts, loaded.language)
        is_slip, wanted = np.zeros(len(candidates), np.bool_), np.full(len(candidates), not batch[0].slips)
        for labelled, boundary in zip(batch, stream.boundaries, strict=False):
            for start, typed, meant, correction in labelled.slips:
                at = boundary + 1 + start
                near = slice(*np.searchsorted(candidates.start, (max(at - _NEAR, boundary), at + _NEAR + 1)))
                nearby = candidates[near]
                right = (nearby.start == at) & (nearby.typed == typed) & (nearby.meant == meant)
                wanted[near] = True
                is_slip[near] |= right
                candidates.prior[near] += correction * right
        rows, _, found = shortlister(loaded, stream, candidates[wanted])
        examples.append(Examples(found, is_slip[wanted][rows]))
    return _joined(examples)


def _joined(sets: Sequence[Examples]) -> Examples:
    present = [examples for examples in sets if len(examples.is_slip)]
    if not present:
        return Examples({}, np.zeros(0, np.bool_))
    features = {name: np.concatenate([each.features[name] for each in present]) for name in present[0].features}
    return Examples(features, np.concatenate([each.is_slip for each in present]))
