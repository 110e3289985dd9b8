"""What every judge is asked, and what it answers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from eigenword.arrays import Floats, Ints, sigmoid
from eigenword.confusions.candidates import Candidate, Candidates
from eigenword.confusions.vocabulary import Vocabulary
from eigenword.judges.biases import Biases
from eigenword.text.stream import Stream


@dataclass(frozen=True)
class Evidence:
    """One value for each candidate."""

    log_odds: Floats
    """How much the surroundings prefer the replacement to what was typed. NaN where the judge has no view."""
    likelihood: Floats
    """The chance that the writer slipped. 0 where the judge has no view."""
    reach: Ints | None = None
    """Tokens before and after the candidate that decided, as two columns.

    A judge that reads the whole sentence leaves this out, and is asked again about ever wider windows,
    whose open ends are marked with `stream.CUT`.
    """


class Counts(NamedTuple):
    """How often the corpus has each rival word in the surroundings that `pattern` shows, with `_` for the word."""

    pattern: str
    counts: tuple[tuple[str, int], ...]


Window = tuple[int, int]
"""So many tokens before an edit, and after it."""
SMALL_WINDOWS = ((1, 0), (0, 1), (1, 1), (2, 1), (1, 2), (2, 2))
LARGE_WINDOWS = ((3, 2), (2, 3), (3, 3), (4, 4), (5, 5), (8, 8))


class Judge(Protocol):
    name: str
    biases: Biases

    def candidates(self, stream: Stream) -> Candidates:
        """All the edits of a stream that it can weigh."""
        ...

    def weigh(self, stream: Stream, candidates: Candidates) -> Evidence:
        """The result for a candidate depends on its own sentence alone."""
        ...

    def explain(self, stream: Stream, candidates: Candidates) -> list[str]:
        """Lines for `eigenword explain` on how the judge weighed the candidates of one word."""
        ...

    def safe_from(self, candidate: Candidate) -> float:
        """The likelihood from which the edit may be applied without asking. It may be infinite."""
        ...

    def subject(self, stream: Stream, verb: int) -> int | None:
        """The position of a verb's subject, if the judge can tell."""
        ...

    def windows(self) -> Iterator[tuple["Judge", Sequence[Window]]]:
        """Where to seek a deciding environment: rounds of windows, smallest first, with the judge to ask in each."""
        ...


def by_bayes(log_odds: Floats, candidates: Candidates) -> Floats:
    """The likelihood of a slip, if the odds are taken at their word and slips are as rare as the prior says."""
    likelihood = sigmoid(log_odds + candidates.prior)
    likelihood[likelihood != likelihood] = 0
    return likelihood


def describe_odds(evidence: Evidence, candidates: Candidates, vocabulary: Vocabulary) -> list[str]:
    """An explanation for judges that have nothing to show but their odds."""
    lines = []
    for meant, log_odds, likelihood in zip(candidates.meant, evidence.log_odds, evidence.likelihood, strict=True):
        if math.isnan(log_odds):
            continue
        ratio = math.exp(min(abs(log_odds), 25))
        verdict = f"{ratio:,.{int(ratio < 10)}f} to 1 {'for' if log_odds > 0 else 'against'}"
        lines.append(f"{vocabulary.words[meant]:<12} odds {verdict:<24} likelihood {likelihood:.3f}")
    return lines
