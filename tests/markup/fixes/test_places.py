"""What is written, and whether it is safe, in the places where that takes care."""

import json

import pytest

from eigenword.markup import parse, place_fixes
from eigenword.markup.fixes import reparsing


def fixes_for(source, syntax, old, *news):
    passage = next(passage for passage in parse(source, syntax) if old in passage.text)
    start = passage.text.index(old)
    return place_fixes(source, passage, start, start + len(old), news)


def outcome(source, syntax, old, new):
    fixes = fixes_for(source, syntax, old, new)
    return "safe" if fixes.is_safe else "offered" if fixes.replacements else "withheld"


@pytest.mark.parametrize(
    ("syntax", "source", "old", "new", "expected"),
    [
        # A word goes.
        ("text", "on the\r\n  the way", "the the", "the", "on the way"),
        ("html", "based on&nbsp;on it", "on on", "on", "based on it"),
        ("html", "based on<br>\non it", "on on", "on", "based on<br>\nit"),
        ("markdown", "based on  \non it", "on on", "on", "based on  \nit"),
        ("markdown", "based on\\\non.", "on on", "on", "based\\\non."),
        ("latex", "based on%\n on it", "on on", "on", "based on%\n it"),
        ("texinfo", "based on\n@cindex a\non it", "on on", "on", "based on\n@cindex a\nit"),
        ("markdown", "A\n[the file](x)", "A the", "The", "[The file](x)"),
        ("markdown", "used\nfor\n**to check** it", "for to", "to", "used\n**to check** it"),
        ("markdown", "go *to the* way", "go to", "go", "go *the* way"),
        ("markdown", "*A* the file", "A the", "The", None),
        ("markdown", "A[^1] the file", "A the", "The", None),
        ("markdown", "see [the](x) your file", "the your", "your", None),
        ("markdown", "The <!-- c --> your file", "The your", "Your", None),
        ("latex", "\\item the [sic] file", "the [", "[", None),
        ("org", "The [fn:1] your file", "The your", "Your", None),
        ("asciidoc", "The [[a]]\nyour file", "The your", "Your", None),
        ("org", "so-in _to be_ it", "in to", "to", None),
        # Two words become one.
        ("markdown", "go in [to the](x) room", "in to", "into", "go [into the](x) room"),
        ("rst", "You can\n*not* go", "can not", "cannot", "You *cannot* go"),
        # Marks.
        ("markdown", "see [this](x) but", "this", "this,", "see [this](x), but"),
        ("markdown", "see [this][] but", "this", "this,", "see [this][], but"),
        ("markdown", "**However** we", "However", "However,", "**However**, we"),
        ("latex", "so% c\n we", "so", "so,", "so,% c\n we"),
        ("latex", "in \\LaTeX, and", "\ufffc,", "\ufffc", "in \\LaTeX{} and"),
        ("markdown", "so\\, we", "so,", "so", "so we"),
        ("texinfo", "@uref{x, so we go}", "so", "so,", None),
        ("python", "# a well\n# known one", "well known", "well-known", "# a well-known one"),
        ("markdown", "a well  \nknown one", "well known", "well-known", None),
        ("html", "<b>so</b> , we", "so ,", "so,", "<b>so</b>, we"),
        ("rst", "term : kind\n   Text.", "term :", "term:", None),
        ("markdown", "so,*we* go", ",we", ", we", "so, *we* go"),
        ("markdown", "<b>so,</b>we go", ",we", ", we", "<b>so,</b> we go"),
        ("markdown", "---\ntitle: So:we go\n---", ":we", ": we", None),
        ("xml", "<para>the RD team</para>", "RD", "R&D", None),
        # Two words change places.
        ("markdown", "to *not* go", "to not", "not to", "*not* to go"),
        ("markdown", "> Not\n> [to](x) go", "Not to", "To not", "> [To](x)\n> not go"),
        ("markdown", "[so not](x) to go", "not to", "to not", "[so to](x) not go"),
        ("markdown", "a `f` new one", "\ufffc new", "new \ufffc", "a new `f` one"),
        ("markdown", "[so not](x) [to](y) go", "not to", "to not", "[so to](x) [not](y) go"),
        # Apostrophes in strings.
        ("python", "'So it\\'s tail.'", "it's", "its", "'So its tail.'"),
        ("python", "r'So its late.'", "its", "it's", "r'So it’s late.'"),
        ("python", "'''It is the dogs'''", "dogs", "dogs'", None),
    ],
)
def test_a_fix_moves_whole_pieces(syntax, source, old, new, expected):
    fixes = fixes_for(source, syntax, old, new)
    fixed = [source[: fixes.start] + each + source[fixes.end :] for each in fixes.replacements]
    assert fixed == ([expected] if expected else [])


