"""Putting into right sentences the slips that a grammar says it can mend."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from eigenword.detectors.parsing.automaton import Automaton
from eigenword.detectors.parsing.leaves import Leaves
from eigenword.detectors.parsing.rules import JOIN, Grammar
from eigenword.detectors.protocol import Sentence
from eigenword.detectors.spelling.speller import Speller
from eigenword.text.morphology import category_of
from eigenword.text.tokens import fold, in_style_of

_FLATTENING = 0.5
"""A sort of slip is drawn as often as this power of the number of places for it, so that the rare sorts are learnt."""
_USUAL_READING = 0.25
"""A reading is taken to be the word's own if it has this share of the uses of the commonest."""


class Spoilt(NamedTuple):
    tokens: Sentence
    original: Sentence


class SlipMaker:
    def __init__(self, grammar: Grammar, speller: Speller) -> None:
        self._grammar, self._speller = grammar, speller
        self._leaves = Leaves(Automaton(grammar), speller)
        self._joins = any(rule.repair == JOIN for rule in grammar.rules)
        self._typed_for: defaultdict[str, set[str]] = defaultdict(set)
        """For each word that an error rule writes out, the words that the rule looks for."""
        for rule in grammar.rules:
            marked = [daughter.category for daughter in rule.daughters if daughter.is_marked]
            if isinstance(rule.repair, str) and rule.repair != JOIN and all(word[0] == "'" for word in marked):
                self._typed_for[rule.repair].add(" ".join(word.strip("'") for word in marked))

    def spoil(self, sentences: Sequence[Sentence], count: int, random: np.random.Generator) -> list[Spoilt]:
        """Up to `count` sentences with one slip each. Some are right all the same, and then no fault is found."""
        slips = {word: list(self._slips(word)) for word in {fold(token) for each in sentences for token in each}}
        of_sort: defaultdict[str, list[tuple[Sentence, int, str]]] = defaultdict(list)
        for sentence in sentences:
            for place, token in enumerate(sentence):
                for sort, typed in slips[fold(token)] if token.islower() or not place else ():
                    of_sort[sort].append((sentence, place, in_style_of(token, typed)))
        total = sum(len(places) ** _FLATTENING for places in of_sort.values())
        spoilt = []
        for _, places in sorted(of_sort.items()):
            for drawn in random.permutation(len(places))[: round(count * len(places) ** _FLATTENING / total)]:
                sentence, place, typed = places[drawn]
                spoilt.append(Spoilt((*sentence[:place], *typed.split(" "), *sentence[place + 1 :]), sentence))
        return spoilt

    def _slips(self, word: str) -> Iterator[tuple[str, str]]:
        """The sort of each, and what is typed."""
        dictionary = self._speller.dictionary
        yield from ((f"{typed} for {word}", typed) for typed in sorted(self._typed_for.get(word, ())))
        readings = dictionary.readings(word)
        least = _USUAL_READING * max((form.uses for form in readings), default=0)
        found = set()
        for meant in (form for form in readings if form.uses >= least):
            category, mask = category_of(meant.tag), self._leaves.mask(meant)
            for typed in dictionary.forms(meant.entry):
                other = self._leaves.mask(typed)
                feature, *more = self._grammar.clashes(mask & other) or (0,)
                is_override = not more and (other & feature, mask & feature) in self._grammar.overrides
                if is_override and typed.word != word and dictionary.vouches_for(typed.word):
                    found.add((f"{category} {other & feature} for {mask & feature}", typed.word))
        yield from sorted(found)
        if self._joins and readings and (compound := self._speller.compounds.analyse(word)) and compound.is_plain:
            yield "split", f"{compound.modifier} {compound.heads[0].word}"
