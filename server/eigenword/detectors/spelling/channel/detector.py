"""Detections of the kind `spelling` for the words that are likely to be misspelt, with calibrated likelihoods."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eigenword.arrays import Floats
from eigenword.confusions.edit import Edit
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import Vocabulary
from eigenword.detectors.protocol import LEAST_LIKELIHOOD, Detection, Sentence, TokenEnvironment
from eigenword.detectors.spelling.channel.corrections import Correction, Corrector
from eigenword.detectors.spelling.channel.features import Question, extent, features, of_context
from eigenword.detectors.spelling.channel.suspects import SuspectFinder, SuspectWord
from eigenword.detectors.spelling.channel.tables import unstored
from eigenword.detectors.spelling.channel.wording import message, rule
from eigenword.detectors.spelling.hunspell import Installed
from eigenword.judges.biases import Biases
from eigenword.judges.combined.calibrator import Calibrator
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.net.judge import NetJudge
from eigenword.languages.codes import region_of
from eigenword.languages.patterns import EditInPlace
from eigenword.languages.regions import RegionalSpelling
from eigenword.pack import Part
from eigenword.text.tokens import fold, in_style_of

PART, VERSION = "misspellings", 1
_OFFERED = 3
_ALSO_OFFERED = 5.0
"""How far a suggestion's log odds may lie below the best's."""
_MOST_LOG_ODDS = 8.0
"""Unmarked text cannot tell higher odds apart."""
_OF_LISTED = 0.97
"""The likelihood of a word of the language's list. The rest is for mentions, names and jokes."""


@dataclass(slots=True, eq=False, kw_only=True)
class Misspelling(Detection):
    """Its likelihood is that of a word of which the rest of the document says nothing."""

    word: str
    """As it was typed, without a clitic."""
    is_well_known: bool
    weighed: Mapping[str, float]
    """The features that its likelihood was made from. Empty for a listed word, whose likelihood is fixed."""


