"""Which pairs of words the learnt judges practise telling apart, and how much."""

from dataclasses import dataclass

import numpy as np

from eigenword.arrays import Floats, Ints
from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.neighbours import find_slips, gap_slips
from eigenword.confusions.slips import Slip
from eigenword.judges.loaded_pack import read_cohorts
from eigenword.training.job import Job
from eigenword.training.parts.cohorts.trainer import listed_pairs


def rival_cohorts(job: Job, *, with_gaps: bool) -> Cohorts:
    """Every slip in both directions, since odds that are learnt from one direction alone are biased."""
    vocabulary = read_cohorts(job.pack).vocabulary
    slips = find_slips(vocabulary.words, job.language, listed_pairs(job))
    if with_gaps:
        slips |= gap_slips(vocabulary.numbers, job.language)
    return Cohorts.of(vocabulary, {pair: (slip, 0.0) for pair, slip in slips.items()})


def rivalry(cohorts: Cohorts) -> Floats:
    """A weight for each row of the cohorts, the same in both directions."""
    weights: Floats = np.array([slip.traits.rivalry for slip in Slip])[cohorts.slip]
    return weights


@dataclass(frozen=True)
class CohortSampler:
    """Draws members of words' cohorts in proportion to a weight for each row."""

    first: Ints
    running: Floats

    @classmethod
    def of(cls, cohorts: Cohorts, weights: Floats) -> "CohortSampler":
        return cls(cohorts.first, np.concatenate(([0], np.cumsum(weights))))

    def total(self, words: Ints) -> Floats:
        total: Floats = self.running[self.first[words + 1]] - self.running[self.first[words]]
        return total

    def rows(self, words: Ints, random: np.random.Generator) -> Ints:
        """A row of each word's cohort. It means nothing for a word whose total is 0."""
        lots = self.running[self.first[words]] + self.total(words) * random.random(words.shape)
        return np.minimum(np.searchsorted(self.running, lots, "right") - 1, len(self.running) - 2)
