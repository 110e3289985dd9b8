"""The stored form of differential grammars, and finding the environments that match in a text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Bools, Floats, Ints
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.vocabulary import Vocabulary
from eigenword.judges.differential.windows import Surroundings, surroundings, windows
from eigenword.judges.protocol import Counts
from eigenword.languages.base import Language
from eigenword.pack import Part, pack_strings, unpack_strings
from eigenword.text.eigenunits import Eigenunits
from eigenword.text.stream import BOUNDARY, Stream

VERSION = 1
WEIGHT_STEP = 0.125
"""The log odds of one unit of a stored weight, so that a byte spans ±16."""
_LARGE = np.iinfo(np.uint16).max


class WindowTable(NamedTuple):
    """What one set keeps of one window, in order of key. The tables have a column for each word of the set."""

    keys: Ints
    counts: Ints
    weights: Ints
    """In steps of log odds: how much likelier each word is here than the smaller environments would have it."""


class DifferentialGrammar(NamedTuple):
    words: Sequence[str]
    totals: Ints
    by_window: Sequence[WindowTable]


def to_part(
    grammars: Sequence[DifferentialGrammar], units: Eigenunits, settings: Mapping[str, Sequence[float]]
) -> Part:
    tables = [table for grammar in grammars for table in grammar.by_window]

    def joined(arrays: Sequence[Ints], dtype: type[np.integer]) -> Ints:
        return np.concatenate([np.zeros(0, dtype), *(array.ravel().astype(dtype) for array in arrays)])

    counts = joined([table.counts for table in tables], np.uint32)
    arrays = {
        "eigenwords": pack_strings(units.words),
        "affixes": pack_strings(units.affixes),
        "sets": pack_strings(" ".join(grammar.words) for grammar in grammars),
        "totals": joined([grammar.totals for grammar in grammars], np.uint32),
        "lengths": np.array([len(table.keys) for table in tables], np.uint32),
        "keys": joined([table.keys for table in tables], np.uint32),
        "weights": joined([table.weights for table in tables], np.int8),
        "counts": np.minimum(counts, _LARGE).astype(np.uint16),
        "large_counts": counts[counts >= _LARGE],
    }
    return Part(VERSION, arrays, settings)


@dataclass(frozen=True)
class Matches:
    """The candidates that lie within a set, and the stored environment, if any, that each has in each window."""

    rows: Ints
    sets: Ints
    typed: Ints
    meant: Ints
    """Like `typed`, the place of a word in its set."""
    found: Bools
    cells: Ints
    """Where the environment's counts and weights begin. Like `found`, a row for each window."""
    surroundings: Surroundings


