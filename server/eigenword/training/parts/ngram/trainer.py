"""The part `ngram`: a pruned language model, and the weights that turn its verdicts into likelihoods."""

import numpy as np

from eigenword.arrays import Floats
from eigenword.confusions.vocabulary import Vocabulary
from eigenword.judges.ngram.judge import VERSION, NgramExtractor
from eigenword.judges.ngram.model import BackoffModel
from eigenword.pack import Part
from eigenword.training.job import Job
from eigenword.training.parts.factors import CorpusSplit, fit_weights
from eigenword.training.parts.ngram.estimation import NgramCounts, estimate, prune
from eigenword.training.parts.ngram.settings import NgramSettings


def train(job: Job, settings: NgramSettings) -> Part:
    split = CorpusSplit(job)
    vocabulary = split.cohorts.vocabulary
    counts = NgramCounts(split.training_words(), len(vocabulary))
    model = estimate(counts, settings.order, settings.smoothing, lambda _, table: table.values >= settings.least_count)
    arrays = prune(model, counts, settings.ngrams, _favour(job, vocabulary, settings)).stored()
    weights = fit_weights(NgramExtractor(BackoffModel.load(arrays), vocabulary), split, settings)
    return Part(VERSION, arrays, {"weights": weights})


def _favour(job: Job, vocabulary: Vocabulary, settings: NgramSettings) -> Floats:
    """The paper's subject is prepositions, so a recipe may spend more of the model on them."""
    is_preposition = np.array([word in job.language.prepositions for word in vocabulary.words])
    return np.where(is_preposition, settings.favour_prepositions, 1.0)
