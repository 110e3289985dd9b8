"""The strings and the like that can run over lines, and hold what looks like a comment.

The scanner ends most strings with their line, so that a stray quote hides nothing. These patterns follow each language
more strictly, and serve only to doubt a comment. They are matched with DOTALL, MULTILINE and VERBOSE.
"""


def _quoted(quote: str) -> str:
    return rf"{quote}(?:[^{quote}\\]++|\\.)*+{quote}"


def _raw(opener: str, closer: str) -> str:
    return rf"{opener}.*?(?:{closer}|\Z)"


def _nested(opener: str, closer: str, other: str = r"\\.") -> str:
    """Brackets, four levels deep at most. `other` is passed over whole."""
    pattern = "(?!)"
    for _ in range(4):
        pattern = rf"\{opener}(?:{other}|[^\{opener}\{closer}]|{pattern})*+\{closer}"
    return pattern


def _heredoc(opener: str, after: str = r"[ \t]*+$") -> str:
    """Of several that open on one line, the last ends last."""
    name = r"""(?:["'](?P<quoted>[^"'\n]++)["']|\\?(?P<bare>[^\W\d][\w.-]*+))"""
    return _raw(rf"{opener}{name}(?![^\n]*<<[-~]?[ ]?[\"'A-Z])", rf"^[ \t]*+(?:(?P=quoted)|(?P=bare)){after}")


_DOUBLE, _SINGLE, _BACKTICKS = _quoted('"'), _quoted("'"), _quoted("`")
_BARE_DOUBLE, _BARE_SINGLE = '"[^"]*+"', "'[^']*+'"
_TRIPLE = _raw('"""', '"""(?!")')
_BRACKETED = "|".join(_nested(*pair) for pair in ("()", "[]", "{}", "<>"))
_DELIMITED = rf"""(?:{_BRACKETED}|(?P<mark>[/|!~"'^@%])(?:\\.|(?!(?P=mark)).)*+(?P=mark))"""
_DATA = r"^__(?:END|DATA)__\b.*"
_SUBSTITUTION = r"\$" + _nested("(", ")", rf"\\.|{_BARE_SINGLE}|{_DOUBLE}")
_INTERPOLATION = _nested("{", "}", rf"{_BACKTICKS}|'[^'\n]*+'|\"[^\"\n]*+\"")
_LONG_BRACKETS = _raw(r"\[(?P<level>=*+)\[", r"\](?P=level)\]")
_C = (_raw(r'R"(?P<name>[^\s()\\]{0,16})\(', r'\)(?P=name)"'),)
_URL = (r"""url\((?!["'])[^()]*+\)""",)
_JAVASCRIPT = (
    rf"`(?:\\.|\${_INTERPOLATION}|[^`])*+`",
    r"(?:(?<![\w)\]])<(?:[A-Za-z][\w.]*+(?:\s(?:=>|[^<>])*+)?)?|</[\w.]*+)>[^<>{};]*+(?=[<{])",  # the text of JSX
)
_SQL = (
    _raw(r"(?<!\w)\$(?P<tag>(?:[^\W\d]\w*+)?)\$", r"\$(?P=tag)\$"),
    rf"\b[qQ]'(?:{_BRACKETED})'",
    "`[^`]*+`",
    _BARE_DOUBLE,
)

