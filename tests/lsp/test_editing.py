"""After any run of edits, the server's findings are those of a fresh check."""

import random

import pytest

import eigenword
from eigenword.markup import SYNTAXES
from lsp.samples import ARTICLE, FORM, THEN
from lsp.stdio_client import span

PROSE = [FORM, THEN, ARTICLE, "It has it’s own queue.", "I think their are two ways.", "We ate, then we left."]
ODDITIES = [
    "😀",
    "é",
    "e\u0301",
    "’",
    "\f",
    "\u2028",
    "\xa0",
    "\xad",
    "\n",
    "\n\n",
    "\r\n",
    "\r",
    " ",
    "m",
    "form",
    "\t",
]
MARKDOWN = ("# Notes\n\n{}\n\n- {}\n\n> {}\n", "``` ` * ** [ ](u) | --- > $ <!-- --> <div> {x}")
FORMATS = {
    "text": ("{}\n\n{}\n{}\n", "` ``` - * >"),
    "markdown": MARKDOWN,
    "mdx": MARKDOWN,
    "quarto": MARKDOWN,
    "latex": (
        "\\section{{Notes}}\n{}\n\n\\emph{{{}}}\n\n{}\n",
        r"$ { } % \[ \] \begin{verbatim} \end{verbatim} \cite{",
    ),
    "org": ("* Notes\n{}\n\n- {}\n\n{}\n", "#+begin_src #+end_src = ~ * [[ ]] | :END:"),
    "rst": ("Notes\n=====\n\n{}\n\n* {}\n\n{}\n", ":: `` ` .. :math:` ===== *"),
    "asciidoc": ("= Notes\n\n{}\n\n* {}\n\n{}\n", "---- //// ` + |=== [source] //"),
    "typst": ("= Notes\n\n{}\n\n- {}\n\n{}\n", "``` $ /* */ #f( ) [ ] //"),
    "html": ("<p>{}</p>\n\n<li>{}</li>\n<p>{}</p>\n", "< > <pre> </pre> <code> </code> <!-- --> &amp; <script>"),
    "mail": ("To: a@example.org\n\n{}\n\n> Quoted.\n\n{}\n\n{}\n", "> -- Subject: wrote:"),
    "commit": ("Mend it\n\n{}\n\n{}\n\n{}\n# Comment\n", "# ` Signed-off-by:"),
}
COMMENTS = {"python": "#", "shell": "#", "rust": "//", "javascript": "//", "emacs-lisp": ";;", "lua": "--"}
FORMATS |= {
    language: (f"{mark} {{}}\nx\n\n{mark} {{}}\n{mark} {{}}\n", f'{mark} " """ \' /* */ ` --[[ ]]')
    for language, mark in COMMENTS.items()
}


def random_edit(chance: random.Random, text: str, marks: list[str]) -> tuple[int, int, str]:
    # No position lies between the two halves of a CRLF.
    places = [at for at in range(len(text) + 1) if text[at - 1 : at + 1] != "\r\n"]
    first = chance.randrange(len(places))
    last = min(first + chance.choice([0, 0, 0, 1, 1, 4, 25]), len(places) - 1)
    new = chance.choice([[""], ODDITIES, ODDITIES, marks, [f" {sentence} " for sentence in PROSE]])
    return places[first], places[last], chance.choice(["{}", "{}", "{}", "\n{}\n"]).format(chance.choice(new))


def described(diagnostic: dict) -> tuple:
    data = diagnostic["data"]
    places = diagnostic["range"], data["environment"]
    return *places, diagnostic["message"], data["likelihood"], data["replacements"], data["safe"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_findings_equal_a_fresh_check(unstarted, encoding):
    client = unstarted
    assert client.start(encoding)["capabilities"]["positionEncoding"] == encoding
    for syntax, (template, marks) in FORMATS.items():
        assert syntax in SYNTAXES
        chance, uri, compared = random.Random(f"{encoding} {syntax}"), f"untitled:{syntax}", 0
        text = template.format(f"😀 {FORM}", f"Café. {THEN}", ARTICLE)
        client.open(uri, text, syntax)
        for _ in range(8):
            shown = client.publications(uri)[-1]
            fresh = eigenword.check(text, syntax=syntax)
            assert shown["version"] == client.versions[uri]
            assert [described(diagnostic) for diagnostic in shown["diagnostics"]] == [
                (
                    span(text, finding.start, finding.end, encoding),
                    span(text, finding.environment.start, finding.environment.end, encoding),
                    finding.message,
                    pytest.approx(finding.likelihood, abs=0.002),
                    list(finding.replacements),
                    finding.safe,
                )
                for finding in fresh
            ], (syntax, text)
            compared += len(fresh)
            for _ in range(chance.randint(1, 2)):
                changes = []
                for _ in range(chance.randint(1, 2)):
                    start, end, new = random_edit(chance, text, marks.split())
                    partial = {"range": span(text, start, end, encoding), "text": new}
                    text = text[:start] + new + text[end:]
                    changes.append(partial if chance.random() < 0.9 else {"text": text})
                client.change(uri, *changes)
        assert compared, syntax
    assert client.messages == []
