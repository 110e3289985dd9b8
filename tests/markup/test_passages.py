"""What a passage knows beside its text: its style, its code, its macros, and how to write a word back."""

import random
import re

import pytest

from eigenword.markup import parse, place_fixes
from markup.examples import BY_SYNTAX


@pytest.mark.parametrize(
    ("syntax", "source"),
    [
        (
            "markdown",
            "---\ntitle: Short\n---\n# Short\nfull\n\nShort\n---\n- short\n\n  full\n-\n  short\n\nfull ![short](a)",
        ),
        ("markdown", "| short | short |\n|-|-|\n\nfull[^1]\n\n[^1]: full\n\n```{figure} a\n\nshort\n```\nfull"),
        ("rst", "Short\n=====\nfull\n\n- short\n\nshort\n   full\n\n.. figure:: a\n\n   short\n\n.. note:: full"),
        ("org", "#+TITLE: Short\n* Short\nfull\n- short\n\n| short |\nfull\n\n[fn:1] full"),
        ("asciidoc", "= Short\n\nfull\n\n* short\n\nNOTE: full\n\n|===\n|short |short\n|===\nfull"),
        (
            "latex",
            "\\section{Short}full\\begin{itemize}\\item short\\footnote{full}\\end{itemize}full\n\nshort & short",
        ),
        ("typst", "= Short\nfull\n- short\n\n#figure(caption: [short])\nfull"),
        ("html", "<h1>Short</h1>full<li>\n<p>short</p><p>full</li><td>short</td><p>full <img alt='short'> full"),
        ("docbook", "<title>Short</title><para>full</para><listitem>\n<para>short</para></listitem><para>full</para>"),
        ("texinfo", "@chapter Short\nfull\n@itemize\n@item\nshort\n@end itemize\nfull"),
        ("text", "Short\n=====\nfull\n\n- short\n\nFull.\nFull."),
        ("commit", "Short\n\nfull\n- short"),
        ("mail", "Subject: short\n\nfull"),
        ("python", '"""Short."""\n# short\n#\n# <p>short'),
    ],
)
def test_styles_that_drop_articles_are_clipped(syntax, source):
    passages = parse(source, syntax)
    assert len(passages) >= 2
    assert [(p.text, p.clipped) for p in passages] == [(p.text, "short" in p.text.lower()) for p in passages]


@pytest.mark.parametrize(
    ("syntax", "source"),
    [
        ("markdown", "see /a/b.c or $x$ and a `Object` now"),
        ("markdown", "a {py:class}`~a.b.Object`"),
        ("rst", "see :ref:`b` and a ``Object``"),
        ("rst", "a :class:`!Object`"),
        ("org", "a =Object="),
        ("org", "a ~Object~"),
        ("html", "a <code><b>O</b>bj&#101;ct</code>"),
        ("latex", "see \\ref{a} and a \\texttt{Object}"),
        ("latex", "a \\verb|Object|"),
        ("latex", "a {\\tt Object}"),
        ("asciidoc", "a `+Object+`"),
        ("typst", "a `Object`"),
        ("texinfo", "a @code{Object}"),
        ("docbook", "<para>a <classname>Object</classname></para>"),
        ("text", "a `Object`"),
        ("java", "/** a {@code Object} */"),
        ("emacs-lisp", ";; a `Object'"),
    ],
)
def test_an_opaque_token_knows_its_code(syntax, source):
    [passage] = parse(source, syntax)
    codes = [passage.code_at(index) for index in range(len(passage.text))]
    assert list(filter(None, codes)) == ["Object"]
    assert codes.index("Object") == passage.text.rindex("a \ufffc") + 2


def test_code_that_is_only_part_of_a_token_is_not_its_code():
    [passage] = parse("a `un`known or `b`/c.txt", "markdown")
    assert passage.code == ()


def test_the_parts_of_a_long_paragraph_keep_their_code():
    passages = parse(" ".join(f"Call `f{number}` on day {number}." for number in range(900)), "markdown")
    assert len(passages) > 1
    assert [code for passage in passages for _, code in passage.code] == [f"f{number}" for number in range(900)]


