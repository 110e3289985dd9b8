"""How likely each slip is, given the word that was meant: the channel model of a noisy channel.

A Poisson regression on what kind of slip a pair is gives the count to expect of it in the error corpus.
The pair's own count then moves that rate, by as much as the expected count makes it worth.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping

import numpy as np

from eigenword.arrays import Floats
from eigenword.confusions.neighbours import Pair, differing_parts
from eigenword.confusions.slips import Family, Slip
from eigenword.confusions.vocabulary import NOTHING, RESERVED
from eigenword.training.data.errors import MarkedSentence, Mistake
from eigenword.training.newton import fit_glm

_TRUST_IN_KIND = 0.6
"""The shape of the gamma distribution of a pair's rate about its kind's: one sighting counts for a lot."""
_NEWTON_STEPS = 39
_RIDGE = 1.0
_LISTED_SOUND_ALIKE = 2.5e-3
"""The least rate of a listed pair that sounds alike, set so that "their" for "there" is found in a plain sentence."""
_LISTED_OTHER = 2e-4
_LISTED_VERB_FORM = 6e-4
_RARE_WORD = 1e-5
"""A listed word with less than this share of the text is one that many writers have only heard, as in "whet"."""
_RATE_OF_RAREST = 0.02
_MOST_TIMES_COMMONER = 60
"""Beyond this the judges' odds for the rare word are too unsure to be helped."""

_SAID_ALIKE = (Slip.HOMOPHONE, Slip.APOSTROPHE, Slip.POSSESSIVE)


def pair_of(mistake: Mistake, sentence: MarkedSentence) -> Pair:
    """The typed and the meant word as the cohorts name them."""
    is_doubled = not mistake.meant and mistake.start and sentence.tokens[mistake.start - 1].lower() == mistake.typed
    return mistake.typed, RESERVED[NOTHING] if is_doubled else mistake.meant


def count_slips(sentences: Iterable[MarkedSentence]) -> Counter[Pair]:
    sightings = {(pair_of(mistake, s), s.origin) for s in sentences for mistake in s.mistakes}
    return Counter(pair for pair, _ in sightings)


def without_one_sighting(sightings: Floats) -> Floats:
    """What to add to a pair's prior so that it no longer knows of the sighting in hand."""
    change: Floats = np.log((np.maximum(sightings - 1, 0) + _TRUST_IN_KIND) / (sightings + _TRUST_IN_KIND))
    return change


def assumed_priors(slips: Mapping[Pair, Slip], listed: Collection[Pair]) -> Floats:
    rates = ((Slip.LISTED if p in listed else slip).traits.assumed_rate for p, slip in slips.items())
    return np.fromiter(map(math.log, rates), float)


def learn_priors(
    slips: Mapping[Pair, Slip],
    listed: Collection[Pair],
    sightings: Mapping[Pair, int],
    frequencies: Mapping[str, float],
    slip_rate: float,
) -> Floats:
    """Log priors in the order of `slips`, scaled so that text has `slip_rate` slips for each token."""
    features = np.array([_features(p, slip, p in listed, frequencies) for p, slip in slips.items()], np.float32)
    seen = np.array([sightings.get(pair, 0) for pair in slips])
    chances = np.array(
        [frequencies[typed if slip == Slip.DOUBLED else meant] for (typed, meant), slip in slips.items()]
    )
    exposure = chances * seen.sum() / slip_rate
    expected = _fit_poisson(features, seen, exposure)
    rates = expected / exposure * (seen + _TRUST_IN_KIND) / (expected + _TRUST_IN_KIND)
    least = [_least_rate(pair, slip, frequencies) if pair in listed else 0 for pair, slip in slips.items()]
    priors: Floats = np.log(np.clip(rates, least, 0.1))
    return priors


def _least_rate(pair: Pair, slip: Slip, frequencies: Mapping[str, float]) -> float:
    """Someone listed the pair because writers confuse it, if not the writers of this error corpus."""
    is_nearly_alike = slip == Slip.NEAR_SOUND and len(pair[0]) >= 5  # one sound is half of a short word
    rate = _LISTED_SOUND_ALIKE if is_nearly_alike or slip in _SAID_ALIKE else _LISTED_OTHER
    typed, meant = (frequencies[word] for word in pair)
    if slip == Slip.VERB_FORM:
        rate = _LISTED_VERB_FORM
    elif meant < min(_RARE_WORD, typed) and typed < _MOST_TIMES_COMMONER * meant:
        rate = min(_RATE_OF_RAREST, _LISTED_SOUND_ALIKE * math.sqrt(_RARE_WORD / meant))
    return rate * math.sqrt(min(1, typed / meant))


def _features(pair: Pair, slip: Slip, is_listed: bool, frequencies: Mapping[str, float]) -> list[float]:
    typed, meant = pair
    if slip.traits.family in (Family.REPETITION, Family.GAP):
        return [slip == each for each in Slip] + [0.0] * 14
    hit, aimed = differing_parts(typed, meant)
    typed_rarity, meant_rarity = (-math.log(frequencies[word]) / 4 - 2.5 for word in pair)
    is_grammar = slip.traits.family == Family.ENDING
    return [
        *(slip == each for each in Slip),
        is_listed,
        typed_rarity,
        meant_rarity,
        typed_rarity * is_grammar,
        meant_rarity * is_grammar,
        min(len(meant), 9) / 4 - 1,
        len(typed) == 1 and slip != Slip.ARTICLE,
        typed[0] != meant[0],
        typed[-1] != meant[-1] and not is_grammar,
        len(typed) < len(meant) and is_grammar,
        slip == Slip.INFLECTION and len(hit + aimed) > 2,
        len(hit + aimed) == 1 and 2 * (hit + aimed) in typed + " " + meant,
        bool(hit and aimed) and not (hit + aimed).strip("aeiou"),
        len(hit + aimed) > 3 and not is_grammar,
    ]


def _fit_poisson(features: Floats, seen: Floats, exposure: Floats) -> Floats:
    """Expected counts. A few pairs have huge counts, so the variance is taken as gamma-Poisson."""
    base = exposure * seen.sum() / exposure.sum()

    def derivatives(log_factors: Floats) -> tuple[Floats, Floats]:
        expected = base * np.exp(log_factors)
        damping = _TRUST_IN_KIND / (expected + _TRUST_IN_KIND)
        return (seen - expected) * damping, expected * damping

    ridge = np.full(features.shape[1], _RIDGE, float)
    weights = fit_glm(features, derivatives, ridge, most_steps=_NEWTON_STEPS, longest_step=1)
    expected: Floats = base * np.exp(features @ weights)
    return expected
