"""Whether a place in source code is certainly a comment or a docstring, and not part of a string."""

import re
from bisect import bisect_right
from functools import cache, lru_cache
from typing import NamedTuple

from eigenword.markup.blocks import normalised
from eigenword.markup.code.lexicon import LEXICONS
from eigenword.markup.code.lisp import KNOWN_DEFINERS, OWN_DEFINER
from eigenword.markup.code.literals import LITERALS
from eigenword.markup.fixes.splices import Splice
from eigenword.markup.fixes.verdict import FixVerdict, Risk
from eigenword.markup.passage import Passage

_LISPS = ("clojure", "emacs-lisp", "lisp")
_HEAD = re.compile(r"\(([^\s()]++)")
_LONGEST_HEAD = 2000
_QUOTES = "'\"`"


class _Lexeme(NamedTuple):
    start: int
    end: int
    kind: str | None
    """It is "comment", "long" for a string that may be a docstring, or anything else."""


def judge_code(source: str, passage: Passage, splices: list[Splice]) -> FixVerdict:
    syntax, position = passage.syntax, splices[0].start
    if syntax not in LEXICONS or syntax == "python":  # whose strings the scanner follows exactly
        return FixVerdict(Risk.NONE)
    assert passage.block
    first = 0
    if passage.block.syntax != syntax:  # within a component
        first = source.find(">", max(source.rfind(tag, 0, position) for tag in ("<script", "<style"))) + 1
    risk = Risk.NONE
    for lexemes in _lexemes(source[first:], syntax):
        index = bisect_right(lexemes, passage.start - first, key=lambda lexeme: lexeme.start) - 1
        lexeme = lexemes[index] if index >= 0 else None
        # A passage may run over several line comments, of which the first speaks for all.
        if not lexeme or lexeme.end < passage.start - first:
            risk = max(risk, Risk.UNSAFE)
        elif lexeme.kind == "long" and _has_docstrings(syntax):
            risk = max(risk, Risk.NONE if _is_documented(source, lexeme.start, syntax) else Risk.UNSAFE)
        elif lexeme.kind != "comment":
            risk = max(risk, _risk_in_string(source, first + lexeme.start, splices))
    return FixVerdict(risk, is_local=False)


def _has_docstrings(syntax: str) -> bool:
    return syntax in _LISPS or bool(LEXICONS[syntax].docstring_after)


def _is_documented(source: str, start: int, syntax: str) -> bool:
    """In a macro that we do not know, a string that looks like a docstring may be a value."""
    if syntax not in _LISPS:
        return True
    heads = reversed(_HEAD.findall(source, max(0, start - _LONGEST_HEAD), start))
    return next((head for head in heads if head in KNOWN_DEFINERS or OWN_DEFINER.match(head)), "") in KNOWN_DEFINERS


def _risk_in_string(source: str, start: int, splices: list[Splice]) -> Risk:
    """A quote that comes or goes may end the string, or one that the string holds."""
    for splice in splices:
        for quote in _QUOTES:
            is_changed = splice.text.count(quote) != source.count(quote, splice.start, splice.end)
            if is_changed and source.find(quote, start, splice.start) >= 0:
                return Risk.DAMAGE
    return Risk.UNSAFE


@lru_cache(maxsize=1)
def _lexemes(source: str, syntax: str) -> list[list[_Lexeme]]:
    """The comments and strings of a whole file, in each dialect."""
    plain = normalised(source).replace("\ufeff", " ")
    return [[_Lexeme(*each.span(), each.lastgroup) for each in lexer.finditer(plain)] for lexer in _lexers(syntax)]


@cache
def _lexers(syntax: str) -> list[re.Pattern[str]]:
    lexicon = LEXICONS[syntax]

    def spans(pairs: tuple[tuple[str, str], ...]) -> list[str]:
        return [rf"(?:{opener})(?s:.*?)(?:{closer}|\Z)" for opener, closer in pairs]

    comments = "|".join([*spans(lexicon.block_comments), f"(?:{lexicon.line_comment}).*+"])
    long_strings = "|".join(spans(lexicon.long_strings)) or "(?!)"
    usual = [f"(?P<comment>{comments})", f"(?P<long>{long_strings})", *lexicon.skipped]
    return [
        re.compile("|".join([*(f"(?smx:{pattern})" for pattern in dialect), *usual]))
        for dialect in LITERALS.get(syntax, ((),))
    ]
