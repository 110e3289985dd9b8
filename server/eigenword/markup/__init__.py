"""Which spans of a file are prose: one scanner for each format."""

from eigenword.markup.declared_language import document_language
from eigenword.markup.document import ParsedDocument, parse
from eigenword.markup.fixes.placing import Fixes, place_fixes
from eigenword.markup.limits import MAX_CHARACTERS, MAX_NESTING
from eigenword.markup.notebook import CellPosition, Notebook, NotebookCell
from eigenword.markup.passage import Passage
from eigenword.markup.quotations import outside_block_quotes
from eigenword.markup.sniffing import is_plain_prose, syntax_for_script
from eigenword.markup.syntaxes import SYNTAXES, syntax_for

__all__ = [
    "MAX_CHARACTERS",
    "MAX_NESTING",
    "SYNTAXES",
    "CellPosition",
    "Fixes",
    "Notebook",
    "NotebookCell",
    "ParsedDocument",
    "Passage",
    "document_language",
    "is_plain_prose",
    "outside_block_quotes",
    "parse",
    "place_fixes",
    "syntax_for",
    "syntax_for_script",
]
