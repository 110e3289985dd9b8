"""Detections from one pack: its cohorts propose, and one of its judges weighs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from eigenword.confusions.cohorts import Candidates
from eigenword.confusions.eligibility import eligible_candidates
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import NOTHING
from eigenword.detectors.protocol import LEAST_LIKELIHOOD, Detection, Sentence, TokenEnvironment
from eigenword.finding import VERY_LIKELY
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Counts, Judge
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


class ConfusionDetector:
    def __init__(self, loaded: LoadedPack, judge: Judge) -> None:
        self.loaded, self._judge = loaded, judge

    def detect(self, sentences: Sequence[Sentence]) -> list[list[Detection]]:
        found = self._detections(sentences)
        self._judge_again(found)
        return found

    def _detections(self, sentences: Sequence[Sentence]) -> list[list[Detection]]:
        """For each sentence, likeliest first."""
        found: list[list[Detection]] = [[] for _ in sentences]
        stream = Stream.of(sentences)
        candidates = eligible_candidates(stream, self.loaded.cohorts, self.loaded.language)
        if not len(candidates):
            return found
        evidence = self._judge.weigh(stream, candidates)
        # Since the odds of a slip and of its reverse are opposite, mended text is never flagged back.
        rows = np.flatnonzero((evidence.likelihood >= LEAST_LIKELIHOOD) & (evidence.log_odds > 0))
        rows = rows[np.lexsort((-evidence.log_odds[rows] - candidates.prior[rows], -evidence.likelihood[rows]))]
        numbers = np.searchsorted(stream.boundaries, candidates.start[rows]) - 1
        words = self.loaded.cohorts.vocabulary.words
        by_span: dict[tuple[int, int, int], Detection] = {}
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
            detection = Detection(sentence, start, end, (meant,), likelihood, Slip(candidates.slip[row]).kind, self)
            if evidence.reach is not None:
                detection.environment = self._environment(detection, *evidence.reach[row].tolist())
            by_span[number, start, end] = detection
            found[number].append(detection)
        return found

    def _judge_again(self, found: list[list[Detection]]) -> None:
        """A slip makes right neighbours look odd and hides wrong ones, so they are judged again with it mended."""
        for mended in range(1, _MENDING_ROUNDS + 1):
            unsettled = [each for each in found if len(each) > mended and each[mended - 1].likelihood >= _SERIOUS]
            if not unsettled:
                return
            rewritten = [_mend(detections[:mended]) for detections in unsettled]
            again = self._detections([sentence for sentence, _ in rewritten])
            for detections, (_, origins), remaining in zip(unsettled, rewritten, again, strict=True):
                left = {(origins[s.start], s.end - s.start, s.replacements[0]): s.likelihood for s in remaining}
                is_mending_sure = detections[mended - 1].likelihood >= VERY_LIKELY
                for detection in detections[mended:]:
                    likelihood = left.get(
                        (detection.start, detection.end - detection.start, detection.replacements[0]), 0
                    )
                    detection.likelihood = likelihood if is_mending_sure else min(detection.likelihood, likelihood)
                detections[mended:] = sorted(
                    (s for s in detections[mended:] if s.likelihood), key=lambda s: -s.likelihood
                )

    def find_environments(self, detections: Sequence[Detection]) -> list[TokenEnvironment]:
        """The smallest near-symmetric window in which the judge, shown nothing else, still finds each slip."""
        reach: dict[Detection, tuple[int, int]] = {}
        for windows in _WINDOW_ROUNDS:
            windowed = [
                (detection, *window) for detection in detections if detection not in reach for window in windows
            ]
            if not windowed:
                break
            likelihoods = self._judge.weigh(*self._shown_alone(windowed)).likelihood.tolist()
            holding = [
                (before + after, -likelihood, number)
                for number, ((detection, before, after), likelihood) in enumerate(
                    zip(windowed, likelihoods, strict=True)
                )
                if likelihood >= min(0.6, 0.8 * detection.likelihood)
            ]
            for _, _, number in sorted(holding):
                reach.setdefault(windowed[number][0], windowed[number][1:])
        return [self._environment(s, *reach.get(s, (len(s.sentence), len(s.sentence)))) for s in detections]

    def _shown_alone(self, windowed: Sequence[tuple[Detection, int, int]]) -> tuple[Stream, Candidates]:
        """A stream of windows, and in each its detection's best candidate. The sentence's edge counts as a token."""
        windows, offsets, singles = [], [], {}
        for detection, before, after in windowed:
            start, end = detection.start - before, detection.end + after
            opening = (MARKS[CUT],) if start >= 0 else ()
            closing = (MARKS[CUT],) if end <= len(detection.sentence) else ()
            windows.append((*opening, *detection.sentence[max(0, start) : end], *closing))
            offsets.append(1 + len(opening) - max(0, start))
            if detection not in singles:
                singles[detection] = self._candidate(detection)
        stream = Stream.of(windows)
        candidates = Candidates.joined([singles[detection] for detection, _, _ in windowed])
        return stream, replace(candidates, start=candidates.start + stream.boundaries[:-1] + offsets)

    def _candidate(self, detection: Detection) -> Candidates:
        """The detection's best candidate, placed in its sentence."""
        typed = " ".join(map(fold, detection.sentence[detection.start : detection.end]))
        meant = detection.replacements[0]
        if detection.kind == Slip.DOUBLED.kind:
            return self.loaded.cohorts.candidate(detection.start + 1, meant, None)
        return self.loaded.cohorts.candidate(detection.start, typed, meant)

    def _environment(self, detection: Detection, before: int, after: int) -> TokenEnvironment:
        start, end = max(0, detection.start - before), min(len(detection.sentence), detection.end + after)
        return TokenEnvironment(start, end, self._counts(detection, before, after))

    def _counts(self, detection: Detection, before: int, after: int) -> Counts | None:
        if "differential" not in self.loaded.names:
            return None
        candidate = self._candidate(detection)
        counts: Counts | None = self.loaded.judge("differential").counts(
            Stream.of([detection.sentence]), replace(candidate, start=candidate.start + 1), before, after
        )
        return counts


def _mend(detections: Sequence[Detection]) -> tuple[Sentence, list[int]]:
    """The detections' sentence with their first replacements, and for each token where it stood before, or -1."""
    tokens = list(detections[0].sentence)
    origins = list(range(len(tokens)))
    for detection in sorted(detections, key=lambda detection: -detection.start):
        words = in_style_of(tokens[detection.start], detection.replacements[0]).split(" ")
        tokens[detection.start : detection.end] = words
        origins[detection.start : detection.end] = [-1] * len(words)
    return tuple(tokens), origins
