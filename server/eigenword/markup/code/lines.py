"""Telling a line of code from a line of prose, where no markup says which it is."""

import re
from functools import cache

_LONGEST = 200
_PRAGMA = r"""
      ! | -\*- | \#\#\#autoload | \#\s?(?:include|define|if|endif)
    | noqa | type: | pylint: | pragma | eslint | @ts- | prettier- | NOLINT | nolint | go: | SPDX- | shellcheck | vim?:
"""
_STATEMENT = r"""
      [$\w.\[\]*>-]++(?:[ ][\w.*]++){0,2}[ ]?(?:[-+*/|&:]?=)[^=]    # an assignment
    | [\w.:>-]++\(.*[(),;]\Z | \(\w++-.*\)\Z                        # a call
    | (?:if|for|while|switch)[ ]?\(.*[=<>!&] | (?:def|class|fn|func)[ ]\w++[(:]
    | (?:export[ ])?(?:let|const|var)[ ]\w++(?::|[ ]=) | throw[ ]\S++;\Z | .*(?:&&|\|\|)\Z
    | import[ ][\w.]++\Z | from[ ]\S++[ ]import[ ] | return[ ]\S*[^.]\Z
    | (?:if|elif|for|while|with)[ ].*[\w\]][(\[._]\w.*:\Z
    | .*\{\Z | .*\w\(.*;\Z | [})\]][;,]?\Z
"""
_PLAINLY = r"""
      [\w.\#@*&:\[][^{}]*+\{(?:[ ]?[\w-]++:[ ]?[^{};]++;?)++[ ]?\}?\Z   # a rule of CSS
    | [\w.\#@*&:\[}][^{}]*[ )]\{\Z | \}[)\]]?;?\Z
    | [a-z]++(?:-[a-z]++)++:[ ][^;]++;\Z | [a-z]++:[ ][^;]*[\d\#][^;]*+;\Z
    | [\w.:>-]++\(.*\);\Z | [$\w.\[\]*>-]++(?:[ ][\w.*]++){0,2}[ ][-+*/|&:]?=[ ].*;\Z
"""
_INLINE_MARKUP = re.compile(r"[`<\\]|\$.*\$")
_STRING = re.compile(r""""[^"]*+"|(?<!\w)'[^']*+'""")
_RUN_OF_WORDS = re.compile(r"(?: [a-z]++,?){5} ")


def looks_like_code(line: str) -> bool:
    """For a line that may well be code, since it is indented or stands in a comment."""
    line = line[:_LONGEST]
    return bool(_compiled(_PRAGMA).match(line) or (_compiled(_STATEMENT).match(line) and not _has_wording(line)))


def is_plainly_code(line: str) -> bool:
    """For a line that stands where prose does."""
    if not line.endswith(("{", "}", ";")) or len(line) > _LONGEST or _INLINE_MARKUP.search(line):
        return False
    return bool(_compiled(_PLAINLY).match(line)) and not _has_wording(line)


def _has_wording(line: str) -> bool:
    return bool(_RUN_OF_WORDS.search(_STRING.sub("", line)))


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    """Compiled late, since most plain text never needs them."""
    return re.compile(pattern, re.VERBOSE)
