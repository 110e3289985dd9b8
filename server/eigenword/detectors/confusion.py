"""Detections from one pack: its cohorts propose, and one of its judges weighs."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from eigenword.arrays import Ints
from eigenword.confusions.cohorts import Candidates
from eigenword.confusions.eligibility import can_anchor, eligible_candidates
from eigenword.confusions.slips import GAP_SLIPS, Slip
from eigenword.confusions.titles import in_sentence_case
from eigenword.confusions.vocabulary import NOTHING
from eigenword.detectors.protocol import LEAST_LIKELIHOOD, Detection, Edit, Sentence, TokenEnvironment
from eigenword.finding import VERY_LIKELY
from eigenword.judges.combined.judge import CalibratedJudge
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Counts, Judge
from eigenword.text.stream import CUT, MARKS, Stream
from eigenword.text.tokens import fold, in_style_of, is_word

_MOST_REPLACEMENTS = 3
_ALSO_OFFERED = 0.1
"""A further replacement is offered if it is at least this share as likely as the first."""
_SERIOUS = 0.2
_MENDING_ROUNDS = 3
_RIVAL_REACH = 3
_RIVAL_LIKELIHOOD = 0.3
"""Where another mend so near is so likely, the writer must choose between them."""
_SMALL_WINDOWS = ((1, 0), (0, 1), (1, 1), (2, 1), (1, 2), (2, 2))
_LARGE_WINDOWS = ((3, 2), (2, 3), (3, 3), (4, 4), (5, 5), (8, 8))
_HOLDS_AT, _HOLDS_AT_SHARE = 0.6, 0.8
"""A verdict holds in a window at this likelihood, or at this share of the whole sentence's."""


