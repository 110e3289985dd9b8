"""Reading what a dictionary is compiled from: tables of words, a lexicon, treebanks and a list of idioms."""

import lzma
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from eigenword.errors import EigenwordError
from eigenword.text.morphology import Inflected, Morphology, category_of, tag_of
from eigenword.text.tokens import fold
from eigenword.training.data.conllu import ConlluSentence

_STEM, _NEEDED = "~", "!"


class Paradigm(NamedTuple):
    """A way to inflect: endings in place of words, and those of them that the corpus must have."""

    endings: Inflected
    needed: frozenset[str]


class TagCounts:
    """How often a treebank gives each word each tag."""

    def __init__(self) -> None:
        self.tags: defaultdict[str, Counter[str]] = defaultdict(Counter)

    def sightings(self, word: str, tag: str) -> int:
        return sum(count for other, count in self.tags.get(word, {}).items() if agree(tag, other))


def agree(one: str, other: str) -> bool:
    """Whether one of two tags says all that the other says."""
    ones, others = set(one.split()), set(other.split())
    return ones <= others or others <= ones


def read_tables(file: Path) -> tuple[list[Inflected], list[Paradigm]]:
    entries: list[Inflected] = []
    patterns: list[Paradigm] = []
    columns: list[list[str]] = []
    for number, line in enumerate(_lines(file), 1):
        cells = line.partition("#")[0].split()
        if cells[:1] == ["="] and len(cells) > 1:
            shared, _, own = " ".join(cells[1:]).partition(":")
            columns = [[tag_of(*f"{shared} {tag}".split()) for tag in cell.split(",")] for cell in own.split("|")]
        elif len(columns) == 1:
            entries += ([(word, tag) for tag in columns[0]] for word in cells)
        elif cells and len(cells) != len(columns):
            raise EigenwordError(
                f"{file}:{number}: the row has {len(cells)} forms and its table {len(columns)} columns"
            )
        elif cells:
            pairs = zip(cells, columns, strict=True)
            forms = [(word, tag) for cell, tags in pairs if cell != "-" for word in cell.split("/") for tag in tags]
            if cells[0].startswith(_STEM):
                needed = frozenset(word.strip(_STEM + _NEEDED) for word, _ in forms if word.endswith(_NEEDED))
                patterns.append(Paradigm([(word.strip(_STEM + _NEEDED), tag) for word, tag in forms], needed))
            else:
                entries.append(forms)
    return entries, patterns


def read_lexicon(file: Path, lines: int | None, language: Morphology, listed: Iterable[Inflected]) -> list[Inflected]:
    """The words in the first lines of a file of form, lemma, part of speech and features, but for those `listed`."""
    replaced = {(forms[0][0], category_of(forms[0][1])) for forms in listed}
    entries: defaultdict[tuple[str, str, str], dict[tuple[str, str], None]] = defaultdict(dict)
    tags: dict[str, list[tuple[str, str]]] = {}
    for number, line in enumerate(islice(_lines(file), lines), 1):
        try:
            word, lemma, codes = line.split("\t", 2)
            if codes not in tags:
                tags[codes] = list(language.lexicon_tags(*codes.rstrip("\r\n").split("\t")))
        except (ValueError, TypeError, LookupError) as error:
            raise EigenwordError(f"{file}:{number}: not a form, a lemma, a part of speech and features") from error
        for key, tag in tags[codes]:
            entries[lemma.lower(), category_of(tag), key][word.lower().lstrip("-"), tag] = None
    return [
        sorted(forms, key=lambda form: (form[0] != lemma, form[1], form[0]))
        for (lemma, category, _), forms in entries.items()
        if (lemma, category) not in replaced
    ]


def read_tagged_words(sentences: Iterable[ConlluSentence], language: Morphology) -> TagCounts:
    tagged = TagCounts()
    for sentence in sentences:
        for word in sentence.words:
            if tag := language.treebank_tag(word.upos, word.feats):
                tagged.tags[fold(word.form)][tag] += 1
    return tagged


def read_idioms(file: Path) -> tuple[list[str], list[str]]:
    """All the idioms, and those of them that may not be written as one word."""
    lines = [line for written in _lines(file) if (line := " ".join(written.partition("#")[0].split()))]
    return [line.removeprefix("+ ") for line in lines], [line for line in lines if not line.startswith("+")]


def _lines(file: Path) -> Iterator[str]:
    try:
        with lzma.open(file, "rt", encoding="utf-8") if file.suffix == ".xz" else file.open(encoding="utf-8") as lines:
            yield from lines
    except OSError as error:
        raise EigenwordError(f"{file}: {error.strerror}") from error
    except (lzma.LZMAError, EOFError, UnicodeDecodeError) as error:
        raise EigenwordError(f"{file}: the file is damaged, or is not UTF-8 text") from error
