"""Inferring how the words that a lexicon lacks are inflected, from the forms that a corpus and a treebank have."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from eigenword.text.morphology import NAME, Inflected, Morphology, category_of
from eigenword.text.tokens import is_word
from eigenword.training.parts.spelling.settings import SpellingSettings
from eigenword.training.parts.spelling.sources import Paradigm, TagCounts, agree
from eigenword.training.parts.spelling.usage import Usage

_SHORTEST_HEAD = 3
_TELLING_ENDING = 3
"""A pattern whose lemma ends in so many given letters needs little more to be believed."""
# The support for a guess, in forms that it newly explains. These were set by hand.
_LEAST_SUPPORT = 2.0
_USUAL = 1.25
"""From a compound's first part, if that is usual, the last is long and the corpus has the word twice."""
_KNOWN_START = 0.25
_ODD_START = -0.25
_EXPLAINED_ALREADY = 0.3
_TREEBANK_DISAGREES = -0.5


def _is_vague(tag: str) -> bool:
    """A reading with hardly a feature agrees with everything, so it would hide the errors in a word's other uses."""
    return category_of(tag) == NAME or len(tag.split()) == 2


class Induction:
    """Greedy set cover: the guess that explains most forms is taken first, and leaves less for the others."""

    def __init__(
        self,
        entries: Sequence[Inflected],
        usage: Usage,
        tagged: TagCounts,
        modifiers: Collection[str],
        settings: SpellingSettings,
    ) -> None:
        self._counts, self._tagged = usage.lower, tagged
        self._modifiers = {*modifiers, *settings.prefixes}
        self._heads = set(settings.heads)
        self._entries: defaultdict[str, list[Inflected]] = defaultdict(list)
        for forms in entries:
            self._add(forms)

    def inflected(self, patterns: Sequence[Paradigm], language: Morphology) -> list[Inflected]:
        """Words that fit a pattern and compounds of known words, and then compounds of those."""
        found: list[Inflected] = []
        for may_guess in (True, False):
            guesses: dict[tuple[tuple[str, str], ...], float] = {}
            unexplained = set(filter(self._is_unexplained, {*self._counts, *self._tagged.tags}))
            for word in sorted(unexplained):
                fits = self._fits(word, patterns if may_guess else ())
                derived = ((language.derived_forms(forms, self._counts), credit) for forms, credit in fits)
                for forms, credit in (*self._compounds(word), *derived):
                    guesses[tuple(forms)] = max(credit, guesses.get(tuple(forms), credit))
            news = {forms: frozenset(word for word, _ in forms if word in unexplained) for forms in guesses}
            explained: set[frozenset[str]] = set()
            for forms in sorted(guesses, key=lambda forms: (-self._support(forms) - guesses[forms], len(forms), forms)):
                # Nothing tells apart two last parts that explain the same forms, so the word gets both.
                is_twin = guesses[forms] in (_USUAL, _KNOWN_START) and news[forms] in explained
                is_supported = self._support(forms) + guesses[forms] >= _LEAST_SUPPORT
                if is_twin or (is_supported and any(map(self._is_unexplained, news[forms]))):
                    explained.add(news[forms])
                    found.append(forms)
                    self._add(forms)
        return found

    def leftovers(self) -> list[Inflected]:
        """The treebank's readings of words that nothing else explains, each by itself."""
        return [
            [(word, tag)]
            for word, tags in sorted(self._tagged.tags.items())
            for tag in tags
            if is_word(word) and category_of(tag) in {*self._heads, NAME, "Adv", "Interj"}
            if word not in self._entries or not (self._has_category(word, tag) or _is_vague(tag))
        ]

    def _add(self, forms: Inflected) -> None:
        for word in {word for word, _ in forms}:
            self._entries[word].append(forms)

    def _tags(self, word: str) -> Iterator[str]:
        return (tag for forms in self._entries.get(word, ()) for other, tag in forms if other == word)

    def _has_category(self, word: str, tag: str) -> bool:
        return any(category_of(other) == category_of(tag) for other in self._tags(word))

    def _is_unexplained(self, word: str) -> bool:
        open_tags = [tag for tag in self._tagged.tags.get(word, ()) if category_of(tag) in self._heads]
        if not word.isalpha() or not (open_tags or word in self._counts):
            return False
        return self._is_new(word) or not all(self._has_category(word, tag) for tag in open_tags)

    def _is_new(self, word: str) -> bool:
        return all(category_of(forms[0][1]) == NAME for forms in self._entries.get(word, ()))

    def _compounds(self, word: str) -> Iterator[tuple[Inflected, float]]:
        for cut in range(1, len(word) - _SHORTEST_HEAD + 1):
            start = word[:cut]
            for head in self._entries.get(word[cut:], ()):
                if category_of(head[0][1]) in self._heads and (start in self._modifiers or cut >= _SHORTEST_HEAD):
                    is_usual = start in self._modifiers and len(head[0][0]) > _SHORTEST_HEAD
                    credit = _KNOWN_START if start in self._modifiers else _ODD_START
                    credit = _USUAL if is_usual and self._counts[word] > 1 else credit
                    yield [(start + form, tag) for form, tag in head], credit

    def _fits(self, word: str, patterns: Sequence[Paradigm]) -> Iterator[tuple[Inflected, float]]:
        for endings, needed in patterns:
            for stem in {word.removesuffix(ending) for ending, _ in endings if word.endswith(ending)}:
                lemma, tag = stem + endings[0][0], endings[0][1]
                is_telling = len(endings[0][0]) >= _TELLING_ENDING
                is_confirmed = any(
                    agree(tag, seen) and not _is_vague(seen) for seen in self._tagged.tags.get(lemma, ())
                )
                has_needed = all(stem + ending in self._counts for ending in needed)
                is_attested = (lemma in self._counts or is_telling) and has_needed
                if (
                    len(lemma) > 2
                    and len(stem) > 1
                    and (is_attested or is_confirmed)
                    and not self._has_category(lemma, tag)
                ):
                    yield (
                        [(stem + ending, tag) for ending, tag in endings],
                        float(is_telling and self._counts[word] > 1),
                    )

    def _support(self, forms: Inflected) -> float:
        """A form counts if the corpus has it, less if it is explained already, and more if the treebank agrees."""
        support = 0.0
        for word in {word for word, _ in forms}:
            if word in self._counts or word in self._tagged.tags:
                support += 1.0 if self._is_new(word) else _EXPLAINED_ALREADY
                if tags := [tag for tag in self._tagged.tags.get(word, ()) if not self._has_category(word, tag)]:
                    agrees = any(agree(tag, own) for other, own in forms if other == word for tag in tags)
                    support += 1.0 if agrees else _TREEBANK_DISAGREES
        return support
