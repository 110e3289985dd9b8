import pytest

from eigenword.errors import EigenwordError
from eigenword.markup import SYNTAXES, parse, syntax_for
from markup.examples import BY_SYNTAX, prose

EXAMPLES = [
    pytest.param(syntax, source, expected, id=f"{syntax}-{number}")
    for syntax, examples in BY_SYNTAX.items()
    for number, (source, expected) in enumerate(examples)
]
COMMENTS = {
    "text": "{}",
    "markdown": "<!-- {} -->",
    "mdx": "{{/* {} */}}",
    "latex": "% {}",
    "org": "# {}",
    "rst": ".. {}",
    "asciidoc": "// {}",
    "typst": "// {}",
    "html": "<!-- {} -->",
    "docbook": "<!-- {} -->",
    "vue": "<!-- {} -->",
    "texinfo": "@c {}",
    "mail": "{}",
    "commit": "# {}",
}


@pytest.mark.parametrize(("syntax", "source", "expected"), EXAMPLES)
def test_prose_is_found(syntax, source, expected):
    assert prose(parse(source, syntax)) == expected


@pytest.mark.parametrize(("syntax", "source", "expected"), EXAMPLES)
def test_the_way_a_file_is_saved_makes_no_difference(syntax, source, expected):
    for saved in (
        source.replace("\n", "\r\n"),
        source.replace("\n", "\r"),
        source.replace(" ", "\xa0"),
        source.replace("\n\n", "\n\f\n"),
        "\ufeff" + source,
    ):
        assert prose(parse(saved, syntax)) == expected, repr(saved)


@pytest.mark.parametrize(
    ("syntax", "source", "word", "as_written"),
    [
        ("html", "<p>😀 &amp; <b>it&rsquo;s</b> so", "it’s", "it&rsquo;s"),
        ("markdown", "\ufeff> a `b`\r\n>   **form** c", "form", "form"),
        ("latex", "a\\footnote{the caf\\'e} b", "café", "caf\\'e"),
        ("text", "at /a/b.c   then", "then", "then"),
        ("mail", "Content-Transfer-Encoding: quoted-printable\n\nso th=\nen=20it", "then", "th=\nen"),
    ],
)
def test_words_lead_back_to_the_source(syntax, source, word, as_written):
    [passage] = [passage for passage in parse(source, syntax) if word in passage.text]
    start, end = passage.source_span(passage.text.index(word), passage.text.index(word) + len(word))
    assert source[start:end] == as_written


@pytest.mark.parametrize("gap", ["\n", "\n\n", "\r\n"])
@pytest.mark.parametrize("syntax", COMMENTS)
def test_comments_switch_checking(syntax, gap):
    off, on, off_next_line = (COMMENTS[syntax].format(f"eigenword: {word}") for word in ("off", "on", "off-next-line"))
    source = gap.join(["one", off, "no", "no", on, "two", off_next_line, "no", "three"])
    assert prose(parse(source, syntax)).replace("§", " ").replace("|", " ").split() == ["one", "two", "three"]


@pytest.mark.parametrize(
    ("syntax", "source", "expected"),
    [
        ("python", "# eigenword-disable\n# no\n\n'''no'''\n# eigenword-enable\n# yes", "yes"),
        ("c", "/* eigenword:disable-next-line */\nf(); // no\ng(); // yes", "yes"),
        ("markdown", "one <!-- eigenword off -->no<!-- eigenword on --> two", "one § two"),
        ("markdown", "[//]: # (eigenword: ignore-next-line)\nno\n\nyes", "yes"),
        ("markdown", "`<!-- eigenword: off -->`\n\n```\n<!-- eigenword: off -->\n```\nyes", "yes"),
        ("python", "x = '# eigenword: off'\n# eigenword off the shelf", "eigenword off the shelf"),
        ("markdown", "one\nno <!-- eigenword-disable-line -->\ntwo", "one § two"),
        ("markdown", "<!-- eigenword: off-line --> no\n\nyes <!-- eigenword: offline -->", "yes"),
        ("markdown", "---\ntitle: no # eigenword: off-line\n---\nyes", "yes"),
        ("latex", "one in-\nform no % eigenword: off-line\ntwo", "one § two"),
        ("python", "# one\n# no  # eigenword: off-line\n# two", "one § two"),
        ("org", "no @@comment: eigenword: off-line@@\n\nyes", "yes"),
        ("c", "/* no */ f(); // eigenword-disable-line\n// yes", "yes"),
        ("docbook", "<para>no</para> <!-- eigenword: off-line -->\n<para>yes</para>", "yes"),
        ("latex", "\\documentclass{a}\n% eigenword: off\n\\begin{document}\nno", ""),
    ],
)
def test_only_comments_switch_checking_in_any_spelling(syntax, source, expected):
    assert prose(parse(source, syntax)) == expected


@pytest.mark.parametrize(
    ("name", "language_id", "expected"),
    [
        ("docs/A.MD", None, "markdown"),
        ("/repo/.git/COMMIT_EDITMSG", "text", "commit"),
        ("a.tex", "markdown", "markdown"),
        ("a.rst", "plaintext", "rst"),
        ("a.rst.txt", None, "rst"),
        ("a.mdx", "markdown", "mdx"),
        (None, "LaTeX", "latex"),
        ("Untitled-1", "plaintext", "text"),
        ("a.py", "unheard-of", "python"),
        ("a.vue", "html", "vue"),
        ("a.texi", "plaintext", "texinfo"),
        ("a.dita", "nxml-mode", "dita"),
        ("a.ipynb", "python", "python"),
        ("a.png", None, None),
        ("md", None, None),
        (None, None, None),
    ],
)
def test_syntax_follows_the_language_id_and_then_the_name(name, language_id, expected):
    assert syntax_for(name, language_id) == expected


def test_every_syntax_is_its_own_language_id():
    assert tuple(syntax_for(None, syntax) for syntax in SYNTAXES) == SYNTAXES


def test_an_unknown_syntax_is_named():
    with pytest.raises(EigenwordError, match="unknown syntax 'docx'"):
        parse("", "docx")