def test_replacements_share_one_range():
    source = "see [this](x) but"
    fixes = fixes_for(source, "markdown", "this", "these", "this,")
    assert (source[fixes.start : fixes.end], fixes.replacements) == ("this](x)", ("these](x)", "this](x),"))


def test_a_less_likely_word_never_comes_first():
    table = "+--------+\n| so its |\n+--------+\n"
    assert fixes_for(table, "rst", "its", "it's", "ids").replacements == ()
    assert fixes_for(table, "rst", "its", "ids", "it's").replacements == ("ids",)


def test_lines_of_a_notebook_stay_strings_of_their_own():
    def notebook(*lines):
        return json.dumps({"cells": [{"cell_type": "markdown", "source": lines}]}, indent=1)

    source = notebook("> é on\n", "> on it\n", '> is "so"')
    for old, new, expected in [
        ("on on", "on", notebook("> é on it\n", '> is "so"')),
        ("is", "és", notebook("> é on\n", "> on it\n", '> és "so"')),
        ("it", "it,", notebook("> é on\n", "> on it,\n", '> is "so"')),
    ]:
        fixes = fixes_for(source, "notebook", old, new)
        assert source[: fixes.start] + fixes.replacements[0] + source[fixes.end :] == expected


@pytest.mark.parametrize(
    ("syntax", "source", "expected"),
    [
        ("rst", "So its late\n===========\n", "offered"),
        ("rst", "So its late\n" + "=" * 40, "safe"),
        ("rst", "its\n===\n", "withheld"),
        ("rst", "+-----+---+\n| its | b |\n+-----+---+\n", "withheld"),
        ("rst", "===  ===\nits  b\n===  ===\n", "withheld"),
        ("rst", "===  ===\nb    its\n===  ===\n", "safe"),
        ("rst", "===  ===\na    b\n===  ===\n\nits so\n", "safe"),
        ("python", '"""\n+-----+\n| its |\n+-----+\n"""', "withheld"),
        ("markdown", "+-----+---+\n| its | b |\n+-----+---+\n", "withheld"),
        ("markdown", "a    b\n---  ---\nits  c\n", "withheld"),
        ("markdown", "| its | b |\n|-----|---|\n", "offered"),
        ("markdown", "| its | b |\n|-|-|\n", "safe"),
        ("org", "| its | b |\n|-----+---|\n", "offered"),
        ("asciidoc", "So its late\n==========\n", "withheld"),
        ("c", "/* its late  *\n * or so     */", "offered"),
        ("markdown", "[so its][]", "withheld"),
        ("markdown", "[so its]\n\n[So  its]: x", "withheld"),
        ("markdown", "[so its]", "offered"),
        ("markdown", "[so its][a]\n\n[a]: x", "safe"),
        ("rust", "/// See [so its].\n///\n/// [so its]: x", "withheld"),
        ("rst", "See its_ now.", "withheld"),
        ("rst", "`so its <x>`_ and `so its`_", "offered"),
        ("rst", "`so its <x>`_", "safe"),
        ("rst", "`so its`__", "safe"),
        ("markdown", "# So its late\n", "safe"),
        ("markdown", "# So its `f` late\n\n[a](#so-its-f-late)", "offered"),
        ("markdown", "So its late\n---\n\n[a]: #so-its-late-1", "offered"),
        ("rst", "So its late\n" + "=" * 40 + "\n\n:ref:`a/b:So its late`", "offered"),
        ("rst", ".. glossary::\n\n   its tail\n      Text.\n\n:term:`its tail`", "offered"),
        ("org", "* TODO So its late\n[[*So its late][a]]", "offered"),
        ("org", "So its late.\n\n<<<its late>>>", "offered"),
        ("asciidoc", "== So its late\n\n<<_so_its_late,a>>", "offered"),
        ("asciidoc", "== So its late\n", "safe"),
        ("texinfo", "@node So its late, Top\n@chapter So its late\n", "offered"),
        ("texinfo", "@node Late\n@chapter So its late\n", "safe"),
    ],
)
def test_widths_and_labels_are_respected(syntax, source, expected):
    assert outcome(source, syntax, "its", "it's") == expected


def test_a_fix_that_keeps_the_width_or_the_label_is_safe():
    assert outcome("+------+\n| form |\n+------+\n", "rst", "form", "from") == "safe"
    assert outcome("[so i go][]", "markdown", "i", "I") == "safe"


