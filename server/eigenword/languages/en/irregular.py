"""What learners and children make of irregular words: "teached", "childs", "knifes"."""

import re
from collections.abc import Mapping, Sequence
from functools import cache

from eigenword.languages.en.forms import IRREGULAR_VERBS

_OTHER_VERBS = """bet/bet burst/burst cast/cast cling/clung creep/crept cut/cut fling/flung foresee/foresaw/foreseen
    grind/ground hit/hit hurt/hurt let/let put/put read/read reset/reset resend/resent set/set shed/shed shut/shut
    sting/stung stink/stank/stunk split/split spread/spread upset/upset weep/wept wring/wrung withhold/withheld"""
_PLURALS = """child/children man/men woman/women gentleman/gentlemen policeman/policemen fireman/firemen foot/feet
    tooth/teeth goose/geese mouse/mice louse/lice ox/oxen sheep/sheep deer/deer aircraft/aircraft life/lives wife/wives
    knife/knives half/halves shelf/shelves wolf/wolves thief/thieves loaf/loaves calf/calves self/selves crisis/crises
    analysis/analyses thesis/theses hypothesis/hypotheses criterion/criteria phenomenon/phenomena"""
_COMPARED = """gooder/better goodest/best bestest/best worser/worse worsest/worst littler/smaller farer/farther"""
_DOUBLES_ITS_END = re.compile(r"(?<![aeiou])[aeiou][bdgmnpt]$")


@cache
def regularised() -> Mapping[str, Sequence[str]]:
    """Some of these are other words, such as "seed" and "singed", so a dictionary has the last word."""
    found: dict[str, Sequence[str]] = {}
    for base, *others in (*IRREGULAR_VERBS, *(verb.split("/") for verb in _OTHER_VERBS.split())):
        pasts = [other for other in others if other != base + "ing"]
        for stem, meant in (base, pasts), (pasts[0], pasts):
            if len(stem) > 2 or stem == "go":
                found |= dict.fromkeys(_with_ed(stem), meant)
    for singular, plural in (pair.split("/") for pair in _PLURALS.split()):
        found[singular + ("es" if singular[-1] in "sx" else "s")] = [plural]
        if plural.endswith(("ee" + plural[-1], "eeth", "ice", "eese")):  # "mens" and "childrens" lack an apostrophe
            found[plural + "s"] = [plural]
    return found | {wrong: [right] for wrong, right in (pair.split("/") for pair in _COMPARED.split())}


def _with_ed(stem: str) -> list[str]:
    if stem.endswith("e"):
        return [stem + "d"]
    if re.search("[^aeiou]y$", stem):
        return [stem + "ed", stem[:-1] + "ied"]
    return [stem + stem[-1] + "ed"] if _DOUBLES_ITS_END.search(stem) else [stem + "ed"]
