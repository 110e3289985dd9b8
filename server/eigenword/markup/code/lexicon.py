"""Enough of each programming language to tell its comments and docstrings from its code and its strings."""

from typing import NamedTuple


class CodeLexicon(NamedTuple):
    """All fields hold patterns. None of them may hold a group that captures."""

    line_comment: str
    skipped: tuple[str, ...]
    """Strings and the like that end on their line."""
    block_comments: tuple[tuple[str, str], ...] = ()
    long_strings: tuple[tuple[str, str], ...] = ()
    docstring_after: str | None = None
    """A long string is documentation if the code before it ends like this."""
    has_heredocs: bool = False


def _string(quote: str) -> str:
    return rf"{quote}(?:[^{quote}\\\n]|\\(?s:.))*+{quote}?"


def _escaping(quote: str) -> tuple[str, str]:
    return quote, rf"(?<!\\)(?:\\\\)*+{quote}"


_DOUBLE, _SINGLE = _string('"'), _string("'")
_CHARACTER = r"'(?:\\.[^'\n]{0,8}|[^'\\\n])'"
_REGEX = r"(?:(?<=[(=,:!&|?~])|(?<=[(=,:!&|?~] )|(?<=return ))/(?![/* ])(?:[^/\\\n\[]|\\.|\[[^\]\n]{0,200}+\]){1,500}+/"
_WORD_IN_QUOTES = r"(?<![\w\\])'[^'\n]*+'"
_SLASHES, _HASH, _HASH_AS_WORD = r"(?<![:\\])//[/!]?<?", r"#+[':]?", r"(?<!\S)#+"
_STARS = ((r"/\*[*!]?(?!/)<?", r"\*\*?/"),)
_TRIPLE = _escaping('"""'), _escaping("'''")

_C = CodeLexicon(r"//[/!]?<?", (_DOUBLE, _CHARACTER), _STARS, ((r'R"\w{0,16}\(', r'\)\w{0,16}"'),))
_JAVA = _C._replace(long_strings=(_TRIPLE[0],))
_JAVASCRIPT = CodeLexicon(_SLASHES, (_DOUBLE, _SINGLE, _REGEX), _STARS, (_escaping("`"),))
_LISP = CodeLexicon(
    r";+", (r"\??\\.", r'(?<![\w-])\?(?:\\[CMS]-|\\\^)?[";()\[\]]'), ((r"#\|", r"\|#"),), (_escaping('"'),)
)

LEXICONS = {
    "c": _C,
    "clojure": _LISP,
    "cpp": _C,
    "csharp": _C._replace(skipped=(r'@\$?"(?:[^"]|"")*+"?', *_C.skipped), long_strings=(('"""', '"""'),)),
    "css": CodeLexicon(r"(?!)", (_DOUBLE, _SINGLE), _STARS),
    "dart": CodeLexicon(_SLASHES, (_DOUBLE, _SINGLE), _STARS, _TRIPLE),
    "elixir": CodeLexicon(_HASH + r"(?!\{)", (_DOUBLE, _SINGLE), (), _TRIPLE, r"@(?:module|type)?doc (?:~[sS])?\Z"),
    "emacs-lisp": _LISP._replace(block_comments=()),
    "erlang": CodeLexicon(r"%+", (r"\$\\?.", _DOUBLE, _SINGLE)),
    "go": _C._replace(long_strings=(("`", "`"),)),
    "haskell": CodeLexicon(
        r"--+(?![!#$%&*+./<=>?@\\~:])(?: ?[|^])?", (_DOUBLE, _CHARACTER), ((r"\{-(?!#)(?: ?\|)?", r"-\}"),)
    ),
    "java": _JAVA,
    "javascript": _JAVASCRIPT,
    "julia": CodeLexicon(_HASH, (_DOUBLE, _CHARACTER), (("#=", "=#"),), (_TRIPLE[0],), r"(?:\A|\n|@doc (?:raw)?)\Z"),
    "kotlin": _JAVA,
    "lisp": _LISP,
    "lua": CodeLexicon(r"--+", (_DOUBLE, _SINGLE), ((r"--\[=*\[", r"(?:--)?\]=*\]"),), ((r"\[=*\[", r"\]=*\]"),)),
    "make": CodeLexicon(_HASH_AS_WORD, (_DOUBLE, _WORD_IN_QUOTES)),
    "ocaml": CodeLexicon(r"(?!)", (_DOUBLE, _CHARACTER), ((r"\(\*\*?(?!\))", r"\*\)"),)),
    "perl": CodeLexicon(
        _HASH_AS_WORD, (_DOUBLE, _SINGLE, _REGEX), (), ((r"(?m:^)=[a-z]", r"(?m:^)=cut"),), has_heredocs=True
    ),
    "php": CodeLexicon(rf"{_SLASHES}|#(?!\[)", (_DOUBLE, _SINGLE), _STARS, has_heredocs=True),
    "powershell": CodeLexicon(
        _HASH_AS_WORD, (r'"[^"\n]*+"', _WORD_IN_QUOTES), (("<#", "#>"),), (("@[\"']", "(?m:^)[\"']@"),)
    ),
    "python": CodeLexicon(_HASH, (_DOUBLE, _SINGLE), (), _TRIPLE),
    "r": CodeLexicon(_HASH, (_DOUBLE, _SINGLE)),
    "ruby": CodeLexicon(
        _HASH + r"(?!\{)", (_DOUBLE, _SINGLE, _REGEX), ((r"(?m:^)=begin", r"(?m:^)=end"),), has_heredocs=True
    ),
    "rust": _C._replace(skipped=(_CHARACTER,), long_strings=((r'r#+"', '"#'), (r'\br"', '"'), _escaping('"'))),
    "scala": _JAVA._replace(skipped=(_DOUBLE, _WORD_IN_QUOTES)),
    "scss": CodeLexicon(_SLASHES, (_DOUBLE, _SINGLE), _STARS),
    "shell": CodeLexicon(_HASH_AS_WORD, (r"\\.", _DOUBLE, _WORD_IN_QUOTES), has_heredocs=True),
    "sql": CodeLexicon(r"--+", (r"'[^'\n]*+'", r'"[^"\n]*+"'), _STARS),
    "swift": _JAVA,
    "toml": CodeLexicon(_HASH, (_DOUBLE, _WORD_IN_QUOTES), (), _TRIPLE),
    "typescript": _JAVASCRIPT,
    "yaml": CodeLexicon(_HASH_AS_WORD, (r'(?<![\w\\])"(?:[^"\\\n]|\\.)*+"', _WORD_IN_QUOTES)),
    "zig": CodeLexicon(_C.line_comment, (_DOUBLE, _CHARACTER, r"\\\\.*")),
}
