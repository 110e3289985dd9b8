"""What is known about each way to mend a faulty phrase. Training and checking both call this."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from eigenword.detectors.parsing.leaves import Unit
from eigenword.detectors.parsing.parser import Analysis, Mending, Parser
from eigenword.detectors.protocol import Sentence
from eigenword.detectors.spelling.context import Substitution, preferences
from eigenword.detectors.spelling.dictionary import Dictionary, Form
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.text.morphology import UNKNOWN, category_of
from eigenword.text.tokens import fold

Features = Mapping[str, float]
"""By name. One that is absent is 0, and one for which a pack has no weight counts for nothing."""

# The feature `score`, which is all that a pack without a calibration goes by. These were set by hand.
_EVEN_ODDS = 1.5
"""The net's log odds at which it speaks neither for a fix nor against it."""
_PER_LOG_ODDS = 0.6
_MOST_VETO = -5.0
_BLIND_VETO = -0.5
"""The most from a net that lacks a word of the phrase, and so cannot know what agrees with it."""
_MOST_SUPPORT = 2.0


class Fault(NamedTuple):
    """The ways to mend one phrase, and the features of each."""

    mendings: Sequence[Mending]
    features: Sequence[Features]


class FaultFinder:
    def __init__(self, loaded: LoadedPack, parser: Parser, dictionary: Dictionary) -> None:
        self._loaded, self._parser, self._dictionary = loaded, parser, dictionary

    def find(self, sentences: Sequence[Sentence]) -> list[tuple[Analysis, list[Fault]]]:
        analyses = [self._parser.parse(sentence) for sentence in sentences]
        questions = [
            question
            for sentence, (units, _, faults) in zip(sentences, analyses, strict=True)
            for mendings in faults
            for mending in mendings
            for question in _questions(sentence, units, mending)
        ]
        odds = dict(zip(questions, preferences(self._loaded, questions), strict=True))
        found = []
        for sentence, analysis in zip(sentences, analyses, strict=True):
            features = ([self._features(sentence, analysis, each, odds) for each in fault] for fault in analysis.faults)
            found.append((analysis, list(map(Fault, analysis.faults, features))))
        return found

    def _features(
        self, sentence: Sentence, analysis: Analysis, mending: Mending, odds: Mapping[Substitution, float]
    ) -> Features:
        """They are few, since the held-out text has few false alarms to learn from."""
        known, units, fix = self._loaded.cohorts.vocabulary.numbers, analysis.units, mending.fixes[0]
        phrase = units[slice(*fix.phrase)]
        views = (odds[each] for each in _questions(sentence, units, mending) if fold(sentence[each.place]) in known)
        vote = sum(_PER_LOG_ODDS * (view - _EVEN_ODDS) for view in views if not math.isnan(view))
        is_informed = all(unit.word in known or not unit.word.isalpha() for unit in phrase)
        typed = self._dictionary.readings(units[fix.start].word)
        entries = {form.entry for form in typed}
        meant = max(
            self._dictionary.readings(fix.meant), key=lambda form: (form.entry in entries, form.uses), default=None
        )
        is_one_word = fix.end - fix.start == 1
        return {
            "constant": 1,
            "score": mending.gain + max(_MOST_VETO if is_informed else _BLIND_VETO, min(vote, _MOST_SUPPORT)),
            "is_informed": is_informed,
            "has_punctuation": any(unit.word and not unit.word[0].isalpha() for unit in phrase[1:]),
            "share_of_other_words": _share_of_other_words(typed, meant) * is_one_word,
            f"kind {fix.kind}": 1,
            f"kind {fix.kind} of {category_of(meant.tag) if meant else UNKNOWN}": 1,
        }


def can_be_calibrated(mending: Mending) -> bool:
    """Slips are put in one word at a time, so none stands for a fix of several words, or for a fault without a fix."""
    return all(fix.meant and " " not in fix.meant for fix in mending.fixes)


def _share_of_other_words(typed: Sequence[Form], meant: Form | None) -> float:
    """How often the typed form belongs to another word than the one that was meant, as a noun and a verb may."""
    others = sum(form.uses for form in typed if not meant or form.entry != meant.entry)
    return others / (1 + sum(form.uses for form in typed))


def _questions(sentence: Sentence, units: Sequence[Unit], mending: Mending) -> Iterator[Substitution]:
    """The judges see each fix of one word with the mending's others made."""
    single = {units[fix.start].end - 1: fix.meant for fix in mending.fixes if fix.end - fix.start == 1 and fix.meant}
    for place, meant in single.items():
        mended = (single[at] if at in single and at != place else token for at, token in enumerate(sentence))
        yield Substitution(tuple(mended), place, meant)
