"""From tokens to what the parser reads: each word's readings, and the other forms that might stand in for it."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, reduce
from operator import or_
from typing import NamedTuple

from eigenword.detectors.parsing import rules
from eigenword.detectors.parsing.automaton import Automaton, Label
from eigenword.detectors.protocol import Sentence
from eigenword.detectors.spelling.dictionary import Form
from eigenword.detectors.spelling.speller import Speller
from eigenword.text.morphology import NAME, UNKNOWN, category_of
from eigenword.text.tokens import OPAQUE, fold, is_word

_CACHED_WORDS = 8192
# Weights in the unit of the grammar's, in which an override costs about 3. They were set by hand, with its rules.
_PER_RARITY = 0.7
"""A reading weighs so much for each factor of e by which it is rarer than the word's commonest."""
_RAREST_READING = 6.0
"""There is a limit, since other genres use other readings."""
_RAREST_OF_CATEGORY = 5.0
_ALIKE = 1.0
"""The readings of one category are told apart too roughly for less than this to mean anything."""
_RARE_FORM = 2.0
"""A form that stands in may be rarer than the typed one by this log ratio before it weighs more."""
_PER_RARITY_OF_FORM = 0.4
_UNSEEN_FORM = 1.0
_GUESS = 1.5
"""For reading as an unknown word what could be a plain compound."""
_ODD_NAME = 2.5
"""For reading a word of the dictionary as a name with other features than its own."""
_DIGITS = re.compile(r"\d[\d.,:]*")


class Leaf(NamedTuple):
    label: Label
    weight: float
    meant: str = ""
    """The form that has the label, if the typed one has not."""


class Unit(NamedTuple):
    """Tokens that the parser takes as one word: several where hyphens join them, or a full stop belongs to one."""

    start: int
    end: int
    word: str
    """The folded token from which the unit has its grammar, which is the last but for a full stop."""
    leaves: tuple[Leaf, ...]
    categories: frozenset[str]
    is_plain: bool
    """Whether it is one ordinary word, which a rule may replace."""
    idioms: tuple[int, ...] = ()
    """The tokens at which the idioms that begin here end."""


