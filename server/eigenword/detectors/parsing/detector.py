"""Detections from the parser, with likelihoods from its weights, the pack's judges and the dictionary."""

import math
from collections.abc import Iterator, Sequence

from eigenword.confusions.edit import Edit
from eigenword.detectors.parsing.chart import Fix
from eigenword.detectors.parsing.features import Fault, FaultFinder, Features, can_be_calibrated
from eigenword.detectors.parsing.leaves import Unit
from eigenword.detectors.parsing.notation import read_grammar
from eigenword.detectors.parsing.parser import Analysis, Mending, Parser
from eigenword.detectors.parsing.rules import Grammar
from eigenword.detectors.protocol import LEAST_LIKELIHOOD, Detection, Sentence, TokenEnvironment
from eigenword.detectors.spelling.speller import speller_of
from eigenword.errors import EigenwordError
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.pack import Pack
from eigenword.text.tokens import fold, in_style_of

VERSION = 2
"""Version 1 had no calibration."""
UNCALIBRATED = {"constant": -1.26, "score": 0.9}
"""The weights, set by hand, where there is no calibration: a score of 1.4 is as likely right as wrong."""
_SUREST = 0.97
"""Even the plainest clash may come from a word that the dictionary has wrong."""
_GREATEST_LOG_ODDS = 50
_UNSURE = 0.88
"""The most for a finding that is shown as less than an error: it has no replacement, or its sentence is obscure."""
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
        speller = speller_of(loaded)
        self._finder = FaultFinder(loaded, Parser(grammar_of(loaded.pack), speller), speller.dictionary)
        with loaded.pack.reading():
            stored = loaded.pack.part("grammar", VERSION).settings.get("weights", UNCALIBRATED)
            self._weights = {name: float(weight) for name, weight in stored.items()}

    def detect(self, sentences: Sequence[Sentence]) -> list[list[Detection]]:
        return [
            [detection for fault in faults for detection in self._detections(sentence, analysis, fault)]
            for sentence, (analysis, faults) in zip(sentences, self._finder.find(sentences), strict=True)
        ]

    def find_environments(self, detections: Sequence[Detection]) -> list[TokenEnvironment]:
        return [detection.environment or TokenEnvironment(detection.start, detection.end) for detection in detections]

    def _log_odds(self, mending: Mending, features: Features) -> float:
        """Of one mending against leaving the phrase alone, by logistic regression."""
        weights = self._weights if can_be_calibrated(mending) else UNCALIBRATED
        log_odds = sum(weights.get(name, 0) * value for name, value in features.items())
        return max(-_GREATEST_LOG_ODDS, min(log_odds, _GREATEST_LOG_ODDS))

    def _detections(self, sentence: Sentence, analysis: Analysis, fault: Fault) -> Iterator[Detection]:
        units, log_odds = analysis.units, dict(zip(fault.mendings, map(self._log_odds, *fault), strict=True))
        best, *others = sorted(fault.mendings, key=lambda mending: -log_odds[mending])
        likelihood = _SUREST / (1 + math.exp(-log_odds[best]))
        if likelihood < LEAST_LIKELIHOOD or best.gain <= 0:
            return
        is_understood = sum(fragment.weight for fragment in analysis.fragments) <= _UNDERSTOOD * (len(units) + 2)
        for fixes in _runs(best.fixes):
            start, end = _tokens(units, fixes)
            rivals = [fixes, *(other.fixes for other in others if _tokens(units, other.fixes) == (start, end))]
            replacements = tuple(dict.fromkeys(filter(None, (_rewritten(sentence, units, each) for each in rivals))))
            environment = _environment(sentence, units, fixes, replacements)
            sureness = likelihood if replacements and is_understood else min(likelihood, _UNSURE)
            edits = tuple(Edit.to_words(sentence, start, end, words) for words in replacements)
            yield Detection(sentence, start, end, edits, sureness, fixes[0].kind, self, environment)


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
