"""Suspects from one pack: its cohorts propose, and one of its judges weighs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from eigenword.confusions.cohorts import Candidates
from eigenword.confusions.eligibility import eligible_candidates
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import NOTHING
from eigenword.finding import VERY_LIKELY
from eigenword.judges.panel import Panel
from eigenword.judges.protocol import Counts, Judge
from eigenword.suspects import LEAST_LIKELIHOOD, Grounds, Sentence, Suspect
from eigenword.text.stream import CUT, MARKS, Stream
from eigenword.text.tokens import fold, in_style_of

_MOST_REPLACEMENTS = 3
_ALSO_OFFERED = 0.1
"""A further replacement is offered if it is at least this share as likely as the first."""
_SERIOUS = 0.2
_MENDING_ROUNDS = 3
_WINDOW_ROUNDS = (
    ((1, 0), (0, 1), (1, 1), (2, 1), (1, 2), (2, 2)),
    ((3, 2), (2, 3), (3, 3), (4, 4), (5, 5), (8, 8)),
)


class CohortExaminer:
    def __init__(self, panel: Panel, judge: Judge) -> None:
        self.panel, self._judge = panel, judge

    def examine(self, sentences: Sequence[Sentence]) -> list[list[Suspect]]:
        found = self._suspects(sentences)
        self._judge_again(found)
        return found

    def _suspects(self, sentences: Sequence[Sentence]) -> list[list[Suspect]]:
        """For each sentence, likeliest first."""
        found: list[list[Suspect]] = [[] for _ in sentences]
        stream = Stream.of(sentences)
        candidates = eligible_candidates(stream, self.panel.cohorts, self.panel.language)
        if not len(candidates):
            return found
        evidence = self._judge.weigh(stream, candidates)
        # Since the odds of a slip and of its reverse are opposite, mended text is never flagged back.
        rows = np.flatnonzero((evidence.likelihood >= LEAST_LIKELIHOOD) & (evidence.log_odds > 0))
        rows = rows[np.lexsort((-evidence.log_odds[rows] - candidates.prior[rows], -evidence.likelihood[rows]))]
        numbers = np.searchsorted(stream.boundaries, candidates.start[rows]) - 1
        words = self.panel.cohorts.vocabulary.words
        by_span: dict[tuple[int, int, int], Suspect] = {}
        for row, number in zip(rows.tolist(), numbers.tolist(), strict=True):
            sentence, likelihood = sentences[number], float(evidence.likelihood[row])
            start = int(candidates.start[row] - stream.boundaries[number]) - 1
            end, meant = start + int(candidates.width[row]), words[candidates.meant[row]]
            if candidates.meant[row] == NOTHING:
                start, meant = start - 1, words[candidates.typed[row]]
            if first := by_span.get((number, start, end)):
                if likelihood >= _ALSO_OFFERED * first.likelihood:
                    first.replacements = (*first.replacements, meant)[:_MOST_REPLACEMENTS]
                continue
            suspect = Suspect(sentence, start, end, (meant,), likelihood, Slip(candidates.slip[row]).kind, self)
            if evidence.reach is not None:
                suspect.grounds = self._grounds(suspect, *evidence.reach[row].tolist())
            by_span[number, start, end] = suspect
            found[number].append(suspect)
        return found

    def _judge_again(self, found: list[list[Suspect]]) -> None:
        """A slip makes right neighbours look odd and hides wrong ones, so they are judged again with it mended."""
        for mended in range(1, _MENDING_ROUNDS + 1):
            open_cases = [each for each in found if len(each) > mended and each[mended - 1].likelihood >= _SERIOUS]
            if not open_cases:
                return
            rewritten = [_mend(suspects[:mended]) for suspects in open_cases]
            again = self._suspects([sentence for sentence, _ in rewritten])
            for suspects, (_, origins), remaining in zip(open_cases, rewritten, again, strict=True):
                left = {(origins[s.start], s.end - s.start, s.replacements[0]): s.likelihood for s in remaining}
                is_mending_sure = suspects[mended - 1].likelihood >= VERY_LIKELY
                for suspect in suspects[mended:]:
                    doubt = left.get((suspect.start, suspect.end - suspect.start, suspect.replacements[0]), 0)
                    suspect.likelihood = doubt if is_mending_sure else min(suspect.likelihood, doubt)
                suspects[mended:] = sorted((s for s in suspects[mended:] if s.likelihood), key=lambda s: -s.likelihood)

    def ground(self, suspects: Sequence[Suspect]) -> list[Grounds]:
        """The smallest near-symmetric window in which the judge, shown nothing else, still finds each slip."""
        reach: dict[Suspect, tuple[int, int]] = {}
        for windows in _WINDOW_ROUNDS:
            trials = [(suspect, *window) for suspect in suspects if suspect not in reach for window in windows]
            if not trials:
                break
            likelihoods = self._judge.weigh(*self._shown_alone(trials)).likelihood.tolist()
            holding = [
                (before + after, -likelihood, number)
                for number, ((suspect, before, after), likelihood) in enumerate(zip(trials, likelihoods, strict=True))
                if likelihood >= min(0.6, 0.8 * suspect.likelihood)
            ]
            for _, _, number in sorted(holding):
                reach.setdefault(trials[number][0], trials[number][1:])
        return [self._grounds(s, *reach.get(s, (len(s.sentence), len(s.sentence)))) for s in suspects]

    def _shown_alone(self, trials: Sequence[tuple[Suspect, int, int]]) -> tuple[Stream, Candidates]:
        """A stream of windows, and in each its suspect's best candidate. The sentence's edge counts as a token."""
        windows, offsets, singles = [], [], {}
        for suspect, before, after in trials:
            start, end = suspect.start - before, suspect.end + after
            opening = (MARKS[CUT],) if start >= 0 else ()
            closing = (MARKS[CUT],) if end <= len(suspect.sentence) else ()
            windows.append((*opening, *suspect.sentence[max(0, start) : end], *closing))
            offsets.append(1 + len(opening) - max(0, start))
            if suspect not in singles:
                singles[suspect] = self._candidate(suspect)
        stream = Stream.of(windows)
        candidates = Candidates.joined([singles[suspect] for suspect, _, _ in trials])
        return stream, replace(candidates, start=candidates.start + stream.boundaries[:-1] + offsets)

    def _candidate(self, suspect: Suspect) -> Candidates:
        """The suspect's best candidate, placed in its sentence."""
        typed = " ".join(map(fold, suspect.sentence[suspect.start : suspect.end]))
        meant = suspect.replacements[0]
        if suspect.kind == Slip.DOUBLED.kind:
            return self.panel.cohorts.candidate(suspect.start + 1, meant, None)
        return self.panel.cohorts.candidate(suspect.start, typed, meant)

    def _grounds(self, suspect: Suspect, before: int, after: int) -> Grounds:
        start, end = max(0, suspect.start - before), min(len(suspect.sentence), suspect.end + after)
        return Grounds(start, end, self._counts(suspect, before, after))

    def _counts(self, suspect: Suspect, before: int, after: int) -> Counts | None:
        if "differential" not in self.panel.names:
            return None
        candidate = self._candidate(suspect)
        counts: Counts | None = self.panel.judge("differential").counts(
            Stream.of([suspect.sentence]), replace(candidate, start=candidate.start + 1), before, after
        )
        return counts


def _mend(suspects: Sequence[Suspect]) -> tuple[Sentence, list[int]]:
    """The suspects' sentence with their first replacements, and for each token where it stood before, or -1."""
    tokens = list(suspects[0].sentence)
    origins = list(range(len(tokens)))
    for suspect in sorted(suspects, key=lambda suspect: -suspect.start):
        words = in_style_of(tokens[suspect.start], suspect.replacements[0]).split(" ")
        tokens[suspect.start : suspect.end] = words
        origins[suspect.start : suspect.end] = [-1] * len(words)
    return tuple(tokens), origins
