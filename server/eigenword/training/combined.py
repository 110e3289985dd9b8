"""The part `combined`: the calibrator, fitted on real errors, on errors put in, and on text that no judge has seen."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from tqdm import tqdm

from eigenword.arrays import Bools, Floats, sigmoid
from eigenword.confusions.cohorts import Candidates
from eigenword.confusions.eligibility import eligible_candidates
from eigenword.confusions.slips import Slip
from eigenword.judges.combined import calibrated
from eigenword.judges.combined_features import VERSION, Doubts, doubts
from eigenword.judges.panel import Panel
from eigenword.pack import Pack, Part
from eigenword.proofreading.document import TELLING
from eigenword.proofreading.reader import chunks
from eigenword.text.stream import Stream
from eigenword.training.calibrator import fit_calibrator
from eigenword.training.error_corpus import read_error_corpus
from eigenword.training.injection import draw_slips, possible_slips, with_slips
from eigenword.training.job import Job, Settings
from eigenword.training.prior import count_slips, pair_of, without_one_sighting
from eigenword.training.selection import draw_sentences, gather, held_back, usable_sentences

_SENTENCES_AT_ONCE = 128
_LONGEST, _LONGEST_TERSE = 100, 14
_NEAR = 4
"""Other candidates this near a slip are wrong readings of it, and count as much as it does."""


Doubter = Callable[[Panel, Stream, Candidates], Doubts]


class _Case(NamedTuple):
    """A sentence and its slips: the start, the typed and meant words, and a correction to the prior."""

    tokens: Sequence[str]
    slips: Sequence[tuple[int, int, int, float]] = ()


class Examples(NamedTuple):
    features: Floats
    is_slip: Bools


def train(job: Job, settings: Settings) -> Part:
    return Part(VERSION, *calibrate(*collect(job, settings, doubts), settings))


def collect(job: Job, settings: Settings, doubter: Doubter) -> tuple[list[Examples], Floats]:
    """Examples from clean text, errors put in and real errors; and the tokens, characters and two counts of slips."""
    panel, random = Panel(Pack(job.work / "pack")), np.random.default_rng(0)
    stream = job.corpus.stream
    weights = usable_sentences(job, settings) * held_back(job.corpus) * (np.diff(stream.boundaries) <= _LONGEST)
    unseen = np.unique(draw_sentences(stream, weights, settings["tokens"], random))
    clean = [_Case(tokens) for tokens in _sentences(gather(stream, unseen))]
    clean += list(_made_terse(clean, job.language.droppable))
    put_in = list(_errors_put_in(panel, [case.tokens for case in clean], settings["errors_put_in"], random))
    real = list(_real_errors(job, panel))
    tokens = [token for case in clean for token in case.tokens]
    characters = sum(len(token) + token[0].isalnum() for token in tokens)
    sizes = len(tokens), characters, *(sum(len(case.slips) for case in cases) for cases in (put_in, real))
    return [_examples(panel, doubter, cases) for cases in (clean, put_in, real)], np.array(sizes, float)


def calibrate(sets: Sequence[Examples], sizes: Floats, settings: Settings) -> tuple[dict[str, Floats], dict[str, Any]]:
    """Weighs the slips so that, beside the clean text, they are as common as the recipe's `slip_rate` says."""
    tokens, characters, put_in, real = sizes
    real_share = settings.get("real_share", 0) * bool(real)
    slips = settings["slip_rate"] * tokens
    of_set = 1.0, slips * (1 - real_share) / put_in, slips * real_share / max(real, 1)
    present = [examples for examples in sets if len(examples.is_slip)]
    features, is_slip = (np.concatenate(column) for column in zip(*present, strict=True))
    origin = np.repeat(np.arange(len(sets)), [len(examples.is_slip) for examples in sets])
    weights = np.array(of_set)[origin]
    arrays = fit_calibrator(features, is_slip, weights, origin == 0)
    leanings = settings.get("leanings", {})
    of_slips = (leanings.get(slip.name.lower(), leanings.get(slip.kind, 0)) for slip in Slip)
    arrays["leaning"] = np.array([leanings.get("verb", 0), *of_slips], np.float32)
    likelihood = sigmoid(calibrated(arrays, features))
    usual_rate = (weights * likelihood)[(likelihood >= TELLING) & (is_slip | (origin == 0))].sum() / characters
    return arrays, {"usual_rate": float(f"{usual_rate:.3g}")}


