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
    seen = {}
    for side, first in (-1, starts - 1), (1, ends):
        inside = np.ones(len(starts), np.bool_)
        for distance in range(REACH):
            token = tokens.take(first + side * distance, mode="clip") * inside
            seen[side * (distance + 1)] = views[:, token].astype(np.uint64)
            inside &= token != BOUNDARY
    hashes = np.empty((len(ENVIRONMENTS), len(starts)), np.uint64)
    for number, (environment, gap) in enumerate(zip(ENVIRONMENTS, _GAPS, strict=True)):
        packed = np.full(len(starts), number + 1, np.uint64)
        for place, view in enumerate(environment):
            if view in _VIEWS:
                packed *= np.uint64(1_000_003)
                packed += seen[place - gap][_VIEWS[view]]
        hashes[number] = packed
    hashes *= np.uint64(0xD6E8FEB86659FD93)
    return hashes


def feature_keys(hashes: Ints, words: Ints, classes: Ints) -> Ints:
    """A 64-bit key for each environment with a word in its gap."""
    return mix(hashes, np.stack((words, classes[words]))[_SEES_CLASS])


def slots_and_tags(keys: Ints, slots: int, tag_bits: int) -> tuple[Ints, Ints]:
    """Where each key lies in a table, and the further bits that tell it from other keys that lie there."""
    slot = ((keys >> np.uint64(32)) * np.uint64(slots)) >> np.uint64(32)
    return slot.view(np.int64), keys.astype(np.uint16) & np.uint16((1 << tag_bits) - 1)
