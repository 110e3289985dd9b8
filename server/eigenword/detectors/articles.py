"""An article before code, whose first sound the judges cannot hear: to them all code is one opaque token."""

import re
from collections.abc import Sequence
from functools import lru_cache

from eigenword.confusions.edit import Edit
from eigenword.confusions.slips import Slip
from eigenword.detectors.protocol import Detection, Sentence, TokenEnvironment
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.languages.base import Onset
from eigenword.text.tokens import OPAQUE

_LIKELIHOOD = 0.85
"""Below that of an article before a word, since a reader may say code in a way of their own."""
_FIRST_PART = re.compile(r"[A-Z]?[a-z]+(?![a-z])|[A-Z]+(?![a-z])")
_SHORTEST_WORD = 3


class CodeArticleDetector:
    """Detects every article before an opaque token. Whoever knows the code then asks whether it `is_wrong`."""

    def __init__(self, loaded: LoadedPack) -> None:
        self._loaded, self._articles = loaded, loaded.language.articles
        self.onset = lru_cache(4096)(self._onset)

    def detect(self, sentences: Sequence[Sentence]) -> list[list[Detection]]:
        return [self._in(sentence) if OPAQUE in sentence else [] for sentence in sentences]

    def _in(self, sentence: Sentence) -> list[Detection]:
        found = []
        for at, token in enumerate(sentence[:-1]):
            article = token.lower() if at == 0 else token
            if sentence[at + 1] == OPAQUE and article in self._articles:
                others = tuple(
                    Edit.to_words(sentence, at, at + 1, other) for other in self._articles if other != article
                )
                environment = TokenEnvironment(at, at + 2, rule=Slip.ARTICLE.traits.rule)
                detection = Detection(sentence, at, at + 1, others, _LIKELIHOOD, "article", self, environment)
                detection.depends_on_code = True
                found.append(detection)
        return found

    def find_environments(self, detections: Sequence[Detection]) -> list[TokenEnvironment]:
        return [TokenEnvironment(each.start, each.end + 1) for each in detections]

    def is_wrong(self, detection: Detection, code: str | None) -> bool:
        return code is not None and self.onset(code) == self._articles[detection.edits[0].new[0].lower()]

    def _onset(self, code: str) -> Onset:
        """Plain only if the code opens with a word, or with letters that start alike whether said or spelt."""
        if not (found := _FIRST_PART.match(code)):
            return Onset.UNCLEAR
        language, cohorts, word = self._loaded.language, self._loaded.cohorts, found[0].lower()
        said, spelt = language.onset(word), language.onset(word[0])
        if said == spelt and (said == Onset.CONSONANT) != (word[0] in language.vowels):
            return said
        number = cohorts.vocabulary.numbers.get(word)
        is_common = number is not None and cohorts.is_lower_case[number]
        is_word = is_common and len(word) >= _SHORTEST_WORD and any(letter in language.vowels for letter in word[1:])
        return (
            said if is_word and said != Onset.UNCLEAR and not (found[0].isupper() and len(word) < 4) else Onset.UNCLEAR
        )
