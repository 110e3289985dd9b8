"""What the calibrator is told about each correction of a suspect. Training and checking both call this."""

import math
from collections.abc import Sequence

import numpy as np

from eigenword.arrays import Floats
from eigenword.confusions.vocabulary import UNKNOWN, Vocabulary
from eigenword.detectors.protocol import Sentence
from eigenword.detectors.spelling.channel.corrections import Correction, Corrector
from eigenword.detectors.spelling.channel.suspects import SuspectWord
from eigenword.judges.net.judge import NetJudge
from eigenword.text.stream import CUT, MARKS, Stream
from eigenword.text.tokens import OPAQUE, fold, in_style_of

_REACH = 6
"""The tokens that the net reads on each side."""
_PLAIN_SLIP = 1.0
"""From this score up, a suspect counts as corrected when its neighbour is weighed."""
_USUAL_RARITY = 5.5
"""The mean log rank of a word, which stands in where a sentence has few."""
_GLUE = frozenset("/_=<>{}#|+\\@$%")
_OPENERS = frozenset("\"'(:.?!—*•>[")

Question = tuple[SuspectWord, Sequence[SuspectWord]]
"""A suspect that has corrections, and all the suspects of its sentence."""


def features(
    questions: Sequence[Question], corrector: Corrector, net: NetJudge, vocabulary: Vocabulary
) -> dict[str, Floats]:
    """A column for each feature, with a row for each correction of each suspect in turn."""
    rows: list[dict[str, float]] = []
    for suspect, others in questions:
        shared = _of_word(suspect, corrector) | _of_place(suspect, others) | _of_sentence(suspect, others, vocabulary)
        rows += (shared | _of_correction(suspect, each, corrector) for each in suspect.corrections)
    table = np.array([list(row.values()) for row in rows], np.float32)  # [corrections, features]
    return dict(zip(rows[0], table.T, strict=True)) | of_context(questions, net, vocabulary)


def _of_word(suspect: SuspectWord, corrector: Corrector) -> dict[str, float]:
    facts, looks = corrector.words[suspect.word], corrector.looks(suspect.word)
    return {
        "length": math.log(len(suspect.word)),
        "own_share": looks.log_share,
        "own_uses": math.log1p(facts.uses),
        "own_sources": math.log1p(facts.sources),
        "own_capitalised": facts.capitalised,
        "in_dictionary": facts.is_in_dictionary,
        "pronounced": facts.is_pronounced,
        "mean_letter": sum(looks.costs) / len(looks.costs),
        "worst_letter": max(looks.costs),
        "stem": math.log1p(looks.of_stem),
        "prefix": math.log1p(looks.after_prefix),
        "compound": math.log1p(looks.of_rarer_half),
        "all_sightings": math.log1p(sum(each.sightings for each in suspect.corrections)),
        "rivals": math.log(len(suspect.corrections)),
    }


def _of_place(suspect: SuspectWord, others: Sequence[SuspectWord]) -> dict[str, float]:
    sentence, place = suspect.sentence, suspect.place
    token, before, after = (sentence[at] if 0 <= at < len(sentence) else "" for at in (place, place - 1, place + 1))
    opens = not before or fold(before) in _OPENERS or not any(each.isalpha() for each in sentence[:place])
    long_words = [each for at, each in enumerate(sentence) if at != place and len(each) > 3 and each.isalpha()]
    strangers = [each.place for each in others if each.place != place and not _is_plain_slip(each)]
    is_capitalised = token[0].isupper()
    return {
        "opening_capital": is_capitalised and opens,
        "inner_capital": is_capitalised and not opens,
        "shouted": token.isupper(),
        "title": is_capitalised and all(each[0].isupper() for each in long_words),
        "capital_before": is_capitalised and before[:1].isupper(),
        "capital_after": is_capitalised and after[:1].isupper(),
        "hyphen_before": before == "-",
        "hyphen_after": after == "-",
        "glued": before in _GLUE or after in _GLUE,
        "clitic": bool(suspect.clitic),
        "strangers": len(strangers) / (len(long_words) + 2),
        "stranger_beside": place - 1 in strangers or place + 1 in strangers,
    }


def _of_sentence(suspect: SuspectWord, others: Sequence[SuspectWord], vocabulary: Vocabulary) -> dict[str, float]:
    """Among code, names and rare words, an unknown word is more often meant."""
    doubted = {each.place for each in others}
    forms = [fold(token) for at, token in enumerate(suspect.sentence) if at not in doubted]
    numbers = [vocabulary.numbers.get(form, len(vocabulary)) for form in forms if form[0].isalnum()]
    return {
        "code": math.log1p(forms.count(OPAQUE)),
        "rarity": (sum(math.log(number + 1) for number in numbers) + 2 * _USUAL_RARITY) / (len(numbers) + 2),
    }


