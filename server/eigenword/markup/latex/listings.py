"""Telling code from prose in an environment whose definition we have not seen."""

import re

from eigenword.markup.code.lexicon import LEXICONS

_LANGUAGES = frozenset(LEXICONS).union(
    """agda bash c++ console coq fortran html idris js json lean matlab prolog py racket scheme sh sml tex text ts
    verilog xml""".split()
)
_NAMED = re.compile(r"[{\[,] ?(?:lang(?:uage)? ?= ?)?([\w+-]++) ?(?=[}\],])")
_ASIDE = re.compile(r""""[^"\n]*+"|(?:(?<!\S)(?:--|//|\#)\s|/\*|(?<!\\)%).*+""")
"""Strings and comments, which may hold any wording."""
_SENTENCE = re.compile(r"(?<!\S)[A-Z][a-z']*+,?(?:\s++[a-z']{2,}+,?){2}|(?<!\S)[a-z]++\s++[a-z]{2,}+[.?!](?!\S)")
_OPENING_SENTENCE = re.compile(r"^[ \t]*+[A-Z][a-z']*+,?\s++[a-z$\\]|(?<!\S)[a-z]{2,}+[.?!][ \t]*+$", re.MULTILINE)
_WORDING = re.compile(r"(?<!\S)(?:[^\W\d_]{2,}+,?\s++){5}")
_TYPESETTING = re.compile(r"\\[A-Za-z]{3}|\\[\\(\[]|\$[^\s$][^$\n]*+\$")
_SIGN_OF_CODE = re.compile(r"=|::|->|<-|\w\(|\w_\w|\w\.\w\w|[;{}]\s*+\Z|\A\s*+(?:[$>(]|\#include|import |return )")


def names_a_language(arguments: str) -> bool:
    """As those of `\\begin{snip}{haskell}` do."""
    return any(name in _LANGUAGES for name in _NAMED.findall(arguments.lower()))


def is_listing(paragraph: str, is_expected: bool) -> bool:
    """Whether one paragraph of an environment is code. Where a language was named, only a sentence says it is not."""
    bare = _ASIDE.sub("", paragraph)
    if "eigenword" in paragraph or _OPENING_SENTENCE.search(bare):  # a comment may turn checking off
        return False
    if is_expected:
        return not (_TYPESETTING.search(bare) and _WORDING.search(bare))
    lines = [line for line in bare.split("\n") if line.strip()]
    if 2 * sum(bool(_SIGN_OF_CODE.search(line)) for line in lines) < max(1, len(lines)):
        return False
    return not (_TYPESETTING.search(bare) or _SENTENCE.search(bare) or _WORDING.search(bare))
