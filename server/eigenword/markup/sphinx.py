"""Sphinx's directives and roles, which reStructuredText and MyST share."""

import re

from eigenword.markup.inline import keep
from eigenword.markup.scanner import Scanner

ADMONITIONS = frozenset(
    """attention caution danger epigraph error highlights hint impl-detail important note pull-quote seealso tip todo
    warning""".split()
)
"""Directives whose prose may begin on their first line."""
QUOTES = ("epigraph", "highlights", "pull-quote")
TITLED = frozenset(
    """admonition card dropdown exercise grid-item-card list-table margin rubric sidebar tab tab-item tabbed table
    toggle topic""".split()
)
"""Directives whose argument is a title, and whose body is prose."""
VERSIONED = frozenset("deprecated version-added version-changed versionadded versionchanged versionremoved".split())
"""Directives whose prose may follow a version on their first line."""
_OTHERS_OF_PROSE = frozenset(
    """attribute card-carousel class classmethod cmdoption compound confval container data decorator deprecated-removed
    describe div envvar exception figure figure-md function glossary grid grid-item group-tab hlist ifconfig method
    module object only option panels property rst-class setting solution staticmethod tab-set tabs""".split()
)
PROSE_OPTION = re.compile(r":(?:alt|caption|synopsis|subtitle):[ \t]++")

_TEXT_ROLES = frozenset("dfn emphasis strong".split())
_REFERENCE_ROLES = frozenset("any cite doc download issue keyword numref pep pr ref rfc source term".split())
_OTHERS_WITHOUT_CODE = frozenset("abbr eq footcite guilabel math menuselection p sub sup t".split())
_TITLE = re.compile(r"([^<]*[^<\s])\s++<[^<>]++>")


def holds_prose(directive: str) -> bool:
    """Whether a directive's body does. Those of a domain, such as `py:function`, describe something."""
    is_listed = any(directive in names for names in (ADMONITIONS, TITLED, VERSIONED, _OTHERS_OF_PROSE))
    return is_listed or ":" in directive or directive.startswith("auto")


def role(scanner: Scanner, match: re.Match[str]) -> None:
    """Reads a role, of which the first group is the name and the second the content."""
    name = match[1].rpartition(":")[2]
    titled = _TITLE.fullmatch(match.string, *match.span(2))
    is_reference = name in _REFERENCE_ROLES or match[1].startswith("external")
    if name in _TEXT_ROLES:
        keep(scanner, match)
    elif titled and (is_reference or " " in titled[1]):
        keep(scanner, titled)
    elif is_reference or name in _OTHERS_WITHOUT_CODE:
        scanner.put(*match.span())
    else:
        shown = (titled[1] if titled else match[2]).lstrip("!.")
        scanner.put_unknown(*match.span(), shown[1:].rpartition(".")[2] if shown.startswith("~") else shown)
