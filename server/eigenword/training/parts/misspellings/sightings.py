"""Real misspellings: those that writers have corrected, and those that the language's own list gives."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from eigenword.detectors.protocol import Sentence
from eigenword.detectors.spelling.channel.letters import Alphabet
from eigenword.detectors.spelling.channel.tables import LISTED
from eigenword.detectors.spelling.likeness import distance
from eigenword.errors import EigenwordError
from eigenword.languages.base import Language
from eigenword.training.data.errors import MarkedSentence
from eigenword.training.parts.misspellings.words import WordCounts

FOLDS = 8
_MOST_EDITS = 3
_SURELY_A_WORD = 1e-6
"""No misspelling makes up so large a share of a corpus."""
_SHADOW = 20
"""A word of the dictionary can be a misspelling only of one that is so many times commoner."""


class Sighting(NamedTuple):
    typed: str
    meant: str
    project: str
    sentence: Sentence
    place: int

    @property
    def fold(self) -> int:
        """A project lies in one fold, since its writers and their habits are in every sentence."""
        return crc32(self.project.encode("utf-8", "replace")) % FOLDS


def real_misspellings(
    errors: Iterable[MarkedSentence], counts: WordCounts, alphabet: Alphabet, language: Language
) -> list[Sighting]:
    """Each pair of words once for each project that corrected it."""
    found: dict[tuple[str, str, str], Sighting] = {}
    most_uses = _SURELY_A_WORD * counts.uses.sum()
    for sentence in errors:
        for place, typed, meant in sentence.mistakes:
            words = meant.split()
            if not (typed and alphabet.spells(typed) and 0 < len(words) <= 2 and all(map(counts.is_known, words))):
                continue
            if counts.is_known(typed):
                uses, rival = counts.uses_of(typed), min(map(counts.uses_of, words))
                if uses > most_uses or rival < _SHADOW * uses or language.are_variants(typed, meant):
                    continue
            is_near = distance(typed, meant) <= min(_MOST_EDITS, 1 + len(typed) // 4)
            if is_near and (len(words) == 1 or "".join(words) == typed):
                project = sentence.repository or sentence.origin
                found.setdefault((typed, meant, project), Sighting(typed, meant, project, (*sentence.tokens,), place))
    return list(found.values())


def projects_of(sightings: Iterable[Sighting]) -> dict[tuple[str, str], int]:
    return {pair: min(count, LISTED - 1) for pair, count in Counter(each[:2] for each in sightings).items()}


def read_list(file: Path, alphabet: Alphabet) -> dict[str, list[str]]:
    """The corrections of each word in the file. A word without any is right, though writers have changed it."""
    try:
        lines = file.read_text("utf-8").splitlines()
    except (OSError, UnicodeError) as error:
        raise EigenwordError(f"{file}: {getattr(error, 'strerror', 'it is not UTF-8')}") from error
    listed: dict[str, list[str]] = {}
    for number, line in enumerate(lines, 1):
        for typed, meant in _entries(line.partition("#")[0]):
            if not all(word and alphabet.spells(word.lower().replace(" ", "")) for word in (typed, *meant)):
                raise EigenwordError(f"{file}:{number}: write words, or one “misspelling > correction | another”")
            listed[typed] = meant
    return listed


def _entries(line: str) -> Iterator[tuple[str, list[str]]]:
    typed, arrow, meant = line.partition(">")
    if arrow:
        yield typed.strip(), [each.strip() for each in meant.split("|")]
    else:
        yield from ((word, []) for word in line.split())


def regularised_words(language: Language, counts: WordCounts) -> dict[str, list[str]]:
    """Irregular words with a regular ending, as in "teached", where that makes no word."""
    return {form: list(meant) for form, meant in language.regularised().items() if not counts.is_known(form)}
