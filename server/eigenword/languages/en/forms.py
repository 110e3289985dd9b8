"""The forms of an English word: its numbers, inflections and variant spellings."""

import re
from collections.abc import Iterable

from eigenword.languages.en.words import AGREEING_VERBS

_IRREGULAR_NUMBERS = [
    pair.split("/")
    for pair in """is/are am/is am/are was/were has/have isn't/aren't wasn't/weren't hasn't/haven't doesn't/don't
    this/these that/those man/men woman/women child/children foot/feet tooth/teeth life/lives half/halves
    criterion/criteria phenomenon/phenomena analysis/analyses hypothesis/hypotheses""".split()
]
_NO_PLURAL_IN_S = frozenset(
    "it you her our their your the a i hi ha wa new doe thi as be me he we to sometime beside".split()
)
_TAKES_IS = frozenset("let that what who there here she how where when why one other your her our their".split())
"""With these, 's is a verb or a pronoun, or else no possessive at all."""
_IRREGULAR_VERBS = """arise/arose/arisen awake/awoke/awoken be/been/being bear/bore/borne beat/beaten become/became
    begin/began/begun bend/bent bind/bound bite/bit/bitten bleed/bled blow/blew/blown break/broke/broken breed/bred
    bring/brought build/built buy/bought catch/caught choose/chose/chosen come/came deal/dealt dig/dug do/did/done/doing
    draw/drew/drawn drink/drank/drunk drive/drove/driven eat/ate/eaten fall/fell/fallen feed/fed feel/felt fight/fought
    find/found flee/fled fly/flew/flown forbid/forbade/forbidden forget/forgot/forgotten forgive/forgave/forgiven
    freeze/froze/frozen get/got give/gave/given go/went/gone/going grow/grew/grown hang/hung hear/heard hide/hid/hidden
    hold/held keep/kept know/knew/known lay/laid lead/led leave/left lend/lent lose/lost make/made mean/meant meet/met
    mislead/misled mistake/mistook/mistaken overcome/overcame override/overrode/overridden
    overwrite/overwrote/overwritten pay/paid rebuild/rebuilt rerun/reran rewrite/rewrote/rewritten ride/rode/ridden
    ring/rang/rung rise/rose/risen run/ran say/said see/saw/seen/seeing seek/sought sell/sold send/sent
    shake/shook/shaken shoot/shot show/showed/shown shrink/shrank/shrunk sing/sang/sung sink/sank/sunk sit/sat
    sleep/slept slide/slid speak/spoke/spoken spend/spent spin/spun spring/sprang/sprung stand/stood steal/stole/stolen
    stick/stuck strike/struck swear/swore/sworn sweep/swept swim/swam/swum swing/swung take/took/taken teach/taught
    tear/tore/torn tell/told think/thought throw/threw/thrown undergo/underwent/undergone understand/understood
    undertake/undertook/undertaken undo/undid/undone wake/woke/woken wear/wore/worn win/won withdraw/withdrew/withdrawn
    write/wrote/written"""