LITERALS: dict[str, tuple[tuple[str, ...], ...]] = {
    syntax: (patterns,)
    for syntax, patterns in {
        "c": _C,
        "cpp": _C,
        "csharp": (_raw('(?P<quotes>"{3,}+)', "(?P=quotes)"), r'@\$?"(?:[^"]|"")*+"'),
        "css": _URL,
        "dart": (_raw(r"\br(?P<quotes>'''|\"\"\"|['\"])", "(?P=quotes)"),),
        "elixir": (r"~[a-zA-Z]++(?!\"\"\"|''')" + _DELIMITED, r"(?<!\w)\?\\?.", f'(?!"""){_DOUBLE}'),
        "erlang": (_TRIPLE, _DOUBLE),
        "go": (r"//[ ]?(?i:(?:unordered[ ])?output):(?:[^\n]*+\n[ \t]*+(?=//))*+[^\n]*+",),  # what a test expects
        "haskell": (_TRIPLE, _raw(r"\[[\w.]++\|(?![^\n]*<-)", r"\|\]"), _DOUBLE),
        "javascript": _JAVASCRIPT,
        "julia": (rf"[=(,]\s*+{_TRIPLE}", f'(?!"""){_DOUBLE}', _BACKTICKS),
        "kotlin": (_TRIPLE,),
        "lua": (_LONG_BRACKETS,),
        "make": (
            _raw(r"^(?:(?:override|export)[ ]++)?define\b", r"^[ \t]*+endef\b"),
            r"\$" + _nested("(", ")"),
            r"'(?:\\[ ]?\n|[^'\n])*+'",
            r'"(?:\\[ ]?\n|\\.|[^"\n])*+"',
        ),
        "ocaml": (_raw(r"\{(?P<name>[a-z_]*+)\|", r"\|(?P=name)\}"), _DOUBLE),
        "perl": (
            _heredoc("<<~?"),
            _DATA,
            r"""\$[#'"`]""",
            rf"(?<![\w$@%&>{{-])(?:s|tr|y)\s*+{_nested('{', '}')}\s*+{_nested('{', '}')}",
            r"(?<![\w$@%&>{-])(?:s|tr|y)(?P<sign>[/|!#])(?:(?:\\.|(?!(?P=sign)).)*+(?P=sign)){2}",
            rf"(?<![\w$@%&>{{-])(?:q[qwrx]?|m)\s*+{_DELIMITED}",
            rf"[=!]~\s*+{_quoted('/')}",
            *(_DOUBLE, _SINGLE, _BACKTICKS),
        ),
        "php": (_raw(r"(?:\A(?=.+?<\?)(?!<\?)|\?>)", r"<\?"), _heredoc("<<<[ ]?", r"\b"), _DOUBLE, _SINGLE, _BACKTICKS),
        "powershell": (r'"(?:[^"`]++|`.)*+"', _BARE_SINGLE, "`."),
        "r": (_raw(r"""\b[rR](?P<quote>["'])-*+[(\[{]""", r"[)\]}]-*+(?P=quote)"), _DOUBLE, _SINGLE, _BACKTICKS),
        "ruby": (
            _heredoc(r"""<<(?:[-~]|(?=["'A-Z]))"""),
            _DATA,
            r"""\$['"`]|(?<![\w)\]])\?['"`#]""",
            rf"(?<![\w)\]])%[qQwWiIrsx]?{_DELIMITED}",
            rf"[=~(,][ ]?(?!/[ =]\S){_quoted('/')}",
            rf'"(?:\\.|\#{_INTERPOLATION}|[^"])*+"',
            *(_SINGLE, _BACKTICKS),
        ),
        "rust": (_raw(r'r(?P<hashes>\#++)"', '"(?P=hashes)'),),
        "scala": (_TRIPLE, _raw("'''", "'''"), _raw(r"\$/", r"/\$")),
        "scss": _URL,
        "shell": (
            "<<<",
            _heredoc("<<-?[ \t]*+"),
            r"\(\((?:[^()\n]|\([^()\n]*+\))*+\)\)",
            r"\$" + _nested("{", "}"),
            rf"\${_SINGLE}",
            _BARE_SINGLE,
            rf'"(?:\\.|{_SUBSTITUTION}|[^"])*+"',
            _BACKTICKS,
            rf"(?!\[\[[ ]++\S){_LONG_BRACKETS}",  # CMake's
        ),
        "swift": (_raw(r'(?P<hashes>\#++)"', '"(?P=hashes)'),),
        "toml": (_raw("'''", "'''(?!')"),),
        "typescript": _JAVASCRIPT,
        "yaml": (
            # A block scalar: all that is indented further than the line that opens it, or as far as its first line.
            r"""^(?P<indent>[ ]*+)(?>"[^"\n]*+"|'[^'\n]*+'|[^\#\n]|(?<=\S)\#)*?(?<!\S)[|>][-+\d]{0,2}+[ \t]*+
            (?:\#[^\n]*+)?(?:\n[ \t]*+(?=\n))*+(?=\n(?P<first>[ ]*+))
            (?:\n(?:(?P=indent)[ \t][^\n]*+|(?P=first)[^\n]*+|[ \t]*+(?=\n)))*+""",
            rf"(?:^|[:?-][ ]|[\[{{,]|[!&]\S*+[ ])[ \t]*+(?:{_DOUBLE}|'(?:[^']|'')*+')",
        ),
    }.items()
}
"""For each language, those of each of its dialects. A comment is certain only if it is one in all of them."""
LITERALS["sql"] = ((*_SQL, _BARE_SINGLE), (*_SQL, _SINGLE))  # MySQL has escapes
