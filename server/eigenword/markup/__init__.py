"""Which spans of a file are prose: one module for each format."""

from eigenword.markup.document import ParsedDocument, parse
from eigenword.markup.limits import MAX_CHARACTERS, MAX_NESTING
from eigenword.markup.passage import Passage
from eigenword.markup.syntaxes import SYNTAXES, syntax_for

__all__ = ["MAX_CHARACTERS", "MAX_NESTING", "SYNTAXES", "ParsedDocument", "Passage", "parse", "syntax_for"]
