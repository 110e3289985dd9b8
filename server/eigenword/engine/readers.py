"""Which detectors read a text, by what its packs hold."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import starmap

from eigenword.detectors.articles import CodeArticleDetector
from eigenword.detectors.confusion import ConfusionDetector
from eigenword.detectors.mechanics.detector import MechanicsDetector
from eigenword.detectors.protocol import Detector
from eigenword.engine.language_id import LanguageIdentifier
from eigenword.engine.sentences import PassageChecker, PassageResult
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Judge


class Readers:
    def __init__(self, judges: Mapping[LoadedPack, Judge], is_alone: bool) -> None:
        """The first pack is the language's own. With `is_alone`, nothing runs beside the judges."""
        main = self._main = next(iter(judges))
        detectors: list[Detector] = list(starmap(ConfusionDetector, judges.items()))
        vocabularies = [loaded.cohorts.vocabulary for loaded in judges]
        self.speller = None
        if not is_alone and "misspellings" in main.pack.parts:
            from eigenword.detectors.spelling.channel.company import AfterSpelling
            from eigenword.detectors.spelling.channel.detector import MisspellingDetector

            self.speller = MisspellingDetector(main, vocabularies[1:])
            detectors = [AfterSpelling(self.speller, detectors)]
        self.code_articles = CodeArticleDetector(main)
        if not is_alone and main.language.articles:
            detectors.append(self.code_articles)
        is_in_dictionary = None
        with main.pack.reading():
            spelling = main.pack.parts.get("spelling") if not is_alone else None
            self._spelling_is_opt_in = bool(spelling) and not (spelling and spelling["settings"].get("default"))
            if spelling and not self._spelling_is_opt_in:
                from eigenword.detectors.spelling.speller import speller_of

                detectors.append(_spelling_detector(main))
                is_in_dictionary = speller_of(main).is_native
            if not is_alone and "grammar" in main.pack.parts:
                from eigenword.detectors.parsing.detector import ParsingDetector

                detectors.append(ParsingDetector(main))
        self._language_id = LanguageIdentifier(vocabularies, is_in_dictionary)
        mechanics = main.get_optional("mechanics", MechanicsDetector.load) if not is_alone else None
        self.passages = PassageChecker(detectors, self._language_id, main.language, mechanics)

    @cached_property
    def _spelling_checker(self) -> PassageChecker:
        detector = _spelling_detector(self._main)
        if self.speller:
            from eigenword.detectors.spelling.channel.company import EveryUnknownWord

            detector = EveryUnknownWord(detector, self.speller)
        return PassageChecker([detector], self._language_id, self._main.language)

    def unknown_words(
        self, texts: Iterable[str], results: Sequence[PassageResult], kinds: Collection[str] | None
    ) -> list[PassageResult]:
        """Every unknown word of each passage, or nothing unless the kinds name spelling."""
        if not (self._spelling_is_opt_in and "spelling" in (kinds or ())):
            return []
        unread = [(text, result) for text, result in zip(texts, results, strict=True) if result.spelling is None]
        spelt = self._spelling_checker.read([text for text, _ in unread])
        for (_, result), spelling in zip(unread, spelt, strict=True):
            result.spelling, result.undoubted, result.doubts = spelling, None, None
        return [result.spelling for result in results if result.spelling]


def _spelling_detector(loaded: LoadedPack) -> Detector:
    from eigenword.detectors.spelling.detector import SpellingDetector

    with loaded.pack.reading():
        return SpellingDetector(loaded)