IN_STRINGS = [
    ("cpp", 'R"a()"\n// §\n)a";'),
    ("csharp", 'var a = @"\n\n// §\n";'),
    ("elixir", "a = ~s(\n# §\n)"),
    ("emacs-lisp", '(my-defthing a\n  "It came §")'),
    ("erlang", 'A = "\n% §\n".'),
    ("go", "// Output:\n// §"),
    ("haskell", "a = [text|\n-- §\n|]"),
    ("javascript", "a = <p>\n  // §\n</p>;"),
    ("javascript", "a = `${`\n// §\n`}`;"),
    ("julia", 'a =\n"""\n§\n"""'),
    ("kotlin", 'val a = """\\""" + """\n// §\n"""'),
    ("lua", "a = [=[ ]]\n-- §\n]=]"),
    ("make", "define a\n# §\nendef"),
    ("ocaml", "let a = {|\n(* § *)\n|}"),
    ("perl", "$a = q{\n# §\n};"),
    ("perl", "print <<end;\n# §\nend"),
    ("php", "<?php $a = '\n\n# §\n';"),
    ("php", "<?php a(); ?>\n# §\n<?php b();"),
    ("powershell", "$a = '\n# §\n'"),
    ("r", 'a <- "\n# §\n"'),
    ("ruby", "a = %q(\n# §\n)"),
    ("ruby", "a = <<~text\n  # §\ntext"),
    ("ruby", "__END__\n# §"),
    ("rust", 'let a = r##" "#\n// §\n"##;'),
    ("shell", "cat <<E1\n# §\nE1"),
    ("shell", "cat <<EOF\nOTHER\n# §\nEOF"),
    ("shell", "set(A [[\n# §\n]])"),
    ("sql", "DO $a$\n-- §\n$a$;"),
    ("sql", "SELECT 'it\\'s\n-- §\n';"),
    ("toml", "a = '''\\'''\nb = '''\n# §\n'''"),
    ("vue", "<p>'</p>\n<script>\na = `${`\n// §\n`}`;\n</script>"),
    ("yaml", "a:\n  |\n  # §"),
]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(("syntax", "code"), IN_STRINGS)
def test_in_code_only_a_certain_comment_is_safe(syntax, code, line_end):
    source = code.replace("§", "It came form there.").replace("\n", line_end) + line_end
    assert outcome(source, syntax, "form", "from") == "offered"


@pytest.mark.parametrize(
    ("syntax", "code"),
    [
        ("shell", 'cat <<E\nit\'s\nE\na=$(b "it\'s") <<< c\n[[ -n $a ]] && echo ${a#b} "$(c "it\'s")"\n# §'),
        ("yaml", "a: |\n  it's\nb: it's\n# §\nc: 'd'"),
        ("sql", "SELECT 'it''s', $1; -- §\nSELECT 'a';"),
        ("ruby", "class <<self\n  a = b % 2 / 3 << c\n  # §\nend"),
        ("perl", "$a = $#b; s/'/b/; print $h{y};\n# §\nprint 'a';"),
        ("php", "<?php\n/** § */"),
        ("javascript", "a = [\n  // §\n  1,\n];"),
        ("typescript", "let a: Array<b> = /'/; // §\nif (a < b) {}"),
        ("rust", "fn a<'a>(b: &'a str) {} // §"),
        ("emacs-lisp", '(defun a ()\n  "§"\n  b)'),
        ("elixir", '@doc """\n§\n"""'),
        ("julia", '"""\n§\n"""\nf() = 1'),
        ("vue", "<p>`</p>\n<script>\n// §\n</script>"),
        ("c", "\ufeff/*\n * §\n */"),
    ],
)
def test_a_comment_after_tricky_code_is_safe(syntax, code):
    assert outcome(code.replace("§", "So its late."), syntax, "its", "it's") == "safe"


def test_what_rests_on_other_blocks_is_not_local():
    assert fixes_for("So its late.", "markdown", "its", "it's").is_local
    assert not fixes_for("# So its late", "markdown", "its", "it's").is_local
    assert not fixes_for("# So its late.", "shell", "its", "it's").is_local


@pytest.mark.parametrize(("old", "new", "reads"), [("form", "from", False), ("form", "form,", True)])
def test_little_of_a_long_block_is_read_again(monkeypatch, old, new, reads):
    lengths, read = [], reparsing._read
    monkeypatch.setattr(reparsing, "_read", lambda block, text: lengths.append(len(text)) or read(block, text))
    filler = "<i>Some more</i> words. " * 2000
    assert outcome(f"{filler}It came form there. {filler}", "html", old, new) == "safe"
    assert bool(lengths) == reads
    assert sum(lengths) < 5000
