"""The environments and commands that a LaTeX document defines for showing code."""

import re

_DEFINITION = re.compile(
    r"""\\(?:
        (?: lstnewenvironment | (?:Define|Custom)VerbatimEnvironment | excludecomment | newtcblisting
          | (?:New|Declare)TCBListing
        ) \s*+ (?:\[[^\[\]]*+\])? \{(?P<environment>\w++)\}
      | (?:newenvironment|NewDocumentEnvironment) \{(?P<wrapper>\w++)\}
        (?=(?:(?!\\new|\\New|\n\n).){0,300}?(?:\\verbatim|\\Verbatim|\\alltt|\{(?:alltt|Verbatim|minted|lstlisting)\}))
      | newminted (?:\[(?P<minted>\w++)\] | \{(?P<language>\w++)\})
      | newmintinline (?:\[(?P<inline>\w++)\] | \{(?P<inline_language>\w++)\})
      | (?:newcommand|DeclareRobustCommand)\*? \{?\\(?P<command>[A-Za-z]++)\}?
        \[1\] \{++\\(?:texttt|tt|ttfamily|lstinline)\b
    )""",
    re.VERBOSE | re.DOTALL,
)
_NAME_BY_GROUP = {"language": "{}code", "inline": "\\{}", "inline_language": "\\{}inline", "command": "\\{}"}
_MOST_NAMES = 64
"""Each environment may cost a search of the whole document for its end."""


def own_code_names(block: str, known: frozenset[str]) -> frozenset[str]:
    """The known names, and those that the block defines. A command's name has its backslash."""
    for match in _DEFINITION.finditer(block):
        if match.lastgroup and len(known) < _MOST_NAMES:
            known |= {_NAME_BY_GROUP.get(match.lastgroup, "{}").format(match[match.lastgroup])}
    return known
