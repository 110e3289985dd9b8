"""Detections of the kind `spelling`: words that are in no dictionary."""

import math
from collections.abc import Iterator, Sequence

from eigenword.confusions.edit import Edit
from eigenword.detectors.protocol import Detection, Sentence, TokenEnvironment
from eigenword.detectors.spelling.context import Substitution, preferences
from eigenword.detectors.spelling.speller import Speller, SpellingResult, speller_of
from eigenword.detectors.spelling.suggestions import Suggestion
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.text.tokens import fold, is_word

_OFFERED = 3
_CONSIDERED = 6
# The rest were set by hand, on the misspellings and the false alarms of the development text.
_ALSO_OFFERED = 4.0
"""How far a suggestion's score may lie below the best."""
_PER_LOG_ODDS = 0.5
"""What a suggestion's score gains from the judges' log odds for it in its sentence."""
_MOST_FROM_CONTEXT = 3.0
"""As much as one edit costs."""
_SPLIT_WORD = 0.93
_BESIDE_STRANGER = 0.35
_OPENING_WORD = 0.8
"""The most for a sentence's first word, whose capital may be a name's."""
_SOFT_HYPHEN = "\u00ad"
"""Marks a hyphen at a line's end, which may as well be a compound's."""
_ATTACHING = frozenset("-/_=<>{}#*|+")
_QUOTES = frozenset("\"'`")


class SpellingDetector:
    def __init__(self, loaded: LoadedPack) -> None:
        self._loaded = loaded
        self._speller = speller_of(loaded)

    def detect(self, sentences: Sequence[Sentence]) -> list[list[Detection]]:
        misspellings = [list(self._misspellings(sentence)) for sentence in sentences]
        self._rank([misspelling for of_sentence in misspellings for misspelling in of_sentence])
        return [[detection for detection, _ in of_sentence] for of_sentence in misspellings]

    def find_environments(self, detections: Sequence[Detection]) -> list[TokenEnvironment]:
        """The word alone decides."""
        return [
            TokenEnvironment(detection.start, detection.end, message=_message(detection, self._speller))
            for detection in detections
        ]

    def _misspellings(self, sentence: Sentence) -> Iterator[tuple[Detection, Sequence[Suggestion]]]:
        words, speller = [fold(token) for token in sentence], self._speller
        unknown = [
            place
            for place, word in enumerate(words)
            if (word not in speller.dictionary or speller.respelt(word) != word)
            and is_word(word)
            and _SOFT_HYPHEN not in sentence[place]
        ]
        if not unknown:
            return
        idioms = ((start, end) for start in range(len(words)) for end in self._speller.idiom_ends(words, start))
        excused = {place for start, end in idioms for place in range(start, end)}
        opening = next(place for place, word in enumerate(words) if word[0].isalnum() or is_word(word))
        results = {
            place: result
            for place in unknown
            if place not in excused and (result := self._result(sentence, words, place, place == opening))
        }
        for place in unknown:
            if place not in excused and (start_and_word := self._joined(sentence, words, place)):
                start, joined = start_and_word
                results.pop(place, None)
                edit = Edit.to_words(sentence, start, start + 2, joined)
                yield Detection(sentence, start, start + 2, (edit,), _SPLIT_WORD, "spelling", self), ()
        for place, (likelihood, suggestions) in results.items():
            # Unknown words side by side are a phrase of another language, unless each is a plain slip.
            if results.keys() & {place - 1, place + 1} and not (suggestions and suggestions[0].is_close):
                likelihood = min(likelihood, _BESIDE_STRANGER)
            yield Detection(sentence, place, place + 1, (), likelihood, "spelling", self), suggestions[:_CONSIDERED]

    def _result(self, sentence: Sentence, words: list[str], place: int, opens: bool) -> SpellingResult | None:
        token, word = sentence[place], words[place]
        before, after = words[place - 1] if place else "", words[place + 1] if place + 1 < len(words) else ""
        if len(word) < 2 or not token[1:].islower() or (before in _QUOTES and after in _QUOTES):
            return None
        is_abbreviation = len(word) <= 4 and ((after == "." and place + 2 < len(words)) or before[-1:].isdigit())
        # The parts before a hyphen need not be words, and the last is as often foreign as a name is.
        if is_abbreviation or after in _ATTACHING or after == "'":
            return None
        is_named = not token.islower() and (not opens or bool(after and sentence[place + 1].istitle()))
        if is_named or before in _ATTACHING:
            return self._speller.result(word, True)
        if token.islower():
            return self._speller.result(word, False)
        result = self._speller.result(word, False)
        if result and result.likelihood > _OPENING_WORD:
            is_run_on = " " in result.suggestions[0].word
            return result if is_run_on else result._replace(likelihood=_OPENING_WORD)
        return self._speller.result(word, True)

    def _joined(self, sentence: Sentence, words: list[str], place: int) -> tuple[int, str] | None:
        """Where an unknown word and its neighbour are the halves of one word."""
        for start in (place, place - 1):
            halves = words[start : start + 2] if start >= 0 else []
            if len(halves) == 2 and min(map(len, halves)) > 2 and sentence[start + 1].islower():
                joined = "".join(halves)
                is_name = start > 0 and not sentence[start].islower()
                if self._speller.dictionary.vouches_for(joined) and joined.isalpha() and not is_name:
                    return start, joined
        return None

    def _rank(self, misspellings: Sequence[tuple[Detection, Sequence[Suggestion]]]) -> None:
        """Context has the last word among suggestions that are nearly as good as each other."""
        questions = [
            Substitution(detection.sentence, detection.start, each.word)
            for detection, suggestions in misspellings
            for each in suggestions
            if len(suggestions) > 1
        ]
        fit = dict(zip(questions, preferences(self._loaded, questions), strict=True))
        for detection, suggestions in misspellings:
            fits = [
                fit.get(Substitution(detection.sentence, detection.start, each.word), math.nan) for each in suggestions
            ]
            known = [each for each in fits if not math.isnan(each)]
            # The best suggestion that the judges know is their yardstick, so one that they lack loses nothing.
            gains = [0 if math.isnan(each) else _PER_LOG_ODDS * (each - known[0]) for each in fits]
            scores = {
                each.word: each.score + max(-_MOST_FROM_CONTEXT, min(gain, _MOST_FROM_CONTEXT))
                for each, gain in zip(suggestions, gains, strict=True)
            }
            if ranked := sorted(scores, key=lambda word: -scores[word])[:_OFFERED]:
                offered = (word for word in ranked if scores[word] >= scores[ranked[0]] - _ALSO_OFFERED)
                detection.edits = tuple(
                    Edit.to_words(detection.sentence, detection.start, detection.end, w) for w in offered
                )


def _message(detection: Detection, speller: Speller) -> str:
    """Empty where the usual message for a misspelling will do."""
    typed = " ".join(detection.sentence[detection.start : detection.end])
    meant = " ".join(detection.edits[0].new) if detection.edits else ""
    if detection.end - detection.start > 1:
        return f"“{typed}” is written as one word: “{meant}”."
    if speller.region and fold(meant) == speller.respelt(fold(typed)):
        return f"“{typed}” is spelt “{meant}” in {speller.region.name}."
    return f"“{typed}” is written as separate words: “{meant}”." if " " in meant else ""
