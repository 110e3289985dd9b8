"""Danish."""

import re
from collections.abc import Iterable, Iterator, Mapping

from eigenword.languages.base import Language
from eigenword.text.morphology import Inflected, Morphology, category_of, tag_of
from eigenword.text.tokens import token_pattern

_LEXICON_CATEGORIES = {"pro": "Name", "adv": "Adv", "int": "Interj", "ono": "Interj"}
_LEXICON_VALUES = {"ube": "indef", "bes": "def", "sin": "sg", "plu": "pl", "kom": "comp"}
_LEXICON_VERBS = {
    "inf:akt": ("inf act",),
    "præ:akt": ("pres act",),
    "dat:akt": ("past act", "declined"),
    "kor:akt": ("part act",),
    "lan:akt": ("prespart",),
    "imp:akt": ("imp",),
    "inf:pas": ("inf pass", "pres pass"),
    "dat:pas": ("past pass",),
}
_TREEBANK_CATEGORIES = {
    "NOUN": "N", "PROPN": "Name", "ADJ": "Adj", "VERB": "V", "AUX": "V", "ADV": "Adv", "INTJ": "Interj",
    "ADP": "Prep", "CCONJ": "Conj", "SCONJ": "Subj", "NUM": "Num", "DET": "Det", "PRON": "Pron",
}  # fmt: skip
_TREEBANK_VALUES = {
    "Definite=Ind": "indef", "Definite=Def": "def", "Gender=Com": "utr", "Gender=Neut": "neu", "Number=Sing": "sg",
    "Number=Plur": "pl", "Case=Gen": "gen", "Degree=Pos": "pos", "Degree=Cmp": "comp", "Degree=Sup": "sup",
    "Voice=Act": "act", "Voice=Pass": "pass", "Mood=Imp": "imp", "VerbForm=Inf": "inf", "Tense=Pres": "pres",
    "Tense=Past": "past",
}  # fmt: skip
_LONGEST_PLAIN_ENDE = len("legende")
_SHORT_SUPERLATIVE = re.compile(r"ig$|som$")


class Danish(Language, Morphology):
    token = token_pattern(ending_of_code=r"['’]?s")  # the genitive
    bare_genitive_after = ("s",)
    keyboard = ("qwertyuiopå", "asdfghjklæø", "zxcvbnm")

    def inflections(self, word: str) -> Iterable[str]:
        """The endings that sound alike: the silent -r of the present, and -ende for -ene."""
        if word.endswith("ende"):
            yield word[:-2] + "e"
        elif word.endswith("re") and len(word) > 3:
            yield word + "r"

    def are_variants(self, one: str, other: str) -> bool:
        """Both "det ny hus" and "det nye hus" are right. Where only one form will do, the parser says so."""
        return {one, other} in ({"ny", "nye"}, {"fri", "frie"})

    def lexicon_tags(self, part_of_speech: str, features: str) -> Iterable[tuple[str, str]]:
        values = [_LEXICON_VALUES.get(value, value) for value in features.split(":") if value]
        if part_of_speech == "sub":
            yield values[2], tag_of("N", *values)
        elif part_of_speech == "adj" and "pos" in values:
            yield "", _positive_adjective(values)
        elif part_of_speech == "ver":
            yield from (("", tag_of("V", *form.split())) for form in _LEXICON_VERBS.get(features, ()))
        elif part_of_speech in _LEXICON_CATEGORIES:
            yield "", tag_of(_LEXICON_CATEGORIES[part_of_speech], *values)

    def treebank_tag(self, part_of_speech: str, features: str) -> str | None:
        values = [_TREEBANK_VALUES[feature] for feature in features.split("|") if feature in _TREEBANK_VALUES]
        category = _TREEBANK_CATEGORIES.get(part_of_speech)
        if "VerbForm=Part" in features:
            is_declined = "def" in values or "pl" in values
            return tag_of("V", "prespart" if "pres" in values else "declined" if is_declined else "part")
        if category in ("N", "Name") and "gen" not in values:
            values.append("nom")
        if category == "Adv" and values:  # an adjective in use as an adverb
            category = "Adj"
        if category is None or "VerbForm=Ger" in features or "PartType=Inf" in features:
            return None
        return tag_of(category, *values) if category in ("N", "Name", "V", "Adj") else category

    def derived_forms(self, listed: Inflected, counts: Mapping[str, int]) -> Inflected:
        lemma = listed[0][0]
        listed = _as_participle(listed) if _is_participle_as_noun(listed, counts) else listed
        forms = list(_with_genitives(listed))
        forms += _weak_forms(lemma, forms)
        if listed[0][1].startswith("Adj") and len({form for form, _ in listed}) > 1:
            for weak in [form for form, tag in listed if tag == tag_of("Adj", "pl", "pos") and form.endswith("e")]:
                superlative = lemma + "st" if _SHORT_SUPERLATIVE.search(lemma) else weak + "st"
                degrees = (weak + "re", "comp"), (superlative, "sup indef"), (superlative + "e", "sup def")
                if len(lemma) <= 7 or lemma.endswith("ig") or any(form in counts for form, _ in degrees):
                    forms += ((form, tag_of("Adj", *values.split())) for form, values in degrees)
            if lemma.endswith("ig"):  # "en utrolig stor bil": as an adverb of degree it takes no -t
                forms.append((lemma, "Grade"))
        return forms


def _is_participle_as_noun(listed: Inflected, counts: Mapping[str, int]) -> bool:
    """The lexicon declines "studerende" as it does "legende", a legend, though it never takes an ending."""
    lemma, tag = listed[0]
    is_declined = any(form in counts for form, _ in listed if form.removesuffix("s") != lemma)
    return category_of(tag) == "N" and lemma.endswith("ende") and len(lemma) > _LONGEST_PLAIN_ENDE and not is_declined


def _as_participle(listed: Inflected) -> Inflected:
    return [(listed[0][0], tag_of("N", "indef", "utr", number)) for number in ("sg", "pl")]


def _weak_forms(lemma: str, forms: Inflected) -> Inflected:
    """One form serves for the plural and the definite, though the lexicon may tag only one. "Blyfri" needs no -e."""
    tags = tag_of("Adj", "pos", "pl"), tag_of("Adj", "pos", "sg", "def")
    weak = {form for form, tag in forms if tag in tags and form.endswith("e") and form != "lille"}
    if weak and lemma.endswith("fri"):
        weak.add(lemma)
    return [(form, tag) for form in sorted(weak) for tag in tags if (form, tag) not in forms]


def _positive_adjective(values: list[str]) -> str:
    if "pl" in values:
        return tag_of("Adj", "pos", "pl")
    return tag_of("Adj", "pos", "sg", "def") if "def" in values else tag_of("Adj", *values)


def _with_genitives(forms: Inflected) -> Iterator[tuple[str, str]]:
    for form, tag in forms:
        category, *values = tag.split()
        if category == "N" and not {"nom", "gen"} & {*values}:
            yield form, tag_of("N", "nom", *values)
            if not form.endswith(("s", "x", "z")):
                yield form + "s", tag_of("N", "gen", *values)
        else:
            yield form, tag
            if form.endswith("e") and ("prespart" in values or "declined" in values or category == "Adj"):
                yield form + "s", "Owner"  # "de ansattes løn"


LANGUAGE = Danish()
