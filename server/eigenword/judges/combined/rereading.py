"""Reading on past a mend: how much likelier it makes the words around it.

The net's odds ask whether a word fits its neighbours. This asks whether they fit it, which is what shows that a word
is left over, or that a mend only trades one oddness for another.
"""

import numpy as np

from eigenword.arrays import Bools, Floats, Ints
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.vocabulary import NOTHING, UNKNOWN
from eigenword.judges.combined.calibrator import Features
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.net.judge import NetJudge
from eigenword.judges.net.reading import LEFT, RIGHT, NetReading
from eigenword.text.shapes import Shape
from eigenword.text.stream import MARKS, Stream
from eigenword.text.tokens import fold

_REACH = 3
_LOG_SHARE_OF_UNKNOWN = -3.7
"""Of all words outside the vocabulary together, which the net predicts as one."""
_SIDES = ("before", "after")
NAMES = (
    *(f"{side}_{what}" for side in _SIDES for what in ("gain", "further_gain", "lift", "lift_when_mended")),
    "total_gain",
    "worst_lift_when_mended",
)


def rereading_features(
    loaded: LoadedPack, stream: Stream, words: Ints, reading: NetReading, candidates: Candidates
) -> Features:
    """A word's lift is its log probability in its place, less that of the word anywhere."""
    net = loaded.get(NetJudge)
    vocabulary = loaded.cohorts.vocabulary
    mends = _new_words(loaded, candidates)  # [2, candidates]
    shapes = np.where(candidates.width > 0, stream.shapes[stream.tokens[candidates.start]], Shape.LOWER)
    features: dict[str, Floats] = {}
    gains, lifts = [], []
    for side, direction, sign in zip(_SIDES, (RIGHT, LEFT), (-1, 1), strict=True):
        nearest = candidates.end if sign > 0 else candidates.start - 1
        positions = (nearest + sign * np.arange(_REACH)[:, None]).clip(0, len(words) - 1)  # [reach, candidates]
        is_inside: Bools = np.logical_and.accumulate(stream.tokens[positions] >= len(MARKS))
        # A mend of one word or none leaves the first steps idle.
        in_order = mends if sign > 0 else np.where(mends[0] == NOTHING, mends, mends[::-1])
        mended = [net.embed(word, shapes) for word in in_order]
        inputs = np.concatenate((mended, reading.embedded[stream.tokens[positions[:-1]]]))
        last_read = candidates.start - 1 if sign > 0 else candidates.end
        states = net.read_on(reading, direction, last_read, inputs, (mends == NOTHING).sum(axis=0))[1:][is_inside]
        at = positions[is_inside]
        beyond = reading.at(1 - direction, at + sign)
        as_typed, which = net.contexts(reading, at, at + 1)
        as_mended = net.between(states, beyond) if sign > 0 else net.between(beyond, states)
        before, after = np.zeros((2, *positions.shape), np.float32)
        log_shares = np.where(words[at] == UNKNOWN, _LOG_SHARE_OF_UNKNOWN, vocabulary.log_shares[words[at]])
        before[is_inside] = net.fit(as_typed[which], words[at]) - net.normalisers(as_typed)[which] - log_shares
        after[is_inside] = net.fit(as_mended, words[at]) - net.normalisers(as_mended) - log_shares
        features |= {
            f"{side}_gain": after[0] - before[0],
            f"{side}_further_gain": (after - before)[1:].sum(axis=0),
            f"{side}_lift": before[0],
            f"{side}_lift_when_mended": after[0],
        }
        gains.append(after - before)
        lifts.append(after)
    return features | {"total_gain": np.sum(gains, axis=(0, 1)), "worst_lift_when_mended": np.min(lifts, axis=(0, 1))}


def _new_words(loaded: LoadedPack, candidates: Candidates) -> Ints:
    """The one or two words that each edit writes, with `NOTHING` first where it has fewer than two."""
    vocabulary = loaded.cohorts.vocabulary
    words = np.stack((np.full(len(candidates), NOTHING), candidates.meant))
    for column, entry in enumerate(candidates.meant.tolist()):
        given = None if candidates.new is None else candidates.new[column]
        if len(new := vocabulary.words[entry].split(" ") if given is None else given) == 2:
            words[:, column] = vocabulary.encode(map(fold, new))
    return words
