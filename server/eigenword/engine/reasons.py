"""Why a detection is one, in a writer's words: the counts that speak for it, and what its words mean."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from eigenword.confusions.edit import Edit
from eigenword.detectors.protocol import Detection, Sentence
from eigenword.engine.meanings import MEANINGS, Meanings
from eigenword.judges.counts import LONGEST_RUN, VERSION, CountTable, speaks_for
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Counts
from eigenword.text.tokens import fold, in_style_of, is_word

_CACHED = 4096
"""An editor asks again about every finding of a document at each keystroke."""
_REACH = LONGEST_RUN - 1
_SOURCE = "In the texts we learnt from"
_CLASS = re.compile(r"<(vowel|consonant)? ?([^<>\s]+)>")
_UNIT = re.compile(rf"{_CLASS.pattern}|\S+")
_EDGES = {"<start>": "at the start of a sentence", "<end>": "at the end of a sentence"}
_CLASS_NOUNS = {"name": "a name", "number": "a number", "identifier": "an identifier", "symbol": "a symbol"}


class Reason(NamedTuple):
    """The last fields of an `Environment`."""

    pattern: str = ""
    counts: tuple[tuple[str, int], ...] = ()
    evidence: str = ""


class _Change(NamedTuple):
    """`typed` and `meant` are folded. `written` is what was typed, and like the tokens on each side keeps its case."""

    left: Sentence
    typed: str
    meant: str
    right: Sentence
    written: str


class Reasons:
    """A user's packs are asked before the shipped one, since they know the user's own words."""

    def __init__(self, loaded_packs: Sequence[LoadedPack]) -> None:
        self._loaded_packs = loaded_packs[::-1]
        self._meanings = [Meanings(loaded.pack.folder / MEANINGS) for loaded in self._loaded_packs]
        self._reason = lru_cache(_CACHED)(self._find_reason)

    def meanings(self, detection: Detection, edits: Sequence[Edit]) -> tuple[tuple[str, str], ...]:
        """The `edits` are those of a finding, and so share their range. Two numbers of one word mean the same."""
        if not edits or detection.kind == "agreement":
            return ()
        sentence = detection.sentence
        typed, meant = _folded(sentence[edits[0].start : edits[0].end]), [_folded(edit.new) for edit in edits]
        return next(filter(None, (each.of(typed, meant) for each in self._meanings)), ())

    def reason(self, detection: Detection, edits: Sequence[Edit]) -> Reason:
        """For a detection whose environment has been found, and the edits of its finding."""
        sentence, deciding = detection.sentence, detection.environment
        if deciding and deciding.evidence:
            return Reason(evidence=deciding.evidence)
        if deciding is None or not edits or detection.kind == "repetition":
            return Reason()
        if detection.kind in ("capital", "punctuation"):
            return _of_forms(deciding.counts) if deciding.counts else Reason()
        start, end, new = edits[0]
        left, typed, right = sentence[max(0, start - _REACH) : start], sentence[start:end], sentence[end : end + _REACH]
        change = _Change(left, _folded(typed), _folded(new), right, " ".join(typed))
        reach = max(0, start - deciding.start), max(0, deciding.end - end)
        return self._reason(change, reach, deciding.counts, detection.kind)

    def _find_reason(self, change: _Change, reach: tuple[int, int], counted: Counts | None, kind: str) -> Reason:
        for table in self._tables:
            if found := max(_literal_counts(table, change, reach), default=None):
                return _in_words(found[-1], change, kind)
        return _in_words(counted, change, kind) if counted else Reason()

    @cached_property
    def _tables(self) -> list[CountTable]:
        tables = []
        for loaded in self._loaded_packs:
            if "counts" in loaded.pack.parts:
                with loaded.pack.reading():
                    tables.append(CountTable(loaded.pack.part("counts", VERSION), loaded.cohorts.vocabulary))
        return tables


def _folded(tokens: Sequence[str]) -> str:
    return " ".join(map(fold, tokens))


def _literal_counts(table: CountTable, change: _Change, reach: tuple[int, int]) -> Iterator[tuple[bool, float, Counts]]:
    """Each phrase that speaks for the change, after whether it lies in the deciding environment, and how loudly."""
    for before in range(len(change.left) + 1):
        for after in range(min(len(change.right), _REACH - before) + 1):
            left, right = change.left[len(change.left) - before :], change.right[:after]
            runs = ([*map(fold, left), *words.split(), *map(fold, right)] for words in (change.meant, change.typed))
            if (meant := table.count(next(runs))) is None or (typed := table.count(next(runs))) is None:
                continue
            # A bare word is commoner than any phrase, so it is no fair rival.
            if before + after and speaks_for(np.array(meant), np.array(typed)):
                counts = Counts(" ".join([*left, "_", *right]), ((change.meant, meant), (change.typed, typed)))
                yield before <= reach[0] and after <= reach[1], meant / (typed + 1), counts


def _in_words(counted: Counts, change: _Change, kind: str) -> Reason:
    units = [unit[0] for unit in _UNIT.finditer(counted.pattern)]
    if units.count("_") != 1:
        return Reason()
    before, after = units[: units.index("_")], units[units.index("_") + 1 :]
    (_, meant_count), (_, typed_count) = counted.counts
    meant, typed = in_style_of(change.written, change.meant), change.written.replace("’", "'")
    place = ""
    if all(is_word(fold(unit)) for unit in before + after):
        left, right = change.left[len(change.left) - len(before) :], change.right[: len(after)]
        meant, typed = (" ".join([*left, word, *right]) for word in (meant, typed))
    else:
        sides = [_side("after", unit, change.left[-1:], names_sound=False) for unit in before]
        sides += [_side("before", unit, change.right[:1], names_sound=kind == "article") for unit in after]
        place = f" {' and '.join(sides)},"
    evidence = f"{_SOURCE},{place} “{meant}” occurs {_times(meant_count)} and “{typed}” {_times(typed_count)}."
    return Reason(*counted, evidence)


def _of_forms(counted: Counts) -> Reason:
    (meant, meant_count), (typed, typed_count) = counted.counts
    evidence = (
        f"{_SOURCE}, in mid-sentence, “{meant}” occurs {_times(meant_count)} and “{typed}” {_times(typed_count)}."
    )
    return Reason(*counted, evidence)


def _side(where: str, unit: str, neighbour: Sentence, names_sound: bool) -> str:
    """One eigenunit in words. A class is narrower than any short name for it, hence "like"."""
    if unit in _EDGES:
        return _EDGES[unit]
    if not (found := _CLASS.fullmatch(unit)):
        return f"{where} “{unit}”"
    sound, name = found.groups()
    if name == "code":
        return f"{where} code or mathematics"
    example = f"{where} {_CLASS_NOUNS.get(name, 'a word')} like “{''.join(neighbour)}”"
    if names_sound and sound:
        return f"{example} that starts with a {sound} sound"
    return f"{example} that ends in “-{name[1:]}”" if name[0] == "…" and name[1:] else example


def _times(count: int) -> str:
    return {0: "never", 1: "once", 2: "twice"}.get(count, f"{count:,} times")