@pytest.mark.parametrize(
    ("syntax", "source", "words", "expected"),
    [
        ("latex", "see /a/b.c so \\mine{one two three four} five", "one", True),
        ("latex", "see /a/b.c so \\mine{one two three four} five", "five", True),
        ("latex", "see /a/b.c so \\mine{one two three four} five", "two", False),
        ("typst", "so #mine[one two three] four", "so", True),
        ("markdown", "**T**he end", "The", True),
        ("markdown", "the *the* end", "the the", True),
        ("markdown", "> *the\n> the* end", "the the", False),
        ("html", "it&rsquo;s so", "it’s", False),
        ("text", "in-\nform", "in\xadform", True),
    ],
)
def test_markup_in_or_beside_a_word_is_known(syntax, source, words, expected):
    [passage] = parse(source, syntax)
    start = passage.text.index(words)
    assert place_fixes(source, passage, start, start + len(words), [words]).is_safe != expected


def rewritten(source, syntax, old, new):
    [passage] = [passage for passage in parse(source, syntax) if old in passage.text]
    start, end = passage.text.index(old), passage.text.index(old) + len(old)
    fixes = place_fixes(source, passage, start, end, [new])
    return source[: fixes.start] + fixes.replacements[0] + source[fixes.end :]


QUOTED_PRINTABLE = "Content-Transfer-Encoding: quoted-printable\n\n"


@pytest.mark.parametrize(
    ("syntax", "source", "old", "new", "expected"),
    [
        ("text", "came form it", "form", "from", "came from it"),
        ("text", "the prin-\nciple aim", "prin\xadciple", "principal", "the prin-\ncipal aim"),
        ("text", "to ef-\r\nfect it", "ef\xadfect", "affect", "to af-\r\nfect it"),
        ("text", "to ex-\ncept it", "ex\xadcept", "omit", "to omit it"),
        ("c", "// on the\n// the way", "the the", "the", "// on the way"),
        ("c", "// go in\n//to it", "in to", "into", "// go into\n//it"),
        ("markdown", "on the *the* way", "the the", "the", "on *the* way"),
        ("markdown", "on *the* the way", "the the", "the", "on *the* way"),
        ("markdown", "> on the\n> [the way](a)", "the the", "the", "> on [the way](a)"),
        ("markdown", "write the **your** name", "the your", "your", "write **your** name"),
        ("markdown", "**T**here cat", "There", "Their", "**T**heir cat"),
        ("markdown", "it would\nhelp", "would", "would be", "it would be\nhelp"),
        ("markdown", "---\ntitle: 'So its late'\n---", "its", "it's", "---\ntitle: 'So it''s late'\n---"),
        ("markdown", "---\ntitle: 'On it''s way'\n---", "it's", "its", "---\ntitle: 'On its way'\n---"),
        ("markdown", "+++\ntitle = 'So its late'\n+++", "its", "it's", "+++\ntitle = 'So it’s late'\n+++"),
        ("html", "they&rsquo;re cat", "they’re", "you're", "you&rsquo;re cat"),
        ("html", "I&rsquo;d say its so", "its", "it's", "I&rsquo;d say it&rsquo;s so"),
        ("html", "<img alt='its late'>", "its", "it's", "<img alt='it&#39;s late'>"),
        ("latex", "\\lettrine{T}{here cat}", "There", "Their", "\\lettrine{T}{heir cat}"),
        ("latex", "et bl\\aa, ja", "blå", "blåt", "et bl\\aa{}t, ja"),
        ("python", "def f():\n    'So its late.'", "its", "it's", "def f():\n    'So it\\'s late.'"),
        ("mail", QUOTED_PRINTABLE + "so th=\nen it", "then", "than", QUOTED_PRINTABLE + "so th=\nan it"),
        ("mail", QUOTED_PRINTABLE + "so its", "its", "it’s", QUOTED_PRINTABLE + "so it=E2=80=99s"),
    ],
)
def test_a_replacement_is_written_as_its_place_demands(syntax, source, old, new, expected):
    assert rewritten(source, syntax, old, new) == expected


@pytest.mark.parametrize("syntax", BY_SYNTAX)
def test_a_word_that_is_rewritten_as_itself_changes_nothing(syntax):
    chance = random.Random(syntax)
    for source, _ in BY_SYNTAX[syntax]:
        for passage in parse(source, syntax):
            words = list(re.finditer(r"[\w\xad]+", passage.text))
            first, last = sorted(chance.choices(words, k=2), key=re.Match.start)
            span = first.start(), last.end()
            written = source[slice(*passage.source_span(*span))]
            assert place_fixes(source, passage, *span, [passage.text[slice(*span)]]).replacements == (written,)