class DifferentialGrammars:
    """All sets' tables laid end to end, as in a CSR matrix, and searched at once by (table, hash) keys."""

    def __init__(self, part: Part, language: Language, vocabulary: Vocabulary) -> None:
        arrays = self._arrays = part.arrays
        self._sizes, self._diameters = part.settings["eigenwords"], part.settings["diameters"]
        self.slope, self.bias = part.settings["calibration"]
        self.windows = windows(self._diameters)
        self.sets = [line.split(" ") for line in unpack_strings(arrays["sets"])]
        self._units = Eigenunits(
            unpack_strings(arrays["eigenwords"]), unpack_strings(arrays["affixes"]), language.onset
        )
        self._widths = np.array([len(words) for words in self.sets], np.int64)
        self._first_word = np.cumsum(self._widths) - self._widths
        lengths = arrays["lengths"].reshape(len(self.sets), len(self.windows)).sum(1, np.int64)
        self._first_key = np.cumsum(lengths) - lengths
        self._first_cell = np.cumsum(lengths * self._widths) - lengths * self._widths
        self._keys = np.repeat(np.arange(len(arrays["lengths"]), dtype=np.int64) << 32, arrays["lengths"])
        self._keys |= arrays["keys"]
        self._large_cells = np.flatnonzero(arrays["counts"] == _LARGE)
        self._pairs = _pairs(self.sets, vocabulary)

    def match(self, stream: Stream, candidates: Candidates) -> Matches:
        wanted = candidates.typed.astype(np.int64) << 32 | candidates.meant
        nearest = np.searchsorted(self._pairs[0], wanted)
        rows = np.flatnonzero((self._pairs[0, nearest] == wanted) & (candidates.width == 1))
        _, sets, typed, meant = self._pairs[:, nearest[rows]]
        units = self._units.encode(stream.types, stream.forms, self._sizes)
        around = surroundings(stream.tokens, units, candidates.start[rows], self._diameters)
        tables = sets * len(self.windows) + np.arange(len(self.windows))[:, None]
        keys = tables << 32 | np.array([window.keys(window.units(around)) for window in self.windows])
        entries = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)  # [windows, matches]
        found = self._keys[entries] == keys
        cells = self._first_cell[sets] + (entries - self._first_key[sets]) * self._widths[sets]
        return Matches(rows, sets, typed, meant, found, cells * found, around)

    def base_log_odds(self, matches: Matches) -> Floats:
        """How much commoner the replacement is than the typed word."""
        totals, first = self._arrays["totals"], self._first_word[matches.sets]
        log_odds: Floats = np.log(totals[first + matches.meant] / totals[first + matches.typed])
        return log_odds

    def shifts(self, matches: Matches) -> Floats:
        """[windows, matches]: what each environment adds to the log odds of the replacement."""
        weights = self._arrays["weights"]
        steps = weights[matches.cells + matches.meant].astype(np.float32) - weights[matches.cells + matches.typed]
        shifts: Floats = steps * matches.found * WEIGHT_STEP
        return shifts

    def counts(self, matches: Matches) -> Ints:
        """[windows, matches, places in the set]; 0 where there is no such environment or word."""
        widths = self._widths[matches.sets]
        places = np.arange(widths.max(initial=1))
        is_there = matches.found[..., None] & (places < widths[:, None])
        cells = (matches.cells[..., None] + places) * is_there
        counts: Ints = self._arrays["counts"][cells].astype(np.int64) * is_there
        is_large = counts == _LARGE
        counts[is_large] = self._arrays["large_counts"][np.searchsorted(self._large_cells, cells[is_large])]
        return counts

    def describe(self, matches: Matches, window: int, match: int) -> Counts:
        """One matched environment, its commonest word first."""
        shape = self.windows[window]
        units = shape.units(matches.surroundings)[:, match].tolist()
        before, after = self._names(units[: shape.before], "<start>"), self._names(units[shape.before :], "<end>")
        counted = zip(self.sets[matches.sets[match]], self.counts(matches)[window, match].tolist(), strict=False)
        return Counts(" ".join([*before, "_", *after]), tuple(sorted(counted, key=lambda item: -item[1])))

    def _names(self, units: Sequence[int], edge: str) -> list[str]:
        edges = [edge] * (BOUNDARY in units)
        names = [self._units.names[unit] for unit in units if unit != BOUNDARY]
        return edges + names if units and units[0] == BOUNDARY else names + edges


def _pairs(sets: Sequence[Sequence[str]], vocabulary: Vocabulary) -> Ints:
    """Four rows: the sorted keys of pairs of words, the first set that has each pair, and the two places in it."""
    pairs = {np.iinfo(np.int64).max: (0, 0, 0)}
    for number, words in enumerate(sets):
        known = [(place, vocabulary.numbers[word]) for place, word in enumerate(words) if word in vocabulary.numbers]
        for (typed_place, typed), (meant_place, meant) in permutations(known, 2):
            pairs.setdefault(typed << 32 | meant, (number, typed_place, meant_place))
    return np.array([(key, *pairs[key]) for key in sorted(pairs)], np.int64).T.copy()
