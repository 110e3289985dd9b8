"""Differential grammars (Kernick and Powers 1996, Powers 1997): the counts of rival words in like surroundings."""

from abc import abstractmethod

import numpy as np

from eigenword.arrays import Bools, Floats, Ints, sigmoid
from eigenword.confusions.candidates import Candidates
from eigenword.judges.counts import LONGEST_RUN, speaks_for
from eigenword.judges.differential.grammars import VERSION, DifferentialGrammars, Matches
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Counts, Evidence, describe_odds
from eigenword.judges.uncalibrated import UncalibratedJudge
from eigenword.text.stream import Stream
from eigenword.text.tokens import is_word

_TELLING = 0.2
"""An environment is shown as deciding if it weighs at least this share of the one that weighs most. Set by hand."""
_HALF_COUNT = 0.5
"""Added to each count before a ratio is taken: Jeffreys's prior."""


def credence(diameter: Ints) -> Floats:
    """Powers's threshold θ = φ + (1 − φ) / 2d leaves an environment this share of the doubt that φ allows."""
    share: Floats = 1 - 0.5 / np.maximum(diameter, 1)
    return share


class _GrammarJudge(UncalibratedJudge):
    def __init__(self, loaded: LoadedPack) -> None:
        super().__init__(loaded)
        self._vocabulary = loaded.cohorts.vocabulary
        self._grammars = DifferentialGrammars(
            loaded.pack.part("differential", VERSION), loaded.language, self._vocabulary
        )
        windows = np.array(self._grammars.windows)
        self._eigenset, self._reach = windows[:, 0], windows[:, 1:]
        self._diameter = self._reach.sum(1)
        # The derivative test of 1996 stores an unsteady count as 0.
        recipe = loaded.pack.manifest.get("recipe", {})
        self._has_true_counts = recipe.get("differential", {}).get("test") != "derivative"

    def weigh(self, stream: Stream, candidates: Candidates) -> Evidence:
        log_odds, likelihood = np.full(len(candidates), np.nan, np.float32), np.zeros(len(candidates), np.float32)
        reach = np.zeros((len(candidates), 2), np.int32)
        matches = self._grammars.match(stream, candidates)
        if len(matches.rows):
            odds, chance, deciding = self._decide(matches, candidates.prior[matches.rows])
            # The bare frequencies of the words, diameter 0, never decide.
            has_view = deciding.any(0)
            rows = matches.rows[has_view]
            log_odds[rows], likelihood[rows] = odds[has_view], chance[has_view]
            reach[matches.rows] = (deciding[..., None] * self._reach[:, None]).max(0)
        return Evidence(log_odds, likelihood, reach)

    def explain(self, stream: Stream, candidates: Candidates) -> list[str]:
        matches = self._grammars.match(stream, candidates)
        lines = []
        for match in np.sort(np.unique(matches.sets, return_index=True)[1]).tolist():
            words = "/".join(self._grammars.sets[matches.sets[match]])
            found = np.flatnonzero(self._used(matches)[:, match]).tolist()
            lines.append(f"{words}:" if found else f"{words}: no stored environment matches")
            described = [self._grammars.describe(matches, window, match) for window in found]
            width = max((len(each.pattern) for each in described), default=0)
            for window, (pattern, counts) in zip(found, described, strict=True):
                counted = ", ".join(f"{word} {count:,}" for word, count in counts)
                lines.append(f"  diameter {self._diameter[window]:<2} {pattern:<{width}}  {counted}")
        weighed = candidates[np.flatnonzero(~np.isnan(self.weigh(stream, candidates).log_odds))]
        return lines + describe_odds(self.weigh(stream, weighed), weighed, self._vocabulary)

    def counts(self, stream: Stream, candidate: Candidates, before: int, after: int) -> Counts | None:
        """Of the two words, in the stored environment inside the window that speaks best for a slip.

        A literal phrase goes first. Any other is passed over unless it has one unit at most on each side, since
        a longer run of classes cannot be put into words.
        """
        matches = self._grammars.match(stream, candidate)
        if not (len(matches.rows) and self._has_true_counts):
            return None
        places = [int(matches.meant[0]), int(matches.typed[0])]
        words = [self._grammars.sets[matches.sets[0]][place] for place in places]
        meant, typed = self._grammars.counts(matches)[:, 0, places].T  # each [windows]
        log_odds = np.log((meant + _HALF_COUNT) / (typed + _HALF_COUNT))
        is_inside = self._used(matches)[:, 0] & (self._reach <= (before, after)).all(1)
        is_telling = speaks_for(meant, typed) & (log_odds > self._grammars.base_log_odds(matches)[0])
        shown = []
        for window in np.flatnonzero(is_inside & is_telling & (self._diameter < LONGEST_RUN)).tolist():
            pattern = self._grammars.describe(matches, window, 0).pattern
            is_literal = all(is_word(unit) for unit in pattern.split(" ") if unit != "_")
            if is_literal or self._reach[window].max() == 1:
                counts = tuple(zip(words, (int(meant[window]), int(typed[window])), strict=True))
                shown.append((is_literal, log_odds[window], Counts(pattern, counts)))
        return max(shown)[-1] if shown else None

    def _used(self, matches: Matches) -> Bools:
        return matches.found

    def _widest(self, found: Bools) -> Ints:
        diameter: Ints = (found * self._diameter[:, None]).max(0)
        return diameter

    @abstractmethod
    def _decide(self, matches: Matches, prior: Floats) -> tuple[Floats, Floats, Bools]:
        """The log odds, the likelihood, and which windows decided."""


