"""What the scoring rule knows of a language, from the `scoring.toml` beside its shipped pack."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from pathlib import Path

from eigenword.languages.base import Language

Endings = tuple[tuple[str, ...], ...]
"""Pairs of the ending that a word loses and the one that it gains."""


@dataclass(frozen=True)
class ScoringLists:
    """The English file says what each list is for."""

    articles: frozenset[str]
    prepositions: frozenset[str]
    small_words: frozenset[str]
    taste: frozenset[str]
    pronouns_in_s: frozenset[str]
    without_forms: frozenset[str]
    number_pairs: frozenset[frozenset[str]]
    number_endings: Endings
    dialect_endings: Endings
    letters: frozenset[str]
    form_endings: Endings
    doubling_endings: frozenset[str]
    irregular_forms: tuple[tuple[str, ...], ...]

    @classmethod
    def of(cls, folder: Path | None, language: Language) -> ScoringLists:
        """A language without the file gets the checker's own articles and prepositions, and empty lists."""
        lists = {"articles": " ".join(language.articles), "prepositions": " ".join(language.prepositions)}
        if folder and (file := folder / "scoring.toml").exists():
            lists = tomllib.loads(file.read_text(encoding="utf-8"))

        def words(name: str) -> frozenset[str]:
            return frozenset(lists.get(name, "").split())

        def groups(name: str) -> tuple[tuple[str, ...], ...]:
            return tuple(tuple(group.split("/")) for group in lists.get(name, "").split())

        return cls(
            articles=words("articles"),
            prepositions=words("prepositions"),
            small_words=words("small_words") | words("prepositions"),
            taste=words("taste"),
            pronouns_in_s=words("pronouns_in_s"),
            without_forms=words("without_forms"),
            number_pairs=frozenset(map(frozenset, groups("number_pairs"))),
            number_endings=groups("number_endings"),
            dialect_endings=groups("dialect_endings"),
            letters=words("letters"),
            form_endings=groups("form_endings"),
            doubling_endings=words("doubling_endings"),
            irregular_forms=groups("irregular_forms"),
        )


def has_ending(short: str, long: str, endings: Endings) -> bool:
    return any(short.endswith(old) and long == short.removesuffix(old) + new for old, new in endings)
