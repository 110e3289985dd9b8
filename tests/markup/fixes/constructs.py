"""For each format: what can stand between two words, what can stand around some, and what can hold a sentence.

In a frame, `§` is the sentence, and `≡` repeats the next character to its width.
"""

from typing import NamedTuple


class Constructs(NamedTuple):
    gaps: list[str]
    wrappers: list[str]
    frames: list[tuple[str, str | None]]
    """Each with the margin of the sentence's later lines, or None if it has to stay on one."""


_HTML_GAPS = ["&nbsp;", "&#32;", "<br>\n", "<br/>", " <!-- c --> ", " <code>x</code> ", " &amp; ", " <img src=a> "]
_HTML_WRAPPERS = ["<b>§</b>", '<a href="x y">§</a>', "<em><i>§</i></em>"]
_MARKDOWN = Constructs(
    [*_HTML_GAPS, "  \n", "\\\n", " `x` ", " - ", " 1. ", " # ", " > ", "\\, ", " \\* ", " ![a](b) ", " + ", ": "],
    ["*§*", "**§**", "_§_", "***§***", "~~§~~", "[§](x)", '[§](x "t")', "[§][r]", "*(§)*", "**§:**", *_HTML_WRAPPERS],
    [
        *((f"{frame}\n\n[r]: x\n", margin) for frame, margin in [("§", ""), ("> §", "> "), ("- §\n- b", "  ")]),
        ("1. > §\n\n[r]: x\n", "   > "),
        ("# §\n\n[r]: x\n", None),
        ("§\n≡=\n\n[r]: x\n", None),
        ("| a | b |\n|-|-|\n| § | c |\n\n[r]: x\n", None),
        ("See [§] and more.\n\n[§]: x\n", None),
        ("See [§][] and more.\n\n[§]: x\n", None),
    ],
)
_PLAIN = ([" `x` ", " - ", "  "], ["*§*", "(§)"])

