"""What the slow model is asked about, and how its answer is mixed with the fast judges'."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from eigenword.arrays import Floats
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.slips import for_each_slip


@dataclass(frozen=True, kw_only=True)
class DeepGates:
    """A calibrator's part stores the values that it was fitted with; these defaults are for new ones."""

    leeway: float = 1.7
    """How far the fast judges' gates are lowered."""
    slip_leeway: Mapping[str, float] = field(default_factory=lambda: {"preposition": 5.2, "number": 1.9})
    """In place of `leeway`. Any one wrong preposition is rare, so it gets most."""
    model_share: float = 0.6
    share_in_respellings: float = 0.25
    """The model has read "cant" and "web site" often enough to think them fine, and cuts their rivals differently."""
    fit_of_no_word: float = -3.0
    """A missing, extra or doubled word has no rival for its gap, so it is measured against this."""

    # Without the edit tagger. The model is too slow to ask about candidates with lower log odds than these.
    least_fast_odds: float = -3.3
    least_fast_odds_of_preposition: float = -5.0
    least_joint_odds_of_preposition: float = 1.0

    # With the edit tagger.
    doubted: float = -2.5
    """At these log odds by the tagger, a candidate is weighed whatever the fast judges think."""
    least_odds_with_tagger: float = -6.5
    """Otherwise its and the default judge's log odds must sum to this, since a question costs as much as 30 words."""
    fast_odds_floor: float = -8.0
    """The default calibrator has seen nothing lower."""
    tagger_boldness: float = 1.5
    """How far its log odds lie above calibrated ones, since slips were common in what it learnt from."""
    most_rivals: int = 4
    doubted_for_guesses: float = -2.0
    guesses: int = 50
    prior_of_a_guess: float = -11.0
    """About that of a word in the cohort that has never been seen for this one."""

    def leeway_of(self, candidates: Candidates) -> Floats:
        return for_each_slip(self.slip_leeway, self.leeway)[candidates.slip]
