"""The environments that the judge `weighted` has weights for. Training and checking both call this."""

from collections.abc import Sequence

import numpy as np

from eigenword.arrays import Ints, mix
from eigenword.confusions.vocabulary import UNKNOWN, Vocabulary
from eigenword.text.eigenunits import Eigenunits
from eigenword.text.stream import BOUNDARY

VERSION = 1
WORD, CLASS, UNIT = range(3)
REACH = 3

# Each environment is read with the word in the gap (_) or with that word's class (*).
# Its other places are words (w), induced classes (c), eigenunits (e), or anything (.).
ENVIRONMENTS = (
    "w_",
    "_w",
    "ww_",
    "w_w",
    "_ww",
    "w._",
    "_.w",
    "w.._",
    "ww_w",
    "w_ww",
    "c_",
    "_c",
    "cc_",
    "c_c",
    "_cc",
    "w_c",
    "c_w",
    "ee_ee",
    "w*",
    "*w",
    "cc*",
    "c*c",
    "*cc",
    "cc*c",
    "eee*",
)
_VIEWS = {"w": WORD, "c": CLASS, "e": UNIT}
_GAPS = [max(environment.find("_"), environment.find("*")) for environment in ENVIRONMENTS]
_SEES_CLASS = np.array(["*" in environment for environment in ENVIRONMENTS], np.intp)
_RADIX = 1_000_003
_SCRAMBLE = 0xD6E8FEB86659FD93


def _as_linear_form(number: int) -> tuple[list[int], list[int], int]:
    """An environment's hash is its number and what it sees, as digits: the rows of those, their factors, and the rest.

    A row is counted in [offset from the gap, view], flattened, and those that it lacks have the factor 0.
    """
    offsets = [(place - _GAPS[number], view) for place, view in enumerate(ENVIRONMENTS[number]) if view in _VIEWS]
    rows = [(offset + REACH - (offset > 0)) * len(_VIEWS) + _VIEWS[view] for offset, view in offsets]
    factors = [_SCRAMBLE * _RADIX**power % 2**64 for power in range(len(rows) + 1)]
    lacking = [0] * (_MOST_SEEN - len(rows))
    return rows[::-1] + lacking, factors[:-1] + lacking, (number + 1) * factors[-1] % 2**64


_MOST_SEEN = 4
_ROWS, _FACTORS, _CONSTANTS = (
    np.array(each, np.uint64) for each in zip(*map(_as_linear_form, range(len(ENVIRONMENTS))), strict=True)
)
NEIGHBOURS = np.array(
    [[ENVIRONMENTS.index(each) for each in side] for side in (("w_", "c_", "w*"), ("_w", "_c", "*w"))]
)
"""[side, 3]: the environments that see only the token before the gap, and only the one after it."""


def views_of(
    types: Sequence[str], forms: Sequence[str], vocabulary: Vocabulary, classes: Ints, units: Eigenunits
) -> Ints:
    """Each type as a word, a class and an eigenunit, in three rows. An unknown word is its eigenunit in all three."""
    words, unit = vocabulary.encode(forms), units.encode(types, forms, [len(units.words)])[0]
    fallback = unit.astype(np.int32) + len(vocabulary)
    is_known = words != UNKNOWN
    return np.stack((np.where(is_known, words, fallback), np.where(is_known, classes[words], fallback), unit))


def environment_hashes(views: Ints, tokens: Ints, starts: Ints, ends: Ints) -> Ints:
    """One row for each environment and one column for each gap. Nothing is seen past the edge of a sentence."""
    distances = np.arange(REACH)[:, None]
    sides = tokens.take(np.stack((starts - 1 - distances, ends + distances)), mode="clip")  # [side, distance, gap]
    sides *= np.logical_and.accumulate(sides != BOUNDARY, axis=1)
    seen = views[:, np.concatenate((sides[0, ::-1], sides[1]))]  # [view, offset, gap]
    seen = seen.swapaxes(0, 1).astype(np.uint64, "C").reshape(2 * REACH * len(_VIEWS), len(starts))
    hashes: Ints = np.einsum("epg,ep->eg", seen[_ROWS], _FACTORS) + _CONSTANTS[:, None]
    return hashes


def feature_keys(hashes: Ints, words: Ints, classes: Ints, environments: Ints | slice = slice(None)) -> Ints:
    """A 64-bit key for each environment with a word in its gap. `hashes` has a row for each of `environments`."""
    return mix(hashes, np.stack((words, classes[words]))[_SEES_CLASS[environments]])


def slots_and_tags(keys: Ints, slots: int, tag_bits: int) -> tuple[Ints, Ints]:
    """Where each key lies in a table, and the further bits that tell it from other keys that lie there."""
    slot = ((keys >> np.uint64(32)) * np.uint64(slots)) >> np.uint64(32)
    return slot.view(np.int64), keys.astype(np.uint16) & np.uint16((1 << tag_bits) - 1)