def _sentences(stream: Stream) -> Iterator[list[str]]:
    for start, end in zip(stream.boundaries[:-1].tolist(), stream.boundaries[1:].tolist(), strict=True):
        yield stream.written(start + 1, end)


def _made_terse(cases: Sequence[_Case], droppable: frozenset[str]) -> Iterator[_Case]:
    """Short sentences in the clipped style of comments and commit messages, which the corpus lacks."""
    for case in cases:
        kept = [token for token in case.tokens if token.lower() not in droppable]
        if 3 < len(kept) < len(case.tokens) <= _LONGEST_TERSE:
            yield _Case(kept[:-1] if kept[-1] == "." and len(kept) % 2 else kept)


def _errors_put_in(
    panel: Panel, sentences: Sequence[Sequence[str]], count: int, random: np.random.Generator
) -> Iterator[_Case]:
    for some in chunks(sentences, 5000):
        stream = Stream.of(some)
        possible = possible_slips(panel.cohorts, stream)
        drawn = draw_slips(stream, possible, possible.prior, count * len(some) // len(sentences), random)
        spoilt, slips = with_slips(stream, possible[drawn], panel.cohorts.vocabulary.words)
        starts = (slips.start - spoilt.boundaries[:-1] - 1).tolist()
        for tokens, start, typed, meant in zip(_sentences(spoilt), starts, slips.typed, slips.meant, strict=True):
            yield _Case(tokens, [(start, typed, meant, 0.0)])


def _real_errors(job: Job, panel: Panel) -> Iterator[_Case]:
    errors = job.recipe["cohorts"].get("errors")
    sentences = read_error_corpus(job.data / errors) if errors else []
    sightings, cohorts = count_slips(sentences), panel.cohorts
    known = set(zip(cohorts.typed.tolist(), cohorts.meant.tolist(), strict=True))
    for sentence in sentences:
        slips = []
        for mistake in sentence.mistakes:
            pair = pair_of(mistake, sentence)
            typed, meant = cohorts.vocabulary.encode(pair).tolist()
            if (typed, meant) in known:
                slips.append((mistake.start, typed, meant, float(without_one_sighting(np.array(sightings[pair])))))
        if slips:
            yield _Case(sentence.tokens, slips)


def _examples(panel: Panel, doubter: Doubter, cases: Iterable[_Case]) -> Examples:
    features, labels = [], []
    batches = list(chunks(sorted(cases, key=lambda case: len(case.tokens)), _SENTENCES_AT_ONCE))
    for batch in tqdm(batches, "calibration", disable=None):
        stream = Stream.of(case.tokens for case in batch)
        candidates = eligible_candidates(stream, panel.cohorts, panel.language)
        is_slip, wanted = np.zeros(len(candidates), np.bool_), np.full(len(candidates), not batch[0].slips)
        for case, boundary in zip(batch, stream.boundaries, strict=False):
            for start, typed, meant, correction in case.slips:
                at = boundary + 1 + start
                near = slice(*np.searchsorted(candidates.start, (max(at - _NEAR, boundary), at + _NEAR + 1)))
                nearby = candidates[near]
                right = (nearby.start == at) & (nearby.typed == typed) & (nearby.meant == meant)
                wanted[near] = True
                is_slip[near] |= right
                candidates.prior[near] += correction * right
        rows, _, found = doubter(panel, stream, candidates[wanted])
        if len(rows):
            features.append(found)
            labels.append(is_slip[wanted][rows])
    return Examples(np.concatenate(features or [np.zeros((0, 0))]), np.concatenate(labels or [np.zeros(0, np.bool_)]))
