"""Whether a block keeps its structure when a change is made in it."""

import re

from eigenword.markup.fixes import delimiters
from eigenword.markup.fixes.reparsing import reads_as_intended
from eigenword.markup.fixes.splices import Splice, excerpt
from eigenword.markup.html.tags import BLOCK_TAGS, RAW_TAGS
from eigenword.markup.passage import Passage
from eigenword.markup.syntaxes import FRONT_MATTER, MARKDOWNS

_PLAIN_WORDS = re.compile(r"[^\W\d_]++(?:[ '’][^\W\d_]++)*+")
_AFTER_WORD = re.compile(r"(?<=[^\W\d_] )|(?<=[^\W\d_][.,;] )")
_BEFORE_SPACE = re.compile(r"[.,;!?]?(?:\s|\Z)")
_MARKUP_CHARACTERS = "&<>\\{}$%#@*_`~^|[]=+/"
"""No correction of prose brings these, and most formats would need them escaped."""
_ENUMERATOR = r"^[ \t]*+\(?(?:[A-Za-z]|[ivx]++|[IVX]++|\d++)[.)]\s"
_HAZARDS = {
    syntax: re.compile(pattern, re.MULTILINE)
    for syntax, pattern in {
        **dict.fromkeys(MARKDOWNS, rf"^[ \t>*+\d.)-]*+<(?:[!?]|/?(?i:{BLOCK_TAGS}|{RAW_TAGS})\b|[^<>]*+>[ \t]*+$)"),
        "rst": rf"{_ENUMERATOR}| : (?=.*+\n[ \t]++\S)",  # the classifier of a term
        "asciidoc": rf"{_ENUMERATOR}|^\[.*\] *+$|,(?=[^\[\]=]*+=[^\[\]]*+\])",  # a comma among a link's attributes
        "org": r"^\[fn:[\w-]++\]",
        "latex": r"\\(?:[A-Za-z]++|\\|begin\{[\w*]++\})\s++\[",  # an optional argument
        "typst": r"(?:[\])]|#[\w.]++);",
        FRONT_MATTER: r"^[\w-]++: ++[^\w\s]|:\s|\s#",
    }.items()
}
"""What begins a block or ends a value in the format itself, where our scanner may read on."""
_REACH = 200


def is_kept(source: str, passage: Passage, start: int, end: int, new: str, splices: list[Splice]) -> bool:
    """Whether the splices turn `passage.text[start:end]` into `new`, and do nothing else."""
    if _is_plain(source, passage, start, end, new):
        return True
    old, syntax = passage.text[start:end], passage.syntax
    if syntax != "text" and any(new.count(each) > old.count(each) for each in _MARKUP_CHARACTERS):
        return False
    if any(splice.start < splice.end and delimiters.empties_a_pair(source, splice) for splice in splices):
        return False
    change = excerpt(source, splices, _REACH, _REACH)
    hazard = None if passage.escapes else _HAZARDS.get(syntax)
    if hazard and len(hazard.findall(change.new)) != len(hazard.findall(change.old)):
        return False
    return delimiters.keep_their_roles(change, syntax) and reads_as_intended(source, passage, start, end, new, splices)


def _is_plain(source: str, passage: Passage, start: int, end: int, new: str) -> bool:
    """Words for words, among words on one line: no format makes anything else of that."""
    left, right = passage.source_span(start, end)
    old = passage.text[start:end]
    if (
        passage.escapes
        or source[left:right] != old
        or not (_PLAIN_WORDS.fullmatch(old) and _PLAIN_WORDS.fullmatch(new))
    ):
        return False
    return bool(_AFTER_WORD.match(source, left) and _BEFORE_SPACE.match(source, right))
