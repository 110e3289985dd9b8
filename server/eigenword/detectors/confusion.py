"""Detections from one pack: its cohorts propose, and one of its judges weighs."""

import math
from collections.abc import Sequence

import numpy as np

from eigenword.confusions.candidates import Candidate, Candidates
from eigenword.confusions.edit import Edit, applied
from eigenword.confusions.slips import Slip
from eigenword.confusions.titles import in_sentence_case
from eigenword.detectors.protocol import LEAST_LIKELIHOOD, Detection, Sentence, TokenEnvironment
from eigenword.finding import VERY_LIKELY
from eigenword.judges.differential.judge import DifferentialJudge
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Counts, Judge, Window
from eigenword.languages.patterns import EditInPlace
from eigenword.text.stream import CUT, MARKS, Stream
from eigenword.text.tokens import fold, in_style_of, is_word

_WITH_SUBJECT = "“{typed}” does not agree with its subject, “{subject}”."
_MOST_REPLACEMENTS = 3
_ALSO_OFFERED = 0.1
"""A further replacement is offered if it is at least this share as likely as the first."""
_SERIOUS = 0.2
_MENDING_ROUNDS = 3
_RIVAL_REACH = 3
_RIVAL_LIKELIHOOD = 0.3
"""Where another correction so near is so likely, the writer must choose between them."""
_HOLDS_AT, _HOLDS_AT_SHARE = 0.6, 0.8
"""A verdict holds in a window at this likelihood, or at this share of the whole sentence's."""


