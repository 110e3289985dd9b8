"""The rule that an English slip breaks, in a line for the writer."""

from collections.abc import Callable

from eigenword.languages.en.forms import IRREGULAR_PARTICIPLES, verb_forms
from eigenword.languages.en.words import DETERMINERS, MODALS, PARTICLES, PREPOSITIONS
from eigenword.languages.patterns import EditInPlace

_HAVE = frozenset("has have had having hasn't haven't hadn't i've we've you've they've".split())
_BE = frozenset("be is are was were been being am".split())
_DO = frozenset("do does did don't doesn't didn't".split())
_DEMONSTRATIVES = frozenset("this that these those".split())
_SINGULAR_BEFORE = frozenset("a an each every another one this".split())
_PLURAL_BEFORE = frozenset("these those many several few both various two three four".split())
_RARE_PLURAL = 0.01
"""A noun whose plural is this much rarer than itself has none, but in slips. The same goes for its forms as a verb."""
_WELL_ATTESTED = 500
_CLASSES = {
    "An article": frozenset(("a", "an", "the")),
    "A preposition": PREPOSITIONS - {"to"},
    "A verb": _BE | _HAVE | _DO | MODALS,
    "A pronoun": frozenset("it you we they".split()),
}


def rule_of(change: EditInPlace, count: Callable[[str], int]) -> str:
    """Empty where there is nothing closer to say than the slip's own line."""
    match change.slip:
        case "number":
            return _of_number(change, count)
        case "inflection" | "verb_form":
            return _of_form(change)
        case "missing":
            what = next((name for name, words in _CLASSES.items() if change.meant in words), "")
            return what and what + " seems to be missing {side} “{typed}”."
        case "extra":
            for name, words in ("determiner", DETERMINERS), ("modal verb", MODALS):
                if change.typed in words and not words.isdisjoint((change.before, change.after)):
                    return f"“{{typed}}” has a word too many: one {name} cannot follow another."
        case "joined" if change.meant.rpartition(" ")[2] in PARTICLES:
            return "The verb is two words, and its noun is one."
        case "apostrophe" if change.meant in ("its", "whose", "theirs", "yours", "hers", "ours"):
            return "A possessive pronoun takes no apostrophe."
    return ""


def _of_number(change: EditInPlace, count: Callable[[str], int]) -> str:
    typed, meant = change.typed, change.meant
    uses = count(meant)
    is_rare = max(count(typed), sum(map(count, verb_forms(meant))) / 10) < _RARE_PLURAL * uses
    if typed.startswith(meant[:-1]) and typed.endswith("s") and uses >= _WELL_ATTESTED and is_rare:
        return "“{meant}” has no plural."
    if typed in _DEMONSTRATIVES:
        return "“{typed}” does not agree with its noun: “this” and “that” are singular, “these” and “those” plural."
    if change.before in MODALS | _DO and len(meant) < len(typed):
        return "After “{before}”, a verb takes no ending."
    if change.before in (_SINGULAR_BEFORE if len(meant) < len(typed) else _PLURAL_BEFORE) - {"this", "one"}:
        return f"After “{{before}}”, a noun is {'singular' if len(meant) < len(typed) else 'plural'}."
    return ""


def _of_form(change: EditInPlace) -> str:
    before, typed, meant = change.before, change.typed, change.meant
    if meant.endswith("ly") != typed.endswith("ly"):
        wanted = "an adverb, with -ly" if meant.endswith("ly") else "an adjective, without -ly"
        return f"“{{typed}}” stands where the sentence needs {wanted}."
    if before in _HAVE | _BE and (meant.endswith("ed") or meant in IRREGULAR_PARTICIPLES):
        return "After “{before}”, this verb takes its past participle."
    if before in PREPOSITIONS and meant.endswith("ing"):
        return "After the preposition “{before}”, a verb takes -ing."
    if (
        before in MODALS | _DO | {"to"}
        and not meant.endswith(("ing", "ed", "s"))
        and meant not in IRREGULAR_PARTICIPLES
    ):
        return "After “{before}”, a verb takes its base form."
    return ""
