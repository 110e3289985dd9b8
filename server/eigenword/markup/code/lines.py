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
    | import[ ][\w.]++\Z | from[ ]\S++[ ]import[ ] | return[ ]\S*[^.]\Z
    | (?:if|elif|for|while|with)[ ].*[\w\]][(\[._]\w.*:\Z
    | .*\{\Z | .*\w\(.*;\Z | [})\]][;,]?\Z
"""
_STRING = re.compile(r""""[^"]*+"|(?<!\w)'[^']*+'""")
_RUN_OF_WORDS = re.compile(r"(?: [a-z]++,?){5} ")


def looks_like_code(line: str) -> bool:
    pragma, statement = _patterns()
    line = line[:_LONGEST]
    return bool(pragma.match(line) or (statement.match(line) and not _RUN_OF_WORDS.search(_STRING.sub("", line))))


@cache
def _patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Compiled late, since most plain text never needs them."""
    return re.compile(_PRAGMA, re.VERBOSE), re.compile(_STATEMENT, re.VERBOSE)