class ConfusionDetector:
    def __init__(self, loaded: LoadedPack, judge: Judge) -> None:
        self.loaded, self._judge = loaded, judge

    def detect(self, sentences: Sequence[Sentence]) -> list[list[Detection]]:
        found = self._detections(sentences)
        self._judge_again(found)
        return found

    def as_read(self, sentence: Sentence) -> Sentence:
        return in_sentence_case(sentence, self.loaded.cohorts)

    def _detections(self, sentences: Sequence[Sentence]) -> list[list[Detection]]:
        """For each sentence, likeliest first."""
        found: list[list[Detection]] = [[] for _ in sentences]
        read = [self.as_read(sentence) for sentence in sentences]
        stream = Stream.of(read)
        candidates = self._judge.candidates(stream)
        if not len(candidates):
            return found
        evidence = self._judge.weigh(stream, candidates)
        # Since the odds of a slip and of its reverse are opposite, corrected text is never flagged back.
        rows = np.flatnonzero((evidence.likelihood >= LEAST_LIKELIHOOD) & (evidence.log_odds > 0))
        rows = rows[np.lexsort((-evidence.log_odds[rows] - candidates.prior[rows], -evidence.likelihood[rows]))]
        likely = candidates[rows].by_sentence(stream, self.loaded.cohorts.vocabulary)
        by_place: dict[tuple[int, int, int, bool], Detection] = {}
        for row, (number, candidate) in zip(rows.tolist(), likely, strict=True):
            sentence, likelihood = sentences[number], float(evidence.likelihood[row])
            edit = _as_written(candidate.edit, sentence, read[number])
            place = number, edit.start, edit.end, edit.is_deletion
            if first := by_place.get(place):
                if likelihood >= _ALSO_OFFERED * first.likelihood:
                    first.edits = (*first.edits, edit)[:_MOST_REPLACEMENTS]
                    first.safe_from = first.safe_from if likelihood < _RIVAL_LIKELIHOOD else math.inf
                continue
            for side in (-1, 1) if edit.is_deletion else ():  # in "the a file", either word may go
                beside = by_place.get((number, edit.start + side, edit.end + side, True))
                if beside and likelihood >= _ALSO_OFFERED * beside.likelihood:
                    beside.edits = (*beside.edits, edit)
            detection = Detection(sentence, edit.start, edit.end, (edit,), likelihood, candidate.slip.kind, self)
            detection.candidate, detection.safe_from = candidate, self._judge.safe_from(candidate)
            if evidence.reach is not None:
                detection.environment = self._environment(detection, *evidence.reach[row].tolist())
            by_place[place] = detection
            found[number].append(detection)
        return found

    def _judge_again(self, found: list[list[Detection]]) -> None:
        """A slip makes right neighbours look odd and hides wrong ones, so they are judged again with it corrected."""
        for mended in range(1, _MENDING_ROUNDS + 1):
            unsettled = [each for each in found if len(each) > mended and each[mended - 1].likelihood >= _SERIOUS]
            if not unsettled:
                return
            rewritten = [applied(each[0].sentence, (first.edits[0] for first in each[:mended])) for each in unsettled]
            again = self._detections([sentence for sentence, _ in rewritten])
            for detections, (_, origins), remaining in zip(unsettled, rewritten, again, strict=True):
                left = {_identity(each, origins[each.start]): each.likelihood for each in remaining}
                last = detections[mended - 1]
                for detection in detections[mended:]:
                    likelihood = left.get(_identity(detection, detection.start), 0)
                    is_near = abs(detection.start - last.start) <= _RIVAL_REACH
                    if is_near and likelihood < _RIVAL_LIKELIHOOD <= detection.likelihood:
                        last.safe_from = math.inf
                    is_mending_sure = last.likelihood >= VERY_LIKELY
                    detection.likelihood = likelihood if is_mending_sure else min(detection.likelihood, likelihood)
                rest = (each for each in detections[mended:] if each.likelihood)
                detections[mended:] = sorted(rest, key=lambda each: -each.likelihood)

    def find_environments(self, detections: Sequence[Detection]) -> list[TokenEnvironment]:
        """The smallest near-symmetric window in which a judge, shown nothing else, still finds each slip."""
        reach: dict[Detection, Window] = {}
        for judge, windows in self._judge.windows():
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

    def _shown_alone(self, windowed: Sequence[tuple[Detection, int, int]]) -> tuple[Stream, Candidates]:
        """A stream of windows, and in each its detection's best candidate. The sentence's edge counts as a token."""
        windows, offsets = [], []
        for detection, before, after in windowed:
            start, end = detection.start - before, detection.end + after
            opening = (MARKS[CUT],) if start >= 0 else ()
            closing = (MARKS[CUT],) if end <= len(detection.sentence) else ()
            windows.append((*opening, *self.as_read(detection.sentence)[max(0, start) : end], *closing))
            offsets.append(1 + len(opening) - max(0, start))
        stream = Stream.of(windows)
        return stream, Candidates.of([_candidate(each) for each, _, _ in windowed], stream.boundaries[:-1] + offsets)

    def _environment(self, detection: Detection, before: int, after: int) -> TokenEnvironment:
        sentence, candidate = detection.sentence, _candidate(detection)
        start, end = max(0, detection.start - before), min(len(sentence), detection.end + after)
        stream, subject = Stream.of([self.as_read(sentence)]), None
        if candidate.slip == Slip.NUMBER and (at := self._judge.subject(stream, detection.start + 1)):
            subject = sentence[at - 1] if is_word(fold(sentence[at - 1])) else None
        counts: Counts | None = None
        if "differential" in self.loaded.names and not (candidate.edit.is_insertion or candidate.edit.is_deletion):
            alone = Candidates.of([candidate], np.ones(1, int))
            counts = self.loaded.get(DifferentialJudge).counts(stream, alone, before, after)
        return TokenEnvironment(start, end, counts, subject=subject, rule=self._rule(detection, subject))

    def _rule(self, detection: Detection, subject: str | None) -> str:
        sentence, (start, end, new), slip = detection.sentence, detection.edits[0], _candidate(detection).slip
        parts = sentence[max(0, start - 1) : start], sentence[start:end], new, sentence[end : end + 1]
        change = EditInPlace(slip.key, *(" ".join(map(fold, tokens)) for tokens in parts))
        rule = self.loaded.language.rule_of(change, self.loaded.cohorts.vocabulary.count)
        return rule or (_WITH_SUBJECT if subject else slip.traits.rule)


def _candidate(detection: Detection) -> Candidate:
    assert detection.candidate is not None
    return detection.candidate


def _identity(detection: Detection, start: int) -> tuple[int, int, tuple[str, ...]]:
    """What stays the same of a detection when another part of its sentence is corrected."""
    return start, detection.end - detection.start, tuple(map(fold, detection.edits[0].new))


def _as_written(edit: Edit, written: Sentence, read: Sentence) -> Edit:
    """An edit of a title, which was read in sentence case, gets the title's capital back."""
    if edit.is_insertion or edit.is_deletion or read[edit.start] == written[edit.start]:
        return edit
    return edit._replace(new=(in_style_of(written[edit.start], edit.new[0]), *edit.new[1:]))