class ConfusionDetector:
    def __init__(self, loaded: LoadedPack, judge: Judge) -> None:
        self.loaded, self._judge = loaded, judge
        self._calibrated = judge if isinstance(judge, CalibratedJudge) else None

    def detect(self, sentences: Sequence[Sentence]) -> list[list[Detection]]:
        found = self._detections(sentences)
        self._judge_again(found)
        return found

    def _as_read(self, sentence: Sentence) -> Sentence:
        return in_sentence_case(sentence, self.loaded.cohorts)

    def _detections(self, sentences: Sequence[Sentence]) -> list[list[Detection]]:
        """For each sentence, likeliest first."""
        found: list[list[Detection]] = [[] for _ in sentences]
        stream = Stream.of(map(self._as_read, sentences))
        if self._calibrated:
            candidates = self._calibrated.candidates(stream)
        else:
            candidates = eligible_candidates(stream, self.loaded.cohorts, self.loaded.language)
        if not len(candidates):
            return found
        evidence = self._judge.weigh(stream, candidates)
        # Since the odds of a slip and of its reverse are opposite, mended text is never flagged back.
        rows = np.flatnonzero((evidence.likelihood >= LEAST_LIKELIHOOD) & (evidence.log_odds > 0))
        rows = rows[np.lexsort((-evidence.log_odds[rows] - candidates.prior[rows], -evidence.likelihood[rows]))]
        likely = candidates[rows]
        numbers = np.searchsorted(stream.boundaries, likely.start) - 1
        columns = likely.start - stream.boundaries[numbers] - 1, likely.width, likely.typed, likely.meant, likely.slip
        edits = map(Edit._make, zip(*(column.tolist() for column in (*columns, likely.prior)), strict=True))
        by_span: dict[tuple[int, int, int, bool], Detection] = {}
        for row, number, edit in zip(rows.tolist(), numbers.tolist(), edits, strict=True):
            sentence, likelihood, slip = sentences[number], float(evidence.likelihood[row]), Slip(edit.slip)
            start, end, meant = self._shown(sentence, edit)
            if first := by_span.get((number, start, end, slip == Slip.MISSING)):
                if likelihood >= _ALSO_OFFERED * first.likelihood:
                    first.replacements = (*first.replacements, meant)[:_MOST_REPLACEMENTS]
                    first.safe_from = first.safe_from if likelihood < _RIVAL_LIKELIHOOD else math.inf
                continue
            safe_from = self._safe_from(edit)
            detection = Detection(sentence, start, end, (meant,), likelihood, slip.kind, self, None, edit, safe_from)
            if evidence.reach is not None:
                detection.environment = self._environment(detection, *evidence.reach[row].tolist())
            by_span[number, start, end, slip == Slip.MISSING] = detection
            found[number].append(detection)
        return found

    def _safe_from(self, edit: Edit) -> float:
        """Only grammar makes a fix sure: "casual relationships" and "a trillion trillion" may be meant."""
        function_words, words = self.loaded.language.function_words, self.loaded.cohorts.vocabulary.words
        is_grammar = not function_words or not function_words.isdisjoint((words[edit.typed], words[edit.meant]))
        if self._calibrated and (is_grammar or edit.slip == Slip.APOSTROPHE):
            return self._calibrated.safe_from(Slip(edit.slip))
        return math.inf

    def _shown(self, sentence: Sentence, edit: Edit) -> tuple[int, int, str]:
        """The tokens to flag and their new text. A range is never empty, before the mend or after it."""
        start, meant = edit.start, self.loaded.cohorts.vocabulary.words[edit.meant]
        if edit.slip not in (Slip.DOUBLED, *GAP_SLIPS):
            return start, start + edit.width, meant
        before, after = (
            fold(sentence[at]) if 0 <= at < len(sentence) else "." for at in (start - 1, start + edit.width)
        )
        if edit.slip == Slip.MISSING:
            is_after_anchor = is_word(before) or (can_anchor(before) and not is_word(after))
            return (
                (start - 1, start, f"{before} {meant}") if is_after_anchor else (start, start + 1, f"{meant} {after}")
            )
        if edit.slip == Slip.EXTRA and (is_word(after) or (can_anchor(after) and not is_word(before))):
            return start, start + 2, after
        return start - 1, start + 1, before

    def _judge_again(self, found: list[list[Detection]]) -> None:
        """A slip makes right neighbours look odd and hides wrong ones, so they are judged again with it mended."""
        for mended in range(1, _MENDING_ROUNDS + 1):
            unsettled = [each for each in found if len(each) > mended and each[mended - 1].likelihood >= _SERIOUS]
            if not unsettled:
                return
            rewritten = [self._mend(detections[:mended]) for detections in unsettled]
            again = self._detections([sentence for sentence, _ in rewritten])
            for detections, (_, origins), remaining in zip(unsettled, rewritten, again, strict=True):
                left = {(origins[_edit(each).start], *_edit(each)[1:4]): each.likelihood for each in remaining}
                last = detections[mended - 1]
                for detection in detections[mended:]:
                    likelihood = left.get(_edit(detection)[:4], 0)
                    is_near = abs(_edit(detection).start - _edit(last).start) <= _RIVAL_REACH
                    if is_near and likelihood < _RIVAL_LIKELIHOOD <= detection.likelihood:
                        last.safe_from = math.inf
                    is_mending_sure = last.likelihood >= VERY_LIKELY
                    detection.likelihood = likelihood if is_mending_sure else min(detection.likelihood, likelihood)
                rest = (each for each in detections[mended:] if each.likelihood)
                detections[mended:] = sorted(rest, key=lambda each: -each.likelihood)

    def _mend(self, detections: Sequence[Detection]) -> tuple[Sentence, list[int]]:
        """The detections' sentence with their first replacements, and for each token where it stood before, or -1."""
        tokens, words = list(detections[0].sentence), self.loaded.cohorts.vocabulary.words
        origins = list(range(len(tokens)))
        for start, width, _, meant, _, _ in sorted(map(_edit, detections), reverse=True):
            typed = tokens[start] if width else ""
            new = [] if meant == NOTHING else in_style_of(typed, words[meant]).split(" ")
            tokens[start : start + width] = new
            origins[start : start + width] = [-1] * len(new)
        return tuple(tokens), origins

    def find_environments(self, detections: Sequence[Detection]) -> list[TokenEnvironment]:
        """The smallest near-symmetric window in which a judge, shown nothing else, still finds each slip."""
        reach: dict[Detection, tuple[int, int]] = {}
        for judge, windows in self._window_rounds():
            windowed = [(each, *window) for each in detections if each not in reach for window in windows]
            if not windowed:
                break
            likelihoods = judge.weigh(*self._shown_alone(windowed)).likelihood.tolist()
            holding = [
                (before + after, -likelihoods[number], number)
                for number, (detection, before, after) in enumerate(windowed)
                if likelihoods[number] >= min(_HOLDS_AT, _HOLDS_AT_SHARE * detection.likelihood)
            ]
            for _, _, number in sorted(holding):
                reach.setdefault(windowed[number][0], windowed[number][1:])
        return [self._environment(each, *reach.get(each, (len(each.sentence),) * 2)) for each in detections]

    def _window_rounds(self) -> Iterator[tuple[Judge, Sequence[tuple[int, int]]]]:
        """A fast judge pays for each call. A slow one pays for each window, so the default one tries first."""
        if self._calibrated and self._calibrated.is_slow:
            if "combined" in self.loaded.names:
                yield self.loaded.judge("combined"), _SMALL_WINDOWS
            for _, windows in groupby(_SMALL_WINDOWS + _LARGE_WINDOWS, sum):
                yield self._judge, list(windows)
        else:
            yield self._judge, _SMALL_WINDOWS
            yield self._judge, _LARGE_WINDOWS

    def _shown_alone(self, windowed: Sequence[tuple[Detection, int, int]]) -> tuple[Stream, Candidates]:
        """A stream of windows, and in each its detection's best candidate. The sentence's edge counts as a token."""
        windows, offsets = [], []
        for detection, before, after in windowed:
            start, end = detection.start - before, detection.end + after
            opening = (MARKS[CUT],) if start >= 0 else ()
            closing = (MARKS[CUT],) if end <= len(detection.sentence) else ()
            windows.append((*opening, *self._as_read(detection.sentence)[max(0, start) : end], *closing))
            offsets.append(1 + len(opening) - max(0, start))
        stream = Stream.of(windows)
        return stream, _candidates([_edit(each) for each, _, _ in windowed], stream.boundaries[:-1] + offsets)

    def _environment(self, detection: Detection, before: int, after: int) -> TokenEnvironment:
        sentence, edit = detection.sentence, _edit(detection)
        start, end = max(0, detection.start - before), min(len(sentence), detection.end + after)
        stream, subject = Stream.of([self._as_read(sentence)]), None
        if self._calibrated and edit.slip == Slip.NUMBER and (at := self._calibrated.subject(stream, edit.start + 1)):
            subject = sentence[at - 1] if is_word(fold(sentence[at - 1])) else None
        counts: Counts | None = None
        if "differential" in self.loaded.names and edit.slip not in GAP_SLIPS:
            counts = self.loaded.judge("differential").counts(
                stream, _candidates([edit], np.ones(1, int)), before, after
            )
        return TokenEnvironment(start, end, counts, subject=subject)


def _edit(detection: Detection) -> Edit:
    assert detection.edit is not None
    return detection.edit


def _candidates(edits: Sequence[Edit], sentence_starts: Ints) -> Candidates:
    start, width, typed, meant, slip, prior = map(np.array, zip(*edits, strict=True))
    return Candidates(start + sentence_starts, width, typed, meant, slip, prior.astype(np.float32))
