"""The blocks that MyST, MkDocs, Docusaurus and Quarto add to Markdown: which hold prose, and where their titles are."""

import re

from eigenword.markup import sphinx

MYST = re.compile(r"[ ]?\{([\w:.+-]++)\}[ \t]*+")
"""What follows the fence of a directive."""
OPTION = re.compile(r":[\w-]++:(?!\S)")

_OF_CODE = frozenset(
    """bibliography code code-block code-cell csv-table doctest graphviz highlight include literalinclude math mermaid
    parsed-literal plot productionlist raw sourcecode tableofcontents testcode testoutput toctree uml""".split()
)
_TITLE = re.compile(
    r"""
      (?:!!!|\?\?\?\+?|===[!+]*+) [\w -]*+ "(.*)"\Z                       # MkDocs
    | /{3,}+ [\w -]++ \|[ ]*+ (.++)                                       # PyMdown's blocks
    | :{3,}+ [ ]*+ [\w-]++ \[(.*)\]                                       # Docusaurus
    | :{3,}+ [ ]*+ (?:caution|danger|details|important|info|note|success|tip|warning) [ ]++ (?!\{)(.++)
    | :{3,}+ [ ]*+ \{ [^{}]*? \btitle="([^"]++)"                          # Quarto
    """,
    re.VERBOSE,
)


def title_span(line: str) -> tuple[int, int] | None:
    """Where the title stands in the line that opens an admonition."""
    match = _TITLE.match(line)
    return match.span(match.lastindex or 0) if match else None


def holds_prose(name: str, fence: str) -> bool:
    """Colons fence prose as a rule, and backticks code, such as Quarto's `{python}`."""
    return name not in _OF_CODE if fence.startswith(":") else sphinx.holds_prose(name)
