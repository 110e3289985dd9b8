"""The part `combined`: the calibrator, fitted on real errors, on errors put in, and on text that no judge has seen."""

import json
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from eigenword.arrays import Ints, sigmoid
from eigenword.confusions.slips import Slip
from eigenword.engine.sentences import chunks
from eigenword.errors import EigenwordError
from eigenword.finding import DEFAULT_THRESHOLD
from eigenword.judges.biases import Biases
from eigenword.judges.combined.calibrator import CONTEXT, Calibrator
from eigenword.judges.combined.features import VERSION, bias_only_names, feature_names, shortlist
from eigenword.judges.combined.gates import Gates, candidates_of
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.pack import Pack, Part
from eigenword.training.job import Job
from eigenword.training.parts.combined.calibrator import fit_calibrator
from eigenword.training.parts.combined.examples import Examples, LabelledSentence, draw_samples, examples_of, joined
from eigenword.training.parts.combined.settings import LEANED_ON, OF_ENGLISH, CombinedSettings

SCORE_WEIGHT = 0.7
"""The networks learn a correction to this multiple of `score`."""
_SAFE = {"article": 0.95, "repetition": 0.95, "confusion": 0.98}
"""For a recipe that does not say what is safe."""
_SENTENCES_AT_ONCE = 128
CLEAN, PUT_IN, REAL, HELD_OUT, MENDED = range(5)
_WEIGHT_OF_MENDED = 0.5
"""Without them, the context would tell the genre of the real errors, and that would pass for a sign of a slip."""

Measure = Callable[[Iterable[Sequence[LabelledSentence]]], Iterable[Examples]]
"""The examples in each batch of sentences."""


class Collected(NamedTuple):
    examples: Examples
    origin: Ints
    """For each example, the sample that it is from."""
    slips: Ints
    """[sample, slip]: how many each sample holds, shortlisted or not."""
    tokens: Ints
    """Of each sample."""


def train(job: Job, settings: CombinedSettings) -> Part:
    of_batch = partial(_examples, job.pack.folder, json.dumps(job.pack.parts))
    collected = collect(job, settings, partial(job.executor.map, of_batch))
    return calibrate(job, collected, settings, "combined", {"score": SCORE_WEIGHT})


def _examples(folder: Path, parts: str, batch: Sequence[LabelledSentence]) -> Examples:
    loaded = _loaded(folder, parts)
    gates = Gates.for_training(loaded.language)
    propose, shortlister = partial(candidates_of, loaded, gates), partial(shortlist, loaded, gates)
    return examples_of(loaded, propose, shortlister, feature_names(loaded), batch)


@lru_cache(maxsize=1)
def _loaded(folder: Path, parts: str) -> LoadedPack:
    """Once in each worker, for as long as the pack has these `parts`."""
    return LoadedPack(Pack(folder))


def collect(job: Job, settings: CombinedSettings, measure: Measure) -> Collected:
    """The result is kept in the work folder, so that a recipe's weights can be tuned without waiting for it again."""
    loaded = LoadedPack(job.pack)
    drawing = replace(settings, real_share=0, slip_rate=0, leanings={}, safe=None)
    ingredients = repr((drawing, feature_names(loaded), job.stamp))
    file = job.work / f"examples-{zlib.crc32(ingredients.encode()):08x}.npz"
    if file.exists():
        return load_collected(file)
    samples = draw_samples(job, loaded, settings, "edits" in job.pack.parts)
    sets = []
    for sample, about in zip(samples, samples._fields, strict=True):
        batches = list(chunks(sorted(sample, key=lambda labelled: len(labelled.tokens)), _SENTENCES_AT_ONCE))
        sets.append(joined(tqdm(measure(batches), f"calibration, {about}", len(batches), mininterval=10)))
    slips = [[known.slip for labelled in sample for known in labelled.slips] for sample in samples]
    collected = Collected(
        joined(sets),
        np.repeat(np.arange(len(sets)), [len(examples.is_slip) for examples in sets]),
        np.stack([np.bincount(np.array(each, np.intp), minlength=len(Slip)) for each in slips]),
        np.array([sum(len(labelled.tokens) for labelled in sample) for sample in samples]),
    )
    features, is_slip = collected.examples
    arrays = {"is_slip": is_slip, **dict(zip(Collected._fields[1:], collected[1:], strict=True)), **features}
    np.savez_compressed(unfinished := file.with_suffix(".unfinished.npz"), allow_pickle=False, **arrays)
    unfinished.replace(file)
    return collected