CONSTRUCTS = {
    "markdown": _MARKDOWN,
    "notebook": _MARKDOWN,
    "html": Constructs(
        [*_HTML_GAPS, " <!--\nc --> ", " &lt; "],
        [*_HTML_WRAPPERS, "<span\nid=a>§</span>"],
        [("<p>§</p>\n", ""), ("<ul><li>§<li>b</ul>", "  "), ("<td>§</td><td>b</td>", "")],
    ),
    "docbook": Constructs(
        ["&#160;", " <!-- c --> ", " <code>x</code> ", " &amp; ", "<indexterm><primary>i</primary></indexterm> "],
        ["<emphasis>§</emphasis>", '<link linkend="a">§</link>', "<quote>§</quote>"],
        [("<para>§</para>\n", "  "), ("<section><title>§</title></section>", "")],
    ),
    "rst": Constructs(
        [" ``x`` ", " \\* ", " - ", " A. ", " 1. ", " |s| ", " [1]_ ", " :sub:`x` ", " .. ", ": "],
        ["*§*", "**§**", "`§ <http://x>`__", ":emphasis:`§`", "(*§*)"],
        [
            (f"{frame}\n\n.. |s| replace:: s\n.. [1] n\n", margin)
            for frame, margin in [
                ("§", ""),
                ("- §\n- b", "  "),
                (".. note:: §", "   "),
                (":field: §", "   "),
                ("term\n   §", "   "),
                ("| §", "| "),
                ("§\n≡=\n\nText.", None),
                ("≡=\n§\n≡=\n\nText.", None),
                ("+-≡--+---+\n| § | b |\n+-≡--+---+", None),
                ("≡=  ===\n§  b\n≡=  ===", None),
                ("===  ≡=\na    b\n\nc    §\n===  ≡=", None),
                ("≡=  ===\na\n\n§  b\n≡=  ===", None),
                ("See `§`_ now.\n\n.. _§: http://x", None),
            ]
        ],
    ),
    "latex": Constructs(
        ["~", "\\ ", "%\n ", " % c\n", "\n% c\n", "\\\\\n", " $x$ ", "\\label{a} ", " \\& ", " \\LaTeX, ", "\\, "],
        ["\\emph{§}", "{\\em §}", "\\href{x}{§}", "``§''"],
        [("§\n", ""), ("\\section{§}\n", ""), ("\\begin{itemize}\n\\item §\n\\end{itemize}\n", "  ")],
    ),
    "texinfo": Constructs(
        ["@tie{}", "@*\n", " @c c\n", "\n@cindex i\n", " @code{x} ", "@: ", " @@ "],
        ["@emph{§}", "@uref{x, §}", "@w{§}"],
        [("§\n", ""), ("@chapter §\nText.\n", None), ("@itemize\n@item §\n@end itemize\n", "")],
    ),
    "org": Constructs(
        ["\\\\\n", "\\nbsp{}", " =x= ", "[fn:1] ", "\n# c\n", " - ", " | ", " <<t>> "],
        ["*§*", "/§/", "_§_", "[[x][§]]"],
        [("§\n", ""), ("* §\n", None), ("- §\n", "  "), ("| § | b |\n", None)],
    ),
    "asciidoc": Constructs(
        [" +\n", "{nbsp}", " `x` ", "\n// c\n", " - ", " [[a]] "],
        ["*§*", "_§_", "**§**", "https://x[§]", "<<a,§>>"],
        [("§\n", ""), ("== §\n", None), ("* §\n", ""), ("§\n≡-\n\nText.\n", None), ("|===\n|§ |b\n|===\n", "")],
    ),
    "typst": Constructs(
        ["~", " \\\n", " // c\n", " /* c */ ", " `x` ", " - ", " <a> ", " \\# "],
        ["*§*", "_§_", "#emph[§]", '#link("x")[§]'],
        [("§\n", ""), ("= §\n", None), ("- §\n", "  ")],
    ),
    "python": Constructs(
        *_PLAIN,
        [
            ("x = 1  # §\n", "       # "),
            ('def f():\n    """§"""\n', "    "),
            ("def f():\n    '''§'''\n", "    "),
            ("def f():\n    '§'\n", None),
            ("def f():\n    r'§'\n", None),
            ('def f():\n    "§"\n', None),
        ],
    ),
    "shell": Constructs(
        [" - ", "  "],
        ["*§*"],
        [
            ("# §\nls\n", "# "),
            ("ls  # §\n", "    # "),
            ("awk '\n# §\n{ print }\n'\n", "# "),
            ('echo "a\n\n# §\n"\n', "# "),
            ("echo \"$(awk '\n# §\n')\"\n", "# "),
            ("cat <<e\n\n# §\ne\n", "# "),
            ("cat <<A <<'B'\nA\n# §\nB\n", "# "),
            ('echo $((1 << 2)) $# "it\'s"\n# §\n', "# "),
        ],
    ),
    "yaml": Constructs(
        *_PLAIN,
        [
            ("# §\na: 1\n", "# "),
            ("a: it's  # §\n", None),
            ("a: |\n  b\n\n  # §\n", "  # "),
            ("- a: >-  # c\n    b # §\n", None),
            ("a: 'b\n  # §\n  c'\n", "  # "),
            ('a: "b\n  # §\n  c"\n', "  # "),
        ],
    ),
    "front matter": Constructs(
        [" `x` ", " - ", ":", " % "],
        ["*§*", "[§](x)"],
        [(f"---\ntitle: {value}\n---\n", "  ") for value in ("Yes §", "'§'", '"§"', ">\n  §")],
    ),
    "c": Constructs(*_PLAIN, [("// §\nint x;\n", "// "), ("/* §\n */\n", " * "), ("int x; /*§*/\n", "")]),
    "text": Constructs(*_PLAIN, [("§\n", ""), ("> §\n", "> "), ("- §\n", "  ")]),
}