_SPELLINGS = [
    (re.compile(pattern), other)
    for pattern, other in (
        (r"(?<=...)our|(?<=od)our", "or"),
        (r"(?<=..[iy])s(?=e|ing|a[tb])", "z"),
        (r"(?<=..[tb])re(?=s?$)", "er"),
        (r"(?<=(?:lic|def|off|ret))ence", "ense"),
        (r"(?<=practi)s", "c"),
        (r"(?<=..[aeiu])ll(?=ed|ing|er|or|ment|ful|s?$)", "l"),
        (r"(?<=..)ogue", "og"),
        (r"(?<=focu|.bia)ss(?=ed|es|ing)", "s"),
        (r"(?<=nefi|arge)tt(?=ed|ing)", "t"),
        (r"(?<=..)[ao]e(?=[a-z]{3})", "e"),
        (r"(?<=ward)s$", ""),
        (r"(?<=gram)me", ""),
        (r"(?<=[gkvz])e(?=ment|ing|able)", ""),
        (r"(?<=..[lmnp])l?t$", "ed"),
        (r"(?<=[lmn])l(?=ed$)", ""),
        (r"^en(?=qui)", "in"),
        (r"(?<=mo)u(?=l)", ""),
    )
]
_VARIANTS = {
    frozenset(pair.split("/"))
    for pair in """gray/grey disk/disc check/cheque checks/cheques disks/discs tire/tyre tires/tyres curb/kerb
    story/storey stories/storeys draft/draught plow/plough mom/mum while/whilst among/amongst amid/amidst
    skeptic/sceptic skeptical/sceptical artifact/artefact artifacts/artefacts math/maths got/gotten ok/okay
    adviser/advisor advisers/advisors adapter/adaptor adapters/adaptors though/tho through/thru yea/yeah who/whom
    further/farther furthest/farthest till/til until/till round/around blond/blonde anyway/anyways cozy/cosy
    indexes/indices ax/axe whiskey/whisky aluminum/aluminium specialty/speciality sulfur/sulphur ton/tonne
    tons/tonnes dependent/dependant proved/proven someone/somebody anyone/anybody
    dialog/dialogue alternate/alternative alternately/alternatively orientated/oriented descendant/descendent
    descendants/descendents parametrized/parameterized parametrize/parameterize fit/fitted
    matrixes/matrices vertexes/vertices appendixes/appendices
    middleware/middlewares sneaked/snuck dived/dove hanged/hung""".split()
} | {frozenset(("any more", "anymore")), frozenset(("can not", "cannot"))}
IRREGULAR_VERBS = tuple(tuple(forms.split("/")) for forms in _IRREGULAR_VERBS.split())
IRREGULAR_PARTICIPLES = frozenset(forms[min(2, len(forms) - 1)] for forms in IRREGULAR_VERBS)
PARTICIPLES = {
    forms[1]: forms[2] if len(forms) > 2 else forms[0]
    for forms in IRREGULAR_VERBS
    if forms[0] != "be" and (len(forms) > 2 or forms[0].endswith(("come", "run")))
}
"""For each past tense that is not its verb's participle too, the participle."""


def other_numbers(word: str) -> Iterable[str]:
    yield from (plural for singular, plural in _IRREGULAR_NUMBERS if singular == word)
    if "'" in word or word in _NO_PLURAL_IN_S or len(word) < 2:
        return
    if re.search("[^aeiou]y$", word):
        yield word[:-1] + "ies"
    if word.endswith(("s", "x", "z", "ch", "sh", "o")):
        yield word + "es"
    if not word.endswith("s") and word != "do":
        yield word + "s"


def inflections(word: str) -> Iterable[str]:
    if len(word) < 3 or "'" in word:
        return
    if len(word) > 4:
        yield from (word[:-1] + "y" if word.endswith("le") else word + "ly", word + "er")
    yield from verb_forms(word)


def verb_forms(word: str) -> Iterable[str]:
    if len(word) < 3 or "'" in word:
        return
    if word.endswith("e"):
        yield from (word + "d", word[:-1] + "ing")
    elif re.search("[^aeiou]y$", word):
        yield from (word[:-1] + "ied", word + "ing")
    else:
        yield from (stem + ending for stem in (word, word + word[-1]) for ending in ("ed", "ing"))


def possessive(word: str) -> str | None:
    is_noun_like = len(word) > 2 and word.isalpha() and word not in _TAKES_IS and not word.endswith("s")
    return word + "'s" if is_noun_like else None


def are_variants(one: str, other: str) -> bool:
    if frozenset((one, other)) in _VARIANTS:
        return True
    return one[1:3] == other[1:3] and any(
        pattern.sub(form, one) == other or pattern.sub(form, other) == one for pattern, form in _SPELLINGS
    )


def is_verb_for_one(word: str, other: str) -> bool:
    """Whether, of two forms of a verb that differ in number, `word` is the one for a single subject."""
    return ((word, other) in AGREEING_VERBS or len(word) > len(other)) and (other, word) not in AGREEING_VERBS
