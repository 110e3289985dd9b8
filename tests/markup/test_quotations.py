"""Which passages stand in block quotes. In each case those are the ones with the word "quoted"."""

import json
import random

import pytest

from eigenword.markup import ParsedDocument, parse

CASES = [
    ("markdown", "Own.\n> Quoted and\nlazy.\n>\n> - quoted\n\nOwn.\n\n- own\n  > quoted\n- own\n\n> # Quoted\n# Own"),
    ("markdown", "> [!NOTE]\n> Own.\n>\n> Own.\n> > Quoted.\n\n> Quoted."),
    ("markdown", "Own.\n\n<blockquote>\nQuoted.\n\nQuoted.\n</blockquote>\n\nOwn."),
    ("text", "Own words:\n> quoted and\n> wrapped.\n\nOwn.\n\n>> Quoted."),
    ("html", "<p>Own</p><blockquote>Quoted\n<p>quoted<blockquote>quoted</blockquote>\n<p>quoted</BLOCKQUOTE>own"),
    ("html", "<blockquote>\n<p>Own, since nothing closes it."),
    ("docbook", "<para>Own</para><blockquote>\n<para>Quoted</para></blockquote>\n<para>Own</para>"),
    ("dita", "<p>Own <lq>quoted</lq> own</p>"),
    ("latex", "Own\n\\begin{quote}\nQuoted\\footnote{Quoted.} too.\n\nQuoted.\\end{quote}\nown"),
    ("latex", "\\begin{quotation}\nOwn, since nothing closes it."),
    ("org", "Own\n#+BEGIN_QUOTE\nQuoted.\n\nQuoted.\n#+END_QUOTE\nOwn."),
    ("texinfo", "Own\n@quotation\nQuoted.\n\nQuoted.\n@end quotation\nOwn\n@quotation Note\nOwn\n@end quotation"),
    ("typst", 'Own #quote[own]\n#quote(block: true, attribution: "X")[Quoted [a].\n\nQuoted.]\nOwn.'),
    ("asciidoc", "Own\n\n[quote,X]\n____\nQuoted.\n\nQuoted.\n____\nOwn\n\n[quote]\nQuoted.\n\nOwn\n\n> Quoted."),
    ("rst", "Own:\n\n    Quoted.\n\n    - quoted\n\n    Quoted.\n\nOwn.\n\n.. epigraph::\n\n   Quoted.\n\nOwn."),
    ("rst", "- Own\n\n  own\n\n    quoted\n\nTerm\n   own\n\n   own\n\n.. note::\n\n   Own\n\n:field: own\n\n   own"),
    ("rst", "Own::\n\n   code\n\nOwn.\n\n.. note:: Own\n   own\n\n   Own.\n\n      Quoted.\n\n   Own."),
    ("notebook", json.dumps({"cells": [{"cell_type": "markdown", "source": ["Own\n", "> Quoted"]}]})),
]


@pytest.mark.parametrize(("syntax", "source"), CASES)
def test_block_quotes_are_marked(syntax, source):
    passages = parse(source, syntax)
    assert passages
    assert [(p.text, p.quoted) for p in passages] == [(p.text, "quoted" in p.text.lower()) for p in passages]


@pytest.mark.parametrize(("syntax", "source"), CASES[:-1])
def test_the_marks_follow_edits(syntax, source):
    chance, document = random.Random(source), ParsedDocument(f"{source}\n\n" * 3, syntax)
    for _ in range(60):
        start = chance.randrange(len(document.source) + 1)
        document.edit(start, start + chance.randrange(9), chance.choice(["", "\n\n", *source.splitlines(True)]))
        assert document.passages == parse(document.source, syntax)
