"""The one thing that the rest of a document says about a detection: that a word in it is a term of art.

Mending a finding must not weaken another, so a word counts as used wherever a mend would put it. And repeating a slip
must not hide it, so a use that anything doubts does not count.
"""

import math
import sys
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import compress, pairwise, repeat
from operator import contains

from eigenword.confusions.slips import Family, Slip
from eigenword.confusions.vocabulary import Vocabulary
from eigenword.detectors.protocol import Detection
from eigenword.engine.sentences import PassageResult
from eigenword.languages.base import Language
from eigenword.markup.passage import Passage
from eigenword.text.tokens import fold, is_word

_COMMONEST_MISTYPED = math.log(3e-5)
"""The log share of the commonest word that can be a term, as "stat" is."""
_COMMONEST_MISHEARD = math.log(6e-6)
"""Lower, for "miner": one who writes "will effect" or "to loose" from habit uses those words rightly too."""
_OF_PHRASES = (Family.CHOICE, Family.TYPO, Family.SOUND, Family.ENDING)
_NAME_REACH = 2
"""An adverb may stand between a name and its verb."""
_DOUBTED = 0.3


class Terms:
    """The words that one document uses on purpose. Nothing is read until a detection may be about one."""

    def __init__(
        self, passages: Sequence[Passage], results: Sequence[PassageResult], vocabulary: Vocabulary, language: Language
    ) -> None:
        self._passages, self._results, self._vocabulary, self._language = passages, results, vocabulary, language

    def is_term(self, detection: Detection) -> bool:
        """Whether the document uses its word where nothing doubts it, and never the rival."""
        if not self._may_be_term(detection):
            return False
        word = fold(detection.sentence[detection.start])
        is_vouched_for = word in self._named_in_code or self._is_used(word, but_for=None)
        return is_vouched_for and not (detection.edits and self._is_used(_meant(detection), but_for=word))

    def is_in_term_phrase(self, detection: Detection) -> bool:
        """Whether the document uses its word beside the same neighbour where nothing doubts it, and never the rival."""
        candidate, sentence, at = detection.candidate, detection.sentence, detection.start
        if not candidate or candidate.slip.traits.family not in _OF_PHRASES or candidate.slip == Slip.NUMBER:
            return False
        word, meant, function_words = fold(sentence[at]), _meant(detection), self._language.function_words
        if detection.end != at + 1 or word in function_words:
            return False
        for side in (side for side in (1, -1) if 0 <= at + side < len(sentence)):
            neighbour = fold(sentence[at + side])
            if is_word(neighbour) and neighbour not in function_words and self._is_used_beside(word, side, neighbour):
                return not self._is_used_beside(meant, side, neighbour)
        return False

    def _is_used_beside(self, word: str, side: int, neighbour: str) -> bool:
        holders = compress(
            zip(self._passages, self._results, strict=True), map(contains, self._undoubted, repeat(word))
        )
        return any((side, neighbour) in self._neighbours(passage, result, word) for passage, result in holders)

    def _neighbours(self, passage: Passage, result: PassageResult, word: str) -> frozenset[tuple[int, str]]:
        if result.neighbours is None:
            result.neighbours = {}
        if word not in result.neighbours:
            doubted = {each.spans[each.detection.start] for each in result.detections if _is_of_word(each.detection)}
            tokens = list(self._language.token.finditer(passage.text))
            uses = (at for at, token in enumerate(tokens) if fold(token[0]) == word and token.span() not in doubted)
            sides = ((side, at + side) for at in uses for side in (1, -1) if 0 <= at + side < len(tokens))
            result.neighbours[word] = frozenset((side, fold(tokens[at][0])) for side, at in sides)
        return result.neighbours[word]

    def _may_be_term(self, detection: Detection) -> bool:
        if detection.kind not in ("confusion", "spelling") or detection.end != detection.start + 1:
            return False
        slip = detection.candidate and detection.candidate.slip
        if slip in (Slip.APOSTROPHE, Slip.POSSESSIVE):
            return False
        number = self._vocabulary.numbers.get(fold(detection.sentence[detection.start]))
        if number is None or detection.kind == "spelling":
            return True
        is_mistyped = slip is not None and slip.traits.family == Family.TYPO
        return bool(self._vocabulary.log_shares[number] < (_COMMONEST_MISTYPED if is_mistyped else _COMMONEST_MISHEARD))

    def follows_singular_name(self, detection: Detection) -> bool:
        """A name such as "pandas" is known by a singular verb that nothing doubts, which no repeated slip has."""
        if not detection.candidate or detection.candidate.slip != Slip.NUMBER:
            return False
        *before, verb = map(fold, detection.sentence[max(0, detection.start - _NAME_REACH) : detection.start + 1])
        return any(self._may_be_name(word, verb) and word in self._singular_names for word in before)

    def _may_be_name(self, word: str, verb: str) -> bool:
        numbers = self._vocabulary.numbers
        if not self._language.may_be_singular_name(word, verb, numbers):
            return False
        return word not in numbers or bool(self._vocabulary.log_shares[numbers[word]] < _COMMONEST_MISHEARD)

    @cached_property
    def _singular_names(self) -> set[str]:
        for passage, result in zip(self._passages, self._results, strict=True):
            if result.singular_names is None:
                doubts = (placed for placed in result.detections if placed.detection.likelihood >= _DOUBTED)
                doubted = {each.spans[min(each.detection.start, each.detection.end - 1)][0] for each in doubts}
                result.singular_names = tuple(
                    fold(word[0])
                    for word, verb in pairwise(self._language.token.finditer(passage.text))
                    if self._may_be_name(fold(word[0]), fold(verb[0]))
                    and doubted.isdisjoint((word.start(), verb.start()))
                )
        return {name for result in self._results for name in result.singular_names or ()}

    def _is_used(self, word: str, but_for: str | None) -> bool:
        """Whether the mended document has the word, leaving out the mends of the word `but_for`."""
        if any(meant == word and typed != but_for for typed, meant in self._doubts):
            return True
        return any(map(contains, self._undoubted, repeat(word)))

    @cached_property
    def _undoubted(self) -> list[frozenset[str]]:
        pairs = zip(self._passages, self._results, strict=True)
        return [self._read(passage, each) if each.undoubted is None else each.undoubted for passage, each in pairs]

    def _read(self, passage: Passage, result: PassageResult) -> frozenset[str]:
        counts = Counter(map(fold, self._language.token.findall(passage.text)))
        counts.subtract(typed for typed, _ in _doubts(result))
        result.undoubted = frozenset(sys.intern(word) for word, count in counts.items() if count > 0)
        return result.undoubted

    @cached_property
    def _doubts(self) -> set[tuple[str, str]]:
        return set().union(*[_doubts(result) if result.doubts is None else result.doubts for result in self._results])

    @cached_property
    def _named_in_code(self) -> set[str]:
        spans = {code for passage in self._passages for _, code in passage.code}
        return {code.lower().removesuffix("()") for code in spans}


def _is_of_word(detection: Detection) -> bool:
    """Whether it takes one token for the wrong word."""
    return detection.end == detection.start + 1 and not any(edit.is_deletion for edit in detection.edits)


def _meant(detection: Detection) -> str:
    return " ".join(map(fold, detection.edits[0].new)) if detection.edits else ""


def _doubts(result: PassageResult) -> Sequence[tuple[str, str]]:
    if result.doubts is None:
        by_place = {}
        for placed in reversed((*result.detections, *(result.spelling.detections if result.spelling else ()))):
            if _is_of_word(each := placed.detection):
                by_place[placed.spans[each.start]] = fold(each.sentence[each.start]), _meant(each)
        result.doubts = tuple(by_place.values())
    return result.doubts