def _of_correction(suspect: SuspectWord, correction: Correction, corrector: Corrector) -> dict[str, float]:
    word, meant, edits = suspect.word, correction.text.lower(), correction.edits
    words, looks = meant.split(), corrector.looks(word)
    facts = min(corrector.words[each] for each in words)
    costs = sum(corrector.letters.costs(corrector.alphabet.encode(meant))) if edits else sum(looks.costs)
    return {
        "score": correction.score,
        "behind_best": suspect.corrections[0].score - correction.score,
        "rate": correction.log_rate,
        "share": correction.log_share,
        "uses": math.log1p(facts.uses),
        "sources": math.log1p(facts.sources),
        "capitalised": facts.capitalised,
        "sightings": math.log1p(correction.sightings),
        "letters_gain": sum(looks.costs) - costs,
        "further_edits": max(0, len(edits) - 1),
        "swapped": sum(edit.is_swap for edit in edits),
        "dropped": sum(not edit.typed for edit in edits),
        "added": sum(not edit.meant for edit in edits),
        "doubling": sum(not (edit.meant and edit.typed) and edit.left in (edit.meant, edit.typed) for edit in edits),
        "first_letter": word[0] != meant[0],
        "last_letter": word[-1] != meant[-1],
        "same_sound": bool(edits) and corrector.sound_of(word) == corrector.sound_of(meant),
        "keeps_stem": looks.shares_stem(meant),
        "is_stem": meant == looks.stem,
        "apostrophe": meant != word and meant.replace("'", "") == word.replace("'", ""),
        "run_on": len(words) > 1 and not correction.reach,
        "function_word": len(words) > 1 and not corrector.language.function_words.isdisjoint(words),
        "cut_in_two": len(words) == 1 and bool(correction.reach),
        "space_moved": len(words) > 1 and bool(correction.reach),
    }


def of_context(questions: Sequence[Question], net: NetJudge, vocabulary: Vocabulary) -> dict[str, Floats]:
    """How much better than usual the correction fits its place, and how much better any unknown word does."""
    windows: dict[Sentence, int] = {}
    asked = []  # for each word of each correction: its row, its window, its place there, and its number
    rows = 0
    for suspect, others in questions:
        read = list(suspect.sentence)
        for other in others:
            if other is not suspect and _is_plain_slip(other) and other.corrections[0].edits:
                read[other.place] = in_style_of(read[other.place], other.corrections[0].text)
        for row, each in enumerate(suspect.corrections, rows):
            words, start, end = each.text.lower().split(), *extent(suspect, each)
            left = (MARKS[CUT], *read[start - _REACH : start]) if start > _REACH else read[:start]
            right = (*read[end : end + _REACH], MARKS[CUT]) if end + _REACH < len(read) else read[end:]
            # The net never sees the word that it judges, so corrections of one word share a window.
            window = windows.setdefault((*left, *(words if len(words) > 1 else [suspect.word]), *right), len(windows))
            for at, word in enumerate(words, len(left)):
                asked.append((row, window, at, vocabulary.numbers.get(word, UNKNOWN)))
        rows += len(suspect.corrections)
    stream = Stream.of(windows)
    row_of, window_of, offsets, meant = np.array(asked).T
    starts = stream.boundaries[window_of] + 1 + offsets
    vectors, gap = net.contexts(net.read(stream), starts, starts + 1)
    normalisers = net.normalisers(vectors)
    fit = net.fit(vectors[gap], meant) - normalisers[gap]
    unknown = (net.fit(vectors, np.full(len(vectors), UNKNOWN)) - normalisers)[gap]
    columns = {"fit": fit - vocabulary.log_shares[meant], "unknown_fit": unknown, "outside_net": meant == UNKNOWN}
    return {
        name: (np.bincount(row_of, each) / np.bincount(row_of)).astype(np.float32) for name, each in columns.items()
    }


def extent(suspect: SuspectWord, correction: Correction) -> tuple[int, int]:
    """The range of tokens that a correction replaces."""
    return suspect.place + min(0, correction.reach), suspect.place + 1 + max(0, correction.reach)


def _is_plain_slip(suspect: SuspectWord) -> bool:
    return bool(suspect.corrections) and suspect.corrections[0].score >= _PLAIN_SLIP
