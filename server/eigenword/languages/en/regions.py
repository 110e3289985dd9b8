"""British and American spelling. Each side keeps whatever its own dictionaries allow, such as the Oxford -ize."""

import re
from itertools import product

from eigenword.languages.en import English
from eigenword.languages.regions import RegionalSpelling


def _pairs(stems: str, british: str, american: str, endings: str = "") -> list[tuple[str, str]]:
    """Each stem with the two spellings, alone and before each ending. Those that are no words do no harm."""
    return [
        (stem + british + ending, stem + american + ending)
        for stem, ending in product(stems.split(), ("", *endings.split()))
    ]


def _words(pairs: str, endings: str = "s") -> list[tuple[str, str]]:
    split = (pair.split("/") for pair in pairs.split())
    return [(british + end, american + end) for (british, american), end in product(split, ("", *endings.split()))]


_OUR = """arb ard arm behavi misbehavi cand clam col discol recol multicol watercol demean misdemean endeav fav disfav
unfav ferv flav harb hon dishon hum lab neighb od parl ranc rig rum sav savi splend tum val vap vig"""
_RE = "cent epicent theat fib lit millilit calib somb spect lust meag sab kilomet centimet millimet nanomet"
_DOUBLE_L = "travel label unlabel model remodel signal level fuel channel counsel marvel total dial tunnel equal rival"
_EACH_HAS_ITS_OWN = [
    *_pairs(_OUR, "our", "or", "s ed ing ful able ably ite ites less er ers hood hoods ly y"),
    *_pairs(_RE, "re", "er", "s"),
    *_pairs("defen offen preten", "ce", "se", "s less"),
    *(pair for end in "ed ing er ers or ors ous".split() for pair in _pairs(_DOUBLE_L, "l" + end, end)),
    *(pair for end in "e ed ing er ers".split() for pair in _pairs("analy paraly cataly", "s" + end, "z" + end)),
    *_words("enrol/enroll fulfil/fulfill", "s ment ments"),
    *_words("sceptic/skeptic plough/plow mould/mold", "s al ism ed ing y"),
    *_words(
        """behavioural/behavioral centred/centered centring/centering manoeuvre/maneuver manoeuvring/maneuvering
        instalment/installment skilful/skillful wilful/willful jewellery/jewelry aluminium/aluminum pyjamas/pajamas
        cosy/cozy paediatric/pediatric anaemia/anemia anaesthesia/anesthesia leukaemia/leukemia diarrhoea/diarrhea
        oestrogen/estrogen"""
    ),
]
_IN_BRITAIN = {american: british for british, american in _EACH_HAS_ITS_OWN + _words("grey/gray catalogue/catalog")}
_IN_AMERICA = dict(
    _EACH_HAS_ITS_OWN
    + _words(
        """metre/meter licence/license practise/practice practised/practiced practising/practicing programme/program
        tyre/tire cheque/check artefact/artifact aeroplane/airplane kerb/curb"""
    )
)
_ISE = re.compile(r"(?<=\w\w\w[^aouw])is(?=(?:e|e[drs]|ers|ing|able|ations?|ational)$)")
_ALWAYS_ISE = re.compile("(?:advert|chast|[enrxm]c|pr[eo]m|dem|surm|desp|pr|v|franch|merchand|parad|expert|treat)is")


class British(English, RegionalSpelling):
    name = "British English"

    def respelt(self, word: str) -> str:
        return _IN_BRITAIN.get(word, word)


class American(English, RegionalSpelling):
    name = "American English"

    def respelt(self, word: str) -> str:
        return _IN_AMERICA.get(word) or (word if _ALWAYS_ISE.search(word) else _ISE.sub("iz", word))


REGIONS = {"GB": British(), "US": American()} | dict.fromkeys(("AU", "IE", "NZ"), British())
