"""What the text of a file says about its type, where its name says nothing."""

import re

from eigenword.markup.code.lines import is_plainly_code

_INTERPRETER = re.compile(
    r"\ufeff?#![ \t]*+(?:\S*/)?(?:env[ \t]++(?:(?:-\S++|\w++=\S*+)[ \t]++)*+(?:\S*/)?)?([A-Za-z]++)"
)
_BY_INTERPRETER = {
    interpreter: syntax
    for syntax, interpreters in {
        "clojure": "bb clojure",
        "elixir": "elixir",
        "emacs-lisp": "emacs",
        "erlang": "escript",
        "haskell": "runghc runhaskell stack",
        "javascript": "bun gjs node nodejs zx",
        "julia": "julia",
        "lisp": "clisp guile racket sbcl",
        "lua": "lua luajit texlua",
        "make": "gmake make",
        "ocaml": "ocaml",
        "perl": "perl",
        "php": "php",
        "powershell": "pwsh",
        "python": "pipx pypy python uv",
        "r": "rscript",
        "ruby": "ruby",
        "scala": "groovy scala",
        "swift": "swift",
        "typescript": "deno ts tsx",
    }.items()
    for interpreter in interpreters.split()
}

_SAMPLE = 100_000
_DATA = r"""\s*+(?:
        [\[{]\s*+(?:["\[{]|\Z) | "[^"]*+"\s*+[:,;=] | \[[\w. "-]++\]\s*+\Z | </?[A-Za-z?!][^@:<>]*+(?:>|=)
      | [\w.\[\]-]++[ ]?[:+]?=  | [a-z_][\w.-]*+:(?:\s|\Z) | msg(?:id|str|ctxt)\b | \.[A-Za-z]{1,3}(?:\s|\Z)
      | [@\\][A-Za-z]++[\s{] | [\#;] | // | /\* | \([a-z-]++[ ]["'(] | @@[ ] | diff[ ]-
      | \d\d:\d\d:\d\d | \d{4}-\d\d-\d\d[ T]\d
      | .*(?:\S\t++\S|[^\d\s],[^\d\s"'”’].*,\S|\w;\w|\d,[A-Za-z"]|\w\(["'\w].*\);?\Z)
      | [\w.-]++[ ](?:-\w++[ ])*+["'].*["'];?\Z
    )"""
_WORD = r"""["'“‘(*_]*+[^\W\d_]++(?:['’-][^\W\d_]++)*+[.,;:!?"'”’)*_]*+"""
_SENTENCE_END = r"""[^\W\d_][.!?]["'”’)]?(?:\s|\Z)"""
_LEAST_WORDS, _MOST_DATA = 0.75, 0.05
_WORDS_IN_A_LINE = 5


def syntax_for_script(text: str) -> str | None:
    """The syntax that a `#!` line names. Most other interpreters have the shell's comments and strings."""
    match = _INTERPRETER.match(text[:200])
    return _BY_INTERPRETER.get(match[1].lower(), "shell") if match else None


def is_plain_prose(text: str) -> bool:
    """Whether a text is made of sentences, and not of code, data or markup, whose words a program may depend on."""
    is_word, is_data = re.compile(_WORD).fullmatch, re.compile(_DATA, re.VERBOSE).match
    lines = [line[:300] for line in text[:_SAMPLE].removeprefix("\ufeff").splitlines() if line.strip()]
    tokens = [token for line in lines for token in line.split() if any(map(str.isalnum, token))]
    words = sum(1 for token in tokens if is_word(token))
    data = sum(1 for line in lines if is_data(line) or is_plainly_code(line.strip()))
    has_sentence = bool(re.search(_SENTENCE_END, text[:_SAMPLE])) or 0 < _WORDS_IN_A_LINE * len(lines) <= words
    return has_sentence and words >= _LEAST_WORDS * len(tokens) and data <= _MOST_DATA * len(lines)