class DifferentialJudge(_GrammarJudge):
    """Each environment corrects the odds that the smaller ones give, and slips are as rare as the prior says."""

    name = "differential"

    def _decide(self, matches: Matches, prior: Floats) -> tuple[Floats, Floats, Bools]:
        shifts = self._grammars.shifts(matches)  # [windows, matches]
        log_odds = self._grammars.base_log_odds(matches) + shifts.sum(0)
        of_slip = log_odds + prior + np.log(credence(self._widest(matches.found)))
        likelihood = sigmoid(self._grammars.slope * of_slip + self._grammars.bias)
        towards_verdict = shifts * np.sign(log_odds)
        strongest = np.where(matches.found, towards_verdict, -np.inf).max(0)
        return log_odds, likelihood, matches.found & (towards_verdict >= np.minimum(strongest, _TELLING * strongest))


class PowersJudge(_GrammarJudge):
    """The rule of the 1997 paper, on the smallest eigenset: the widest environment wins, unsmoothed.

    The likelihood is the greatest precision setting φ at which the rule fires.
    """

    name = "powers"

    def _used(self, matches: Matches) -> Bools:
        used: Bools = matches.found & (self._eigenset == 0)[:, None]
        return used

    def _decide(self, matches: Matches, prior: Floats) -> tuple[Floats, Floats, Bools]:
        found, each = self._used(matches), np.arange(len(matches.rows))
        diameter = self._widest(found)
        widest = found & (self._diameter[:, None] == diameter)
        counts = self._grammars.counts(matches)  # [windows, matches, words]
        typed_share = counts[:, each, matches.typed] / np.maximum(counts.sum(2), 1)
        # An odd diameter has a left and a right environment, which are joined by the minimum.
        window = np.where(widest, typed_share, np.inf).argmin(0)
        there = counts[window, each]
        typed, meant = there[each, matches.typed], there[each, matches.meant]
        setting = np.maximum(0, 1 - typed_share[window, each] / credence(diameter))
        there[each, matches.typed] = 0
        among_rivals = meant / np.maximum(there.max(1), 1)
        deciding = widest & (np.arange(len(widest))[:, None] == window)
        return np.log((meant + _HALF_COUNT) / (typed + _HALF_COUNT)), setting * among_rivals, deciding
