"""What the edit tagger learns from: clean sentences with slips put in, and real slips with their mended sentences."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Ints, rolled
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.near_words import are_near
from eigenword.confusions.slips import TAG_OF_SLIP, EditTag, Slip
from eigenword.confusions.vocabulary import NO_WORD, NOTHING
from eigenword.languages.base import Language
from eigenword.text.shapes import Shape
from eigenword.text.stream import BOUNDARY, CUT, MARKS, Stream
from eigenword.training.data.errors import MarkedSentence
from eigenword.training.data.injection import mistyped, possible_slips
from eigenword.training.parts.cohorts.prior import pair_of
from eigenword.training.parts.edits.near_words import near_word_cohorts

KEEP, UNSURE = -1, -2
"""Beside the tags. An edit of a kind that we do not report leaves its tokens unsure, and they teach nothing."""
_SLIPS_A_TOKEN = 0.075
"""Forty times the real rate, since a token that is right teaches little."""
_LEAST_APART = 3
_SHARES = np.array([slip.traits.tagger_share for slip in Slip])
_WINDOW = (2, 7)
"""The least and the most tokens on each side, in a sentence that is cut as for a deciding environment."""


class TaggedSentence(NamedTuple):
    tokens: list[str]
    tags: list[int]
    insertions: list[int]
    """Which of the words that may be missing belongs before each token."""

    @classmethod
    def clean(cls, tokens: Sequence[str]) -> "TaggedSentence":
        return cls(list(tokens), [KEEP] * len(tokens), [KEEP] * len(tokens))

    def part(self, span: slice) -> "TaggedSentence":
        return TaggedSentence(self.tokens[span], self.tags[span], self.insertions[span])

    def cut(self, random: np.random.Generator) -> "TaggedSentence":
        """A window, around a slip if it has one."""
        slips = [at for at, tags in enumerate(zip(self.tags, self.insertions, strict=True)) if max(tags) > KEEP]
        centre = int(random.choice(slips or len(self.tokens)))
        before, after = random.integers(*_WINDOW, 2).tolist()
        start, end = max(0, centre - before), centre + after
        opens, closes = start > 0, end < len(self.tokens)
        tokens = [MARKS[CUT]] * opens + self.tokens[start:end] + [MARKS[CUT]] * closes
        return TaggedSentence(tokens, *([UNSURE] * opens + tags[start:end] + [UNSURE] * closes for tags in self[1:]))


class Labeller:
    def __init__(self, cohorts: Cohorts, language: Language) -> None:
        self._cohorts, self._language, self._words = cohorts, language, cohorts.vocabulary.words
        self.insertable = [self._words[word] for word in cohorts.meant[cohorts.missing].tolist()]
        pairs = zip(cohorts.typed.tolist(), cohorts.meant.tolist(), strict=True)
        self._slips = dict(zip(pairs, cohorts.slip.tolist(), strict=True))
        self._near_words = near_word_cohorts(cohorts, language, self._slips)

    def real(self, sentences: Iterable[MarkedSentence]) -> Iterator[TaggedSentence]:
        numbers = self._cohorts.vocabulary.numbers | {NO_WORD: NOTHING}
        for sentence in sentences:
            tagged = TaggedSentence.clean(sentence.tokens)
            for mistake in (each for each in sentence.mistakes if each.start < len(sentence.tokens)):
                start, pair = mistake.start, pair_of(mistake, sentence)
                typed, meant = (numbers.get(word, -1) for word in pair)
                if not mistake.typed:
                    is_known = mistake.meant in self.insertable
                    tagged.insertions[start] = self.insertable.index(mistake.meant) if is_known else UNSURE
                elif meant == NOTHING:
                    is_known = pair[1] != NO_WORD or mistake.typed in self.insertable
                    self._mark(tagged, start, mistake.typed, EditTag.DELETE if is_known else UNSURE)
                elif (slip := self._slips.get((typed, meant))) is not None:
                    self._mark(tagged, start, mistake.typed, TAG_OF_SLIP[slip])
                else:
                    is_near = min(typed, meant) >= 0 and are_near(*pair, self._language)
                    self._mark(tagged, start, mistake.typed, EditTag.REPLACE if is_near else UNSURE)
            yield tagged

    @staticmethod
    def _mark(tagged: TaggedSentence, start: int, typed: str, tag: int) -> None:
        for at in range(start, min(start + typed.count(" ") + 1, len(tagged.tags))):
            tagged.tags[at] = int(tag) if at == start else UNSURE
            tagged.insertions[at] = UNSURE if tag == UNSURE else tagged.insertions[at]

    def with_slips(self, stream: Stream, random: np.random.Generator) -> Iterator[TaggedSentence]:
        """Each kind of slip is as common beside the others as the priors say."""
        words = self._cohorts.vocabulary.encode(stream.forms)[stream.tokens]
        is_inner = stream.tokens != BOUNDARY
        possible = [possible_slips(each, stream) for each in (self._cohorts, self._near_words)]
        possible.append(self._omissions(stream, words))
        slips = Candidates.joined([*possible, *(self._additions(words, is_inner, side, random) for side in (0, 1))])
        rates = np.exp(slips.prior) * _SHARES[slips.slip]
        slips = slips[random.random(len(slips)) < rates * (_SLIPS_A_TOKEN * len(words) / rates.sum())]
        slips = slips[np.argsort(slips.start + random.random(len(slips)))]
        slips = slips[np.diff(slips.start, prepend=-_LEAST_APART) >= _LEAST_APART]

        tokens, _, insertions = whole = TaggedSentence.clean(stream.written(0, len(words)))
        rows = zip(slips.start.tolist(), slips.end.tolist(), slips.slip.tolist(), slips.meant.tolist(), strict=True)
        pieces: dict[int, tuple[int, list[str], list[int]]] = {}
        for (start, end, slip, meant), typed in zip(rows, mistyped(stream, slips, self._words), strict=True):
            if slip == Slip.MISSING:
                pieces[start], insertions[end] = (end, [], []), self.insertable.index(self._words[meant])
            elif slip == Slip.EXTRA:
                pieces[start] = start + 1, [typed[0].lower(), tokens[start]], [EditTag.DELETE, KEEP]
            elif slip == Slip.DOUBLED:
                pieces[start] = end, typed, [KEEP, EditTag.DELETE]
            else:
                pieces[start] = end, typed, [int(TAG_OF_SLIP[slip]), UNSURE][: len(typed)]
        for boundary, last in zip(stream.boundaries[:-1].tolist(), stream.boundaries[1:].tolist(), strict=True):
            tokens, tags, insertions = sentence = whole.part(slice(boundary + 1, last))
            for start in (start for start in range(last - 1, boundary, -1) if start in pieces):
                end, typed, its_tags = pieces[start]
                span = slice(start - boundary - 1, end - boundary - 1)
                tokens[span], tags[span], insertions[span] = typed, its_tags, [KEEP] * len(typed)
            yield sentence

    def _omissions(self, stream: Stream, words: Ints) -> Candidates:
        cohorts, is_inner = self._cohorts, stream.tokens != BOUNDARY
        priors = np.full(len(self._words), -np.inf, np.float32)
        priors[cohorts.meant[cohorts.missing]] = cohorts.prior[cohorts.missing]
        may_go = (stream.shapes[stream.tokens] == Shape.LOWER) & rolled(is_inner, 1) & rolled(is_inner, -1)
        at = np.flatnonzero(may_go & np.isfinite(priors[words]))
        return Candidates(at, np.ones_like(at), words[at], words[at], np.full_like(at, Slip.MISSING), priors[words[at]])

    def _additions(self, words: Ints, is_inner: Ints, side: int, random: np.random.Generator) -> Candidates:
        """An extra word suits one of its neighbours, so it is taken from beside another use of that neighbour."""
        cohorts = self._cohorts
        extra = np.flatnonzero(cohorts.slip == Slip.EXTRA)
        priors = np.full(len(self._words), -np.inf, np.float32)
        small = cohorts.typed[extra]
        priors[small] = cohorts.prior[extra] - cohorts.vocabulary.log_shares[small] - np.log(2)
        order = np.argsort(words + random.random(len(words)))
        other_use = np.empty_like(order)
        other_use[order] = rolled(order, 1)
        at = np.flatnonzero(is_inner & rolled(is_inner, 1))
        word = words[(other_use[at] - 1 if side else other_use[at - 1] + 1) % len(words)]
        fits = np.isfinite(priors[word]) & (word != words[at]) & (word != words[at - 1])
        at, word = at[fits], word[fits]
        return Candidates(at, np.zeros_like(at), word, word, np.full_like(at, Slip.EXTRA), priors[word])