def load_collected(file: Path) -> Collected:
    with np.load(file) as saved:
        arrays = dict(saved)
    is_slip, *rest = (arrays.pop(name) for name in ("is_slip", *Collected._fields[1:]))
    return Collected(Examples(arrays, is_slip), *rest)


def calibrate(job: Job, collected: Collected, settings: CombinedSettings, name: str, base: Mapping[str, float]) -> Part:
    """Weighs the slips so that, beside the clean text, they are as common as the recipe's `slip_rate` says."""
    (features, is_slip), origin = collected.examples, collected.origin
    put_in, real = collected.slips[[PUT_IN, REAL]].sum(axis=1)
    real_share = settings.real_share * bool(real)
    of_mended = _WEIGHT_OF_MENDED * bool(real_share)
    slips = settings.slip_rate * (collected.tokens[CLEAN] + of_mended * collected.tokens[MENDED])
    of_slips = slips * (1 - real_share) / max(put_in, 1), slips * real_share / max(real, 1)
    weights = np.array((1.0, *of_slips, 0, of_mended))[origin]
    fitted = weights > 0
    columns = {name: column[fitted] for name, column in features.items()}
    arrays = fit_calibrator(columns, base, is_slip[fitted], weights[fitted], np.isin(origin[fitted], (CLEAN, MENDED)))
    leanings = {feature: settings.leanings.get(key, 0) for key, feature in LEANED_ON.items()}
    leanings |= {f"slip_{slip}": weight for slip, weight in _for_each_slip(settings.leanings).items()}
    bias_only = bias_only_names(job.language)
    known = {*features, *bias_only}
    if lacking := [key for key, each in LEANED_ON.items() if leanings[each] and each not in {*known, *OF_ENGLISH}]:
        raise EigenwordError(f"[{name}] cannot lean on {lacking[0]!r}, which is not among its features")
    stored = {
        "features": list(features),
        "context_width": features[CONTEXT].shape[1] if CONTEXT in features else 1,
        "base": base,
        "leanings": {feature: bias for feature, bias in leanings.items() if bias and feature in known},
        "safe": _SAFE if settings.safe is None else settings.safe,
        "gates": asdict(Gates.for_training(job.language)),
    }
    part = Part(VERSION, arrays, stored)
    if collected.slips[HELD_OUT].any():
        (job.work / f"{name}-report.tsv").write_text(report(collected, part, bias_only), encoding="utf-8")
    return part


def _for_each_slip(setting: Mapping[str, float]) -> dict[str, float]:
    """From a table whose keys are slips, or kinds of finding."""
    values = {slip.key: setting.get(slip.key, setting.get(slip.kind)) for slip in Slip}
    return {name: value for name, value in values.items() if value is not None}


def report(collected: Collected, part: Part, bias_only: Sequence[str]) -> str:
    """For each slip, at the default threshold: the share found in repositories held out, and flags in clean text."""
    (features, is_slip), origin = collected.examples, collected.origin
    features = {**features, **dict.fromkeys(bias_only, np.zeros(len(origin)))}
    is_flagged = sigmoid(Calibrator(part, features, Biases()).log_odds(features)) >= DEFAULT_THRESHOLD
    groups = {slip.key: (features[f"slip_{slip.key}"] > 0, [slip]) for slip in Slip}
    groups["all"] = np.ones(len(origin), np.bool_), list(Slip)
    lines = ["slip\theld_out\tshortlisted\tfound\tflags_in_100k_tokens"]
    for name, (is_member, slips) in groups.items():
        real, total = is_member & is_slip & (origin == HELD_OUT), collected.slips[HELD_OUT, slips].sum()
        flags = (is_member & is_flagged & (origin == CLEAN)).sum() * 100_000 / collected.tokens[CLEAN]
        shares = (f"{some.sum() / max(total, 1):.2f}" for some in (real, real & is_flagged))
        lines.append("\t".join((name, str(total), *shares, f"{flags:.1f}")))
    return "\n".join(lines) + "\n"
