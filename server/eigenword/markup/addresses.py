"""URLs, e-mail addresses, paths and names of functions, which are opaque in every format, marked up or not."""

import re
from collections.abc import Iterator

_CANDIDATE = re.compile(r"""(?<![^\s<>"“”(—])(?:www\.|[^\s<>"“”(—/@\\]*+(?:[/@\\]|\(\)))[^\s<>"“”—]*+""")
_ADDRESS = re.compile(
    r"""
      www\.\w | (?:[\w+.-]++:)++//          # a URL
    | (?:mailto:)?[\w.+%-]++@\w              # an e-mail address
    | (?:\.{0,2}|~\w*|\$\w+|\ufffc)/[\w.$~]  # a path from a known place
    | [A-Za-z]:\\ | \\\\\w                   # a Windows path
    | [\w.-]++[/\\].*(?:/|\w\w\.[A-Za-z]\w{0,4})\Z   # a relative path, unlike and/or
    | [\w-]{2,}+\.[a-z][\w.-]*+/              # a URL without its scheme
    | [\w.:]++\(\)                           # a function
    """,
    re.VERBOSE,
)


def address_spans(text: str) -> Iterator[tuple[int, int]]:
    if "/" not in text and "@" not in text and "\\" not in text and "www." not in text and "()" not in text:
        return
    for candidate in _CANDIDATE.finditer(text):
        word = candidate[0].lstrip("'‘[{")
        start = candidate.end() - len(word)
        bare = word.rstrip(".,;:!?'’)]}")
        if "(" in bare and word.startswith(")", len(bare)):
            bare += ")"
        if _ADDRESS.match(bare):
            yield start, start + len(bare)
