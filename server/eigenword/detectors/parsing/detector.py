"""Detections from the parser, which the pack's judges may veto and rank."""

import math
from collections.abc import Iterator, Mapping, Sequence

from eigenword.detectors.parsing.chart import Fix
from eigenword.detectors.parsing.leaves import Unit
from eigenword.detectors.parsing.notation import read_grammar
from eigenword.detectors.parsing.parser import Analysis, Mending, Parser
from eigenword.detectors.parsing.rules import Grammar
from eigenword.detectors.protocol import LEAST_LIKELIHOOD, Detection, Sentence, TokenEnvironment
from eigenword.detectors.spelling.context import Substitution, preferences
from eigenword.detectors.spelling.speller import speller_of
from eigenword.errors import EigenwordError
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.pack import Pack
from eigenword.text.tokens import fold, in_style_of

VERSION = 1
_EVEN_GAIN, _SLOPE, _SUREST = 1.4, 0.9, 0.97
"""A mending that gains so much weight is as likely right as wrong."""
_EVEN_ODDS, _PER_LOG_ODDS, _MOST_VETO, _MOST_SUPPORT = 1.5, 0.6, -5.0, 2.0
_BLIND_VETO = -0.5
_UNSURE = 0.88
"""The most for a finding that must not be mended unasked: it has no replacement, or its sentence is ill understood."""
_UNDERSTOOD = 0.8
"""The most that an analysis which is understood weighs for each word."""


def grammar_of(pack: Pack) -> Grammar:
    """The file beside the pack, so that an edit counts at once, or else the copy that training put in the pack."""
    with pack.reading():
        part = pack.part("grammar", VERSION)
        file = pack.folder / part.settings["file"]
        data = file.read_bytes() if file.is_file() else part.arrays["text"].tobytes()
    return parse_file(data, str(file))


def parse_file(data: bytes, name: str) -> Grammar:
    try:
        return read_grammar(data.decode("utf-8-sig"), name)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise EigenwordError(f"{name}:{line}: the grammar is not UTF-8 text") from error


class ParsingDetector:
    def __init__(self, loaded: LoadedPack) -> None:
        self._loaded = loaded
        self._parser = Parser(grammar_of(loaded.pack), speller_of(loaded))

    def detect(self, sentences: Sequence[Sentence]) -> list[list[Detection]]:
        analyses = [self._parser.parse(sentence) for sentence in sentences]
        questions = [
            question
            for sentence, (units, _, faults) in zip(sentences, analyses, strict=True)
            for mendings in faults
            for mending in mendings
            for question in _questions(sentence, units, mending)
        ]
        odds = dict(zip(questions, preferences(self._loaded, questions), strict=True))
        return [
            [
                detection
                for mendings in analysis.faults
                for detection in self._detections(sentence, analysis, mendings, odds)
            ]
            for sentence, analysis in zip(sentences, analyses, strict=True)
        ]

    def find_environments(self, detections: Sequence[Detection]) -> list[TokenEnvironment]:
        return [detection.environment or TokenEnvironment(detection.start, detection.end) for detection in detections]

    def _detections(
        self, sentence: Sentence, analysis: Analysis, mendings: Sequence[Mending], odds: Mapping[Substitution, float]
    ) -> Iterator[Detection]:
        known, units = self._loaded.cohorts.vocabulary.numbers, analysis.units
        is_understood = sum(fragment.weight for fragment in analysis.fragments) <= _UNDERSTOOD * (len(units) + 2)

        def score(mending: Mending) -> float:
            questions = _questions(sentence, units, mending)
            views = [odds[question] for question in questions if fold(sentence[question.place]) in known]
            start, end = mending.fixes[0].phrase
            # A judge that lacks a word of the phrase cannot know what agrees with it.
            is_informed = all(unit.word in known or not unit.word.isalpha() for unit in units[start:end])
            votes = [_PER_LOG_ODDS * (view - _EVEN_ODDS) for view in views if not math.isnan(view)]
            return mending.gain + max(_MOST_VETO if is_informed else _BLIND_VETO, min(sum(votes), _MOST_SUPPORT))

        best, *others = sorted(mendings, key=lambda mending: -score(mending))
        likelihood = _SUREST / (1 + math.exp(-_SLOPE * max(score(best) - _EVEN_GAIN, -50)))
        if likelihood < LEAST_LIKELIHOOD or best.gain <= 0:
            return
        for fixes in _runs(best.fixes):
            start, end = _tokens(units, fixes)
            rivals = [fixes, *(other.fixes for other in others if _tokens(units, other.fixes) == (start, end))]
            replacements = tuple(dict.fromkeys(filter(None, (_rewritten(sentence, units, each) for each in rivals))))
            environment = _environment(sentence, units, fixes, replacements)
            sureness = likelihood if replacements and is_understood else min(likelihood, _UNSURE)
            yield Detection(sentence, start, end, replacements, sureness, fixes[0].kind, self, environment)


def _questions(sentence: Sentence, units: Sequence[Unit], mending: Mending) -> Iterator[Substitution]:
    """The judges see each fix of one word with the mending's others made."""
    single = {units[fix.start].end - 1: fix.meant for fix in mending.fixes if fix.end - fix.start == 1 and fix.meant}
    for place, meant in single.items():
        mended = (single[at] if at in single and at != place else token for at, token in enumerate(sentence))
        yield Substitution(tuple(mended), place, meant)


def _runs(fixes: Sequence[Fix]) -> list[list[Fix]]:
    """Fixes side by side are one finding: "en stor" becomes "et stort" in one step."""
    runs: list[list[Fix]] = []
    for fix in fixes:
        if runs and (last := runs[-1][-1]).end == fix.start and last.meant and fix.meant and last.kind == fix.kind:
            runs[-1].append(fix)
        else:
            runs.append([fix])
    return runs


def _tokens(units: Sequence[Unit], fixes: Sequence[Fix]) -> tuple[int, int]:
    """Of a compound with hyphens, only the last part is replaced."""
    return units[fixes[0].start].end - 1, units[fixes[-1].end - 1].end


def _rewritten(sentence: Sentence, units: Sequence[Unit], fixes: Sequence[Fix]) -> str:
    start, end = _tokens(units, fixes)
    tokens = [fold(sentence[start]), *sentence[start + 1 : end]]
    for fix in reversed(fixes):
        first, last = _tokens(units, [fix])
        tokens[first - start : last - start] = [fix.meant]
    return _as_text(tokens)


def _environment(
    sentence: Sentence, units: Sequence[Unit], fixes: Sequence[Fix], replacements: Sequence[str]
) -> TokenEnvironment:
    """The phrase in which the features clash, without the punctuation at its edges."""
    start, end = units[fixes[0].phrase[0]].start, units[fixes[-1].phrase[1] - 1].end
    first, last = _tokens(units, fixes)
    while start < first and not sentence[start][0].isalnum():
        start += 1
    while end > last and not sentence[end - 1][-1].isalnum():
        end -= 1
    typed, phrase = _as_text(sentence[first:last]), _as_text(sentence[start:end])
    meant = in_style_of(typed, replacements[0]) if replacements else ""
    message = fixes[0].message.format(typed=f"“{typed}”", meant=f"“{meant}”", phrase=f"“{phrase}”")
    return TokenEnvironment(min(start, first), max(end, last), message=message)


def _as_text(tokens: Sequence[str]) -> str:
    return " ".join(tokens).replace(" - ", "-").replace(" ,", ",").replace(" .", ".")
