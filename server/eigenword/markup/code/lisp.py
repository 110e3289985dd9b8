"""The Lisps, in which a string is a docstring by its place in a form."""

import re
from typing import NamedTuple

from eigenword.markup.code.comments import CommentScanner
from eigenword.markup.code.scanner import CodeScanner
from eigenword.markup.inline import Inline, code, drop, escaped, opaque, reads_as

_ELEMENT = re.compile(r"[(\[{]|[)\]}]|[^\s()\[\]{}'`,#@~]++[^\s()\[\]{}]*+")
_END_OF_FORM = re.compile(r'(?:[^"\\]|\\.)*+"\s*+\)', re.DOTALL)
_PROSE_LIKE = re.compile(r'[A-Z][a-z-]*+,? [^"\s]++\s++\S')

_AFTER_ARGUMENTS = -1
"""The docstring follows the first list, however many qualifiers come before that."""
_PLACES = {
    name: place
    for place, names in {
        _AFTER_ARGUMENTS: """cl-defgeneric cl-defmacro cl-defmethod cl-defsubst cl-deftype cl-defun defadvice defgeneric
            define define* define-advice define-compiler-macro define-inline define-public defmacro defmethod defsubst
            deftype defun ert-deftest lambda pcase-defmacro pcase-lambda""",
        2: """cl-defstruct define-globalized-minor-mode define-minor-mode define-skeleton define-syntax-rule defstruct
            deftheme""",
        3: """autoload defalias defconst defconstant defcustom defface defgroup defimage define-abbrev-table
            define-compilation-mode define-widget defparameter defvar defvar-local defvaralias easy-menu-define""",
        4: "defclass define-derived-mode define-obsolete-function-alias define-obsolete-variable-alias",
        7: "define-generic-mode",
    }.items()
    for name in names.split()
}
"""Where the docstring stands among a form's elements, the head being number 0."""
_CLOJURE_PLACES = dict.fromkeys("def definline defmacro defmulti defn defn- defprotocol ns".split(), 2)
_VALUE_IF_LAST = frozenset("def define define* define-public lambda".split())
KNOWN_DEFINERS = frozenset((*_PLACES, *_CLOJURE_PLACES))
_KEYWORDS = (":doc", ":docstring", ":documentation")
OWN_DEFINER = re.compile(r"(?:[\w-]*[-/])?def(?!ault|er|ine-key|ine-error|ine-abbrev)")
_LAST_PLACE = 8
_REMEMBERED_DEPTH = 64


class _Form(NamedTuple):
    head: str = ""
    length: int = 0
    lists: int = 0
    last: str = ""
    """Its last element so far if that is a keyword or a mark of metadata, or "(" if it is a list."""


class LispScanner(CodeScanner):
    inline = Inline(
        ("\\", r"\\\\[\[{][^\s\]}]++[\]}]|\\\\`[^`']++'", opaque),  # the keys of a command
        ("\\", r"\\\\<[^\s<>]++>|\\(?: *+\n *+|\Z)", drop),
        ("\\", r"\\\\=[`']?", opaque),  # a quote that stands for itself
        ("\\", r"\\[nt]", reads_as(" ")),
        ("\\", r'\\(["(])', escaped),
        ("‘", r"‘([^‘’\s]++)’", code),
        ("`", r"`((?:[^`'\s]++\s){1,3}+[^`'\s]++)'(?![\w`])", code),
        *CommentScanner.inline.rules,
    )
    carried = (*CodeScanner.carried, "forms")
    forms: tuple[_Form, ...] = ()
    """Those that are open."""

    def read_block(self) -> None:
        self._forms = list(self.forms)
        super().read_block()
        self.forms = tuple(self._forms[-_REMEMBERED_DEPTH:])

    def pass_code(self, start: int, end: int) -> None:
        forms = self._forms
        for element in _ELEMENT.finditer(self.block, start, end):
            text, at = element[0], element.start()
            if text in ")]}":
                del forms[-1:]
            elif text in "([{":
                if at == 0 or self.block[at - 1] == "\n":  # a form left open reaches no further
                    forms.clear()
                self._count("(")
                forms.append(_Form())
                if len(forms) > 2 * _REMEMBERED_DEPTH:
                    del forms[:_REMEMBERED_DEPTH]
            else:
                self._count(text)

    def read_short_string(self, string: re.Match[str]) -> None:
        self._count("?")  # all that ends on its line here is a character

    def _count(self, element: str) -> None:
        if not self._forms:
            return
        head, length, lists, last = self._forms[-1]
        if element[0] != "^" and last != "^":  # Clojure's metadata is no element
            head, length, lists = head or element, min(length + 1, _LAST_PLACE), min(lists + (element == "("), 2)
        self._forms[-1] = _Form(head, length, lists, element if element[0] in ":(^" else "")

    def is_docstring(self, opener: re.Match[str]) -> bool:
        form = self._forms[-1] if self._forms else _Form()
        self._count('"')
        if form.last in _KEYWORDS:
            return True
        if form.head in _VALUE_IF_LAST and _END_OF_FORM.match(self.block, opener.end()):
            return False
        place = (_CLOJURE_PLACES if self.syntax == "clojure" else _PLACES).get(form.head)
        if place == _AFTER_ARGUMENTS:
            return (form.lists == 1 and form.last == "(") or (form.lists == 0 and form.length == 3)
        if place is not None:
            return form.length == place or (form.length > place and self._follows_its_head(form, opener))
        is_method = len(self._forms) > 1 and self._forms[-2].head == "defprotocol"
        return (is_method and form.last == "(") or self._follows_its_head(form, opener)

    def _follows_its_head(self, form: _Form, opener: re.Match[str]) -> bool:
        """Of a defining macro that we do not know, the docstring is a sentence at the start of a line."""
        is_known = form.head in _PLACES and not form.head.endswith("-mode")
        if is_known or form.length > 4 or form.last[:1] == ":" or not OWN_DEFINER.match(form.head):
            return False
        return self.block.endswith("\n  ", 0, opener.start()) and bool(_PROSE_LIKE.match(self.block, opener.end()))
