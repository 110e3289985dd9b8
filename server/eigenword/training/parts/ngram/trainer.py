"""The part `ngram`: a pruned language model, and the weights that turn its verdicts into likelihoods."""

import numpy as np

from eigenword.arrays import Floats
from eigenword.confusions.vocabulary import Vocabulary
from eigenword.errors import EigenwordError
from eigenword.judges.ngram.judge import VERSION, NgramExtractor
from eigenword.judges.ngram.model import BackoffModel
from eigenword.pack import Part
from eigenword.training.job import Job, Settings
from eigenword.training.parts.factors import CorpusSplit, fit_weights
from eigenword.training.parts.ngram.estimation import SMOOTHINGS, NgramCounts, estimate, prune


def train(job: Job, settings: Settings) -> Part:
    order, smoothing = settings.get("order", 3), settings.get("smoothing", "absolute")
    if order not in (2, 3) or smoothing not in SMOOTHINGS:
        raise EigenwordError(f"the recipe's [ngram] takes order 2 or 3, and smoothing {', '.join(SMOOTHINGS)}")
    split = CorpusSplit(job)
    vocabulary = split.cohorts.vocabulary
    counts = NgramCounts(split.training_words(), len(vocabulary))
    least = settings.get("least_count", 1)
    model = estimate(counts, order, smoothing, lambda _, table: table.values >= least)
    arrays = prune(model, counts, settings.get("ngrams", 1_000_000), _favour(job, vocabulary, settings)).stored()
    weights = fit_weights(NgramExtractor(BackoffModel.load(arrays), vocabulary), split, settings)
    return Part(VERSION, arrays, {"weights": weights})


def _favour(job: Job, vocabulary: Vocabulary, settings: Settings) -> Floats:
    """The paper's subject is prepositions, so a recipe may spend more of the model on them."""
    is_preposition = np.array([word in job.language.prepositions for word in vocabulary.words])
    return np.where(is_preposition, settings.get("favour_prepositions", 1.0), 1.0)