class Leaves:
    def __init__(self, automaton: Automaton, speller: Speller) -> None:
        self._automaton, self._grammar, self._speller = automaton, automaton.grammar, speller
        self._of_token = lru_cache(_CACHED_WORDS)(self._read_token)
        self._of_tag = cache(lambda tag: self._grammar.mask_of(tag.split()[1:]))
        daughters = (symbol for rule in self._grammar.rules for symbol in rule.daughters if symbol.category == NAME)
        self._of_names = reduce(or_, (symbol.shared for symbol in daughters), 0)

    def units(self, sentence: Sentence) -> list[Unit]:
        """With one unit of no tokens at each end."""
        words = [fold(token) for token in sentence]
        units, opens = [Unit(0, 0, "", *self._only(rules.START), False)], True
        for start, end in _unit_spans(words):
            last = end - 1 - (end - start > 1 and words[end - 1] in ".-")
            if last < end - 1:
                is_number = words[last].isdecimal()
                category = rules.PREFIX if words[end - 1] == "-" else rules.ORDINAL if is_number else rules.ABBREVIATION
                units.append(
                    Unit(start, end, words[last], *self._only(category, *self._abbreviated(words[last])), False)
                )
            else:
                leaves, categories = self._of_token(sentence[last], opens and start == last)
                is_plain = start == last and is_word(words[last]) and (opens or sentence[last].islower())
                idioms = tuple(self._speller.idiom_ends(words, start))
                categories = categories | {rules.IDIOM} if idioms else categories
                units.append(Unit(start, end, words[last], leaves, categories, is_plain, idioms))
            opens = words[last] == ":" or (opens and not words[last][0].isalnum()) or words[last] == '"'
        return [*units, Unit(len(words), len(words), "", *self._only(rules.END), False)]

    def mask(self, form: Form) -> int:
        """The features of a form: those of its tag, and those that the grammar gives its lemma."""
        grammar, category, mask = self._grammar, category_of(form.tag), self._of_tag(form.tag)
        if features := grammar.class_features.get(category):
            values = grammar.classes.get((category, self._speller.dictionary.lemma(form.entry)), 0)
            for feature in grammar.features.values():
                if feature & features and not feature & values:
                    values |= feature & -feature
            return grammar.narrowed(values, mask)
        return mask

    def _abbreviated(self, word: str) -> list[str]:
        return [form.tag for form in self._speller.dictionary.readings(word) if " " not in form.tag]

    def _only(self, *categories: str) -> tuple[tuple[Leaf, ...], frozenset[str]]:
        return tuple(self._plain(category, 0) for category in categories), frozenset(categories)

    def _plain(self, category: str, weight: float) -> Leaf:
        return Leaf(self._automaton.label(category, rules.ANY, None, False), weight)

    def _read_token(self, token: str, opens: bool) -> tuple[tuple[Leaf, ...], frozenset[str]]:
        word = fold(token)
        leaves = [self._plain(category, 0) for category in (rules.WORD, *sorted(self._grammar.listed.get(word, ())))]
        if _DIGITS.fullmatch(word):
            leaves.append(self._plain(rules.DIGITS, 0))
        elif not (word[0].isalnum() or word[-1].isalnum() or word[0] == OPAQUE):
            leaves.append(self._plain(rules.PUNCTUATION, 0))
        else:
            leaves += self._of_word(token, word, opens)
        least: dict[tuple[Label, str], Leaf] = {}
        for leaf in sorted(leaves, key=lambda leaf: leaf.weight):
            least.setdefault((leaf.label, leaf.meant), leaf)
        return tuple(least.values()), frozenset(label.category for label, _ in least)

    def _of_word(self, token: str, word: str, opens: bool) -> Iterator[Leaf]:
        readings = self._speller.dictionary.readings(word)
        forms: Sequence[Form] = [form for form in readings if category_of(form.tag) not in (NAME, UNKNOWN)]
        as_name = sum(form.uses for form in readings if category_of(form.tag) == NAME)
        is_capitalised, start = token[:1].isupper() or not is_word(word), ""
        if is_capitalised and (len(forms) < len(readings) or not forms or not opens):
            yield from self._names(readings, _rarity(sum(form.uses for form in forms), as_name) if opens else 0)
        if not forms and (compound := self._speller.compounds.analyse(word)):
            forms, start = compound.heads, compound.modifier
            if not compound.is_plain or len(forms[0].word) < len(start) / 2:
                yield self._plain(UNKNOWN, _GUESS if compound.is_plain else 0)
        elif not forms and (not is_capitalised or (opens and not as_name)):
            yield self._plain(UNKNOWN, 0)
        for form, weight in _weighed(forms):
            mask, category = self.mask(form), category_of(form.tag)
            yield Leaf(self._automaton.label(category, mask, None, False), weight)
            if token.islower() or (opens and token.istitle()):
                yield from self._stand_ins(form, mask, weight, start)

    def _names(self, readings: Sequence[Form], weight: float) -> Iterator[Leaf]:
        """A name may have any features, but sooner has the word's own, of those that the grammar asks a name for."""
        yield self._plain(NAME, weight + _ODD_NAME * bool(readings))
        for form in readings:
            yield Leaf(self._automaton.label(NAME, self._of_tag(form.tag) | ~self._of_names, None, False), weight)

    def _stand_ins(self, typed: Form, mask: int, weight: float, start: str) -> Iterator[Leaf]:
        """The word's forms that differ from it in one feature that may be overridden."""
        category = category_of(typed.tag)
        for form in self._speller.dictionary.forms(typed.entry):
            if form.word == typed.word or category_of(form.tag) != category:
                continue
            other = self.mask(form)
            feature, *more = self._grammar.clashes(mask & other) or (0,)
            if not more and (cost := self._grammar.overrides.get((mask & feature, other & feature))) is not None:
                if not self._speller.dictionary.vouches_for(start + form.word):
                    continue
                # How a word's uses divide among its readings is an estimate, so none is taken to be all that rare.
                uses = max(form.uses, self._speller.dictionary.uses(form.word) / 4)
                rarity = _PER_RARITY_OF_FORM * max(0, math.log((typed.uses + 1) / (uses + 1)) - _RARE_FORM)
                rarity += _UNSEEN_FORM * (typed.uses > 0 and not uses)
                # A rare reading is no obstacle if the form that was meant is common.
                reading = min(weight, _rarity(self._speller.dictionary.uses(typed.word), uses))
                label = self._automaton.label(category, other, (feature, cost), True)
                yield Leaf(label, reading + rarity + 0.01 / (1 + form.uses), start + form.word)


def _rarity(commonest: float, uses: float) -> float:
    return max(0, min(_PER_RARITY * math.log((commonest + 1) / (uses + 1)), _RAREST_READING))


def _weighed(forms: Sequence[Form]) -> Iterator[tuple[Form, float]]:
    of_category: dict[str, float] = {}
    for form in forms:
        of_category[category_of(form.tag)] = of_category.get(category_of(form.tag), 0) + form.uses
    for form in forms:
        uses = of_category[category_of(form.tag)]
        rarity = _rarity(max(of_category.values()), uses)
        best = max(other.uses for other in forms if category_of(other.tag) == category_of(form.tag))
        yield form, rarity + min(max(0, _rarity(best, form.uses) - _ALIKE), _RAREST_OF_CATEGORY)


def _unit_spans(words: Sequence[str]) -> Iterator[tuple[int, int]]:
    start = 0
    while start < len(words):
        end = start + 1
        if words[start][-1].isalnum() or words[start] == OPAQUE:
            while (
                end + 1 < len(words) and words[end] == "-" and len(words[end + 1]) > 2 and words[end + 1][0].isalnum()
            ):
                end += 2
            is_inner_stop = words[end : end + 1] == ["."] and any(
                word[0].isalnum() for word in words[end + 1 : end + 3]
            )
            end += is_inner_stop or words[end : end + 1] == ["-"]
        yield start, end
        start = end
