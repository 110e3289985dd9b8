"""Suspects of the kind `spelling`: words that are in no dictionary."""

import math
from collections.abc import Iterator, Sequence

from eigenword.judges.panel import Panel
from eigenword.spelling.context import Question, preferences
from eigenword.spelling.speller import Verdict, speller_of
from eigenword.spelling.suggestions import Suggestion
from eigenword.suspects import Grounds, Sentence, Suspect
from eigenword.text.tokens import fold, is_word

_OFFERED, _CONSIDERED = 3, 6
_ALSO_OFFERED = 4.0
"""How far a suggestion's score may lie below the best."""
_PER_LOG_ODDS, _MOST_FROM_CONTEXT = 0.5, 3.0
_SPLIT_WORD, _BESIDE_STRANGER, _OPENING_WORD = 0.93, 0.35, 0.8
_ATTACHING = frozenset("-/_=<>{}#*|+")
_QUOTES = frozenset("\"'`")


class SpellingExaminer:
    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self._speller = speller_of(panel)

    def examine(self, sentences: Sequence[Sentence]) -> list[list[Suspect]]:
        doubts = [list(self._doubts(sentence)) for sentence in sentences]
        self._rank([doubt for of_sentence in doubts for doubt in of_sentence])
        return [[suspect for suspect, _ in of_sentence] for of_sentence in doubts]

    def ground(self, suspects: Sequence[Suspect]) -> list[Grounds]:
        """The word alone decides."""
        return [Grounds(suspect.start, suspect.end, message=_message(suspect)) for suspect in suspects]

    def _doubts(self, sentence: Sentence) -> Iterator[tuple[Suspect, Sequence[Suggestion]]]:
        words, dictionary = [fold(token) for token in sentence], self._speller.dictionary
        unknown = [place for place, word in enumerate(words) if word not in dictionary and is_word(word)]
        if not unknown:
            return
        idioms = ((start, end) for start in range(len(words)) for end in self._speller.idiom_ends(words, start))
        excused = {place for start, end in idioms for place in range(start, end)}
        opening = next(place for place, word in enumerate(words) if word[0].isalnum() or is_word(word))
        verdicts = {
            place: verdict
            for place in unknown
            if place not in excused and (verdict := self._verdict(sentence, words, place, place == opening))
        }
        for place in unknown:
            if place not in excused and (start_and_word := self._joined(sentence, words, place)):
                start, joined = start_and_word
                verdicts.pop(place, None)
                yield Suspect(sentence, start, start + 2, (joined,), _SPLIT_WORD, "spelling", self), ()
        for place, (likelihood, suggestions) in verdicts.items():
            # Unknown words side by side are a phrase of another language, unless each is a plain slip.
            if verdicts.keys() & {place - 1, place + 1} and not (suggestions and suggestions[0].is_close):
                likelihood = min(likelihood, _BESIDE_STRANGER)
            yield Suspect(sentence, place, place + 1, (), likelihood, "spelling", self), suggestions[:_CONSIDERED]

    def _verdict(self, sentence: Sentence, words: list[str], place: int, opens: bool) -> Verdict | None:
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
            return self._speller.verdict(word, True)
        if token.islower():
            return self._speller.verdict(word, False)
        verdict = self._speller.verdict(word, False)
        if verdict and verdict.likelihood > _OPENING_WORD:
            is_run_on = " " in verdict.suggestions[0].word
            return verdict if is_run_on else verdict._replace(likelihood=_OPENING_WORD)
        return self._speller.verdict(word, True)

    def _joined(self, sentence: Sentence, words: list[str], place: int) -> tuple[int, str] | None:
        """Where an unknown word and its neighbour are the halves of one word."""
        for start in (place, place - 1):
            halves = words[start : start + 2] if start >= 0 else []
            if len(halves) == 2 and min(map(len, halves)) > 2 and sentence[start + 1].islower():
                joined = "".join(halves)
                is_name = start > 0 and not sentence[start].islower()
                if joined in self._speller.dictionary and joined.isalpha() and not is_name:
                    return start, joined
        return None

    def _rank(self, doubts: Sequence[tuple[Suspect, Sequence[Suggestion]]]) -> None:
        """Context has the last word among suggestions that are nearly as good as each other."""
        questions = [
            Question(suspect.sentence, suspect.start, each.word)
            for suspect, suggestions in doubts
            for each in suggestions
            if len(suggestions) > 1
        ]
        fit = dict(zip(questions, preferences(self._panel, questions), strict=True))
        for suspect, suggestions in doubts:
            fits = [fit.get(Question(suspect.sentence, suspect.start, each.word), math.nan) for each in suggestions]
            known = [each for each in fits if not math.isnan(each)]
            # The best suggestion that the judges know is their yardstick, so one that they lack loses nothing.
            gains = [0 if math.isnan(each) else _PER_LOG_ODDS * (each - known[0]) for each in fits]
            scores = {
                each.word: each.score + max(-_MOST_FROM_CONTEXT, min(gain, _MOST_FROM_CONTEXT))
                for each, gain in zip(suggestions, gains, strict=True)
            }
            if ranked := sorted(scores, key=lambda word: -scores[word])[:_OFFERED]:
                suspect.replacements = tuple(w for w in ranked if scores[w] >= scores[ranked[0]] - _ALSO_OFFERED)


def _message(suspect: Suspect) -> str:
    """Empty where the usual message for a misspelling will do."""
    typed = " ".join(suspect.sentence[suspect.start : suspect.end])
    meant = suspect.replacements[0] if suspect.replacements else ""
    if suspect.end - suspect.start > 1:
        return f"“{typed}” is written as one word: “{meant}”."
    return f"“{typed}” is written as separate words: “{meant}”." if " " in meant else ""
