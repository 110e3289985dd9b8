"""Names that look like plurals, as in "pandas reads the file". The rest of a document tells them from true ones."""

import math
from collections.abc import Sequence
from itertools import pairwise

from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import Vocabulary
from eigenword.detectors.protocol import Detection
from eigenword.engine.sentences import PassageResult
from eigenword.languages.base import Language
from eigenword.markup.passage import Passage
from eigenword.text.tokens import fold

_COMMONEST = math.log(6e-6)
_SUBJECT_REACH = 2
"""An adverb may stand between the name and its verb."""
_DOUBTED = 0.3


class SingularNames:
    """A rare word is one if it stands before a singular verb that is not doubted, which no repeated slip does."""

    def __init__(
        self, passages: Sequence[Passage], results: Sequence[PassageResult], vocabulary: Vocabulary, language: Language
    ) -> None:
        self._passages, self._results, self._vocabulary, self._language = passages, results, vocabulary, language
        self._known: dict[str, bool] = {}

    def holds_subject_of(self, detection: Detection) -> bool:
        if detection.edit is None or detection.edit.slip != Slip.NUMBER:
            return False
        *before, verb = map(fold, detection.sentence[max(0, detection.start - _SUBJECT_REACH) : detection.start + 1])
        return self._is_singular_verb(verb) and any(map(self._is_name, before))

    def _is_name(self, word: str) -> bool:
        if word not in self._known:
            number = self._vocabulary.numbers.get(word)
            is_rare = number is None or self._vocabulary.log_shares[number] < _COMMONEST
            looks_plural = word in self._language.other_numbers(word[:-1])
            self._known[word] = bool(looks_plural and is_rare and self._takes_singular_verb(word))
        return self._known[word]

    def _takes_singular_verb(self, word: str) -> bool:
        for passage, result in zip(self._passages, self._results, strict=True):
            if word not in passage.text.lower():
                continue
            doubts = (placed for placed in result.detections if placed.detection.likelihood >= _DOUBTED)
            doubted = {placed.spans[placed.detection.start][0] for placed in doubts}
            for one, verb in pairwise(self._language.token.finditer(passage.text)):
                is_plain = doubted.isdisjoint((one.start(), verb.start()))
                if fold(one[0]) == word and is_plain and self._is_singular_verb(fold(verb[0])):
                    return True
        return False

    def _is_singular_verb(self, word: str) -> bool:
        """Or a plural noun, which looks the same. That too follows a name more often than a plural."""
        language, bare = self._language, word[:-1]
        if any(word == for_one for for_one, _ in language.agreeing_verbs):
            return True
        is_inflected = bare in self._vocabulary.numbers and word in language.other_numbers(bare)
        return is_inflected and word not in language.function_words