class MisspellingDetector:
    def __init__(self, loaded: LoadedPack, accepted: Sequence[Vocabulary] = (), part: Part | None = None) -> None:
        """`accepted` are the words of the user's packs. `part` is for training, whose pack does not have it yet."""
        self._loaded, self._accepted = loaded, accepted
        with loaded.pack.reading():
            part = part or loaded.pack.part(PART, VERSION)
            self.corrector = Corrector(unstored(part.arrays), part.settings, loaded.language)
            self._calibrator = Calibrator(part, part.settings["features"], Biases())
            self.weights: dict[str, float] = dict(part.settings["weights"])
            """Of the last step, a logistic regression on what the sentence and the document say."""
            self._locales: list[str] = list(part.settings["hunspell"])
        self._finder = SuspectFinder(self.corrector)

    def detect(self, sentences: Sequence[Sentence]) -> list[list[Detection]]:
        found: list[list[Detection]] = [[] for _ in sentences]
        with self._loaded.pack.reading():
            suspects = [self._finder.find(sentence) for sentence in sentences]
            asked = [(at, (each, some)) for at, some in enumerate(suspects) for each in some if each.corrections]
            log_odds = iter(self._log_odds([question for _, question in asked if not question[0].is_listed]))
        for at, (suspect, others) in asked:
            if suspect.is_listed:
                detection = self._detection(self._with_best_form_first(suspect, others), None)
            else:
                detection = self._detection(suspect, next(log_odds))
            if detection.likelihood >= LEAST_LIKELIHOOD and not self.accepts(suspect.word):
                found[at].append(detection)
        return found

    def find_environments(self, detections: Sequence[Detection]) -> list[TokenEnvironment]:
        """The word itself decides, so each detection has had its environment from the start."""
        return [each.environment for each in detections if each.environment]

    def accepts(self, word: str) -> bool:
        """Whether one of the user's packs or dictionaries has a folded word."""
        return any(word in vocabulary.numbers for vocabulary in self._accepted) or word in self._installed

    @cached_property
    def _installed(self) -> Installed:
        region = self._loaded.language.region
        return Installed([each for each in self._locales if region_of(each) == region] or self._locales)

    def _log_odds(self, questions: Sequence[Question]) -> list[Floats]:
        """For each suspect, those of each of its corrections against the word as it was typed."""
        if not questions:
            return []
        named = features(questions, self.corrector, self._loaded.get(NetJudge), self._loaded.cohorts.vocabulary)
        ends = np.cumsum([len(suspect.corrections) for suspect, _ in questions])
        return np.split(self._calibrator.log_odds(named), ends[:-1])

    def _with_best_form_first(self, suspect: SuspectWord, others: Sequence[SuspectWord]) -> SuspectWord:
        """The sentence tells whether "writed" is "wrote" or "written"."""
        if len(suspect.corrections) == 1:
            return suspect
        vocabulary = self._loaded.cohorts.vocabulary
        fits = of_context([(suspect, others)], self._loaded.get(NetJudge), vocabulary)["fit"]
        fits += vocabulary.log_shares[vocabulary.encode(each.text for each in suspect.corrections)]
        return suspect._replace(corrections=tuple(suspect.corrections[at] for at in np.argsort(-fits, kind="stable")))

    def _detection(self, suspect: SuspectWord, log_odds: Floats | None) -> Misspelling:
        ranked, weighed, likelihood = list(suspect.corrections), {}, _OF_LISTED
        token = suspect.sentence[suspect.place]
        if log_odds is not None:
            best, of_any = float(log_odds.max()), float(np.logaddexp.reduce(log_odds))
            order = np.argsort(-log_odds, kind="stable").tolist()
            ranked = [ranked[each] for each in order if log_odds[each] >= best - _ALSO_OFFERED]
            looks = self.corrector.looks(suspect.word)
            weighed = {
                "bias": 1.0,
                "log_odds": min(of_any, _MOST_LOG_ODDS),
                "first_choice": best - of_any,
                "capital": float(token[0].isupper()),
                "well_known": float(self.corrector.is_well_known(suspect.word, ranked[0].sightings)),
                "other_stem": 0.0 if looks.shares_stem(ranked[0].text.lower()) else math.log1p(looks.of_stem),
            }
            likelihood = 1 / (1 + math.exp(-sum(self.weights[name] * value for name, value in weighed.items())))
        first, (start, end) = ranked[0], extent(suspect, ranked[0])
        typed = " ".join(suspect.sentence[start:end])
        texts = [
            self._written(each, typed) + _like(typed, suspect.clitic) for each in ranked if each.reach == first.reach
        ]
        edits = tuple(Edit(start, end, tuple(text.split())) for text in dict.fromkeys(texts))[:_OFFERED]
        if of_grammar := self._rule_of_grammar(suspect.word, first.text):
            environment = TokenEnvironment(start, end, rule=of_grammar)
        else:
            said = message(typed, texts[0], self.corrector.words[suspect.word].is_in_dictionary)
            environment = TokenEnvironment(start, end, message=said, evidence=rule(suspect.word, first, self.corrector))
        return Misspelling(
            suspect.sentence,
            start,
            end,
            edits,
            likelihood,
            "spelling",
            self,
            environment,
            word=token if not suspect.clitic else token[: -len(suspect.clitic)],
            is_well_known=self.corrector.is_well_known(suspect.word, first.sightings),
            weighed=weighed,
        )

    def _rule_of_grammar(self, word: str, meant: str) -> str:
        """A plural that many write, such as "informations", is no slip of the hand."""
        language, count = self._loaded.language, self._loaded.cohorts.vocabulary.count
        if meant in language.function_words or word not in language.other_numbers(meant) or not count(word):
            return ""
        return language.rule_of(EditInPlace(Slip.NUMBER.key, "", word, meant, ""), count)

    def _written(self, correction: Correction, typed: str) -> str:
        """With the capitals of a name or of what it replaces, and as the writer's region spells it."""
        text, language = correction.text, self._loaded.language
        if (
            isinstance(language, RegionalSpelling)
            and self.corrector.words[own := language.respelt(text)].is_in_dictionary
        ):
            text = own if own != fold(typed) else text
        return in_style_of(typed, text) if text.islower() or typed.isupper() else text


def _like(typed: str, clitic: str) -> str:
    return clitic.upper() if typed.isupper() else clitic
