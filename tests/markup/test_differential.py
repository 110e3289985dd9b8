"""Our scanners against markdown-it-py and docutils, on seeded documents in which no word occurs twice.

Both sides must find the same words, in the same paragraphs.
"""

import random
import re
from itertools import product
from string import ascii_lowercase

import pytest
from docutils import nodes
from docutils.frontend import get_default_settings
from docutils.parsers.rst import Parser
from docutils.utils import new_document
from markdown_it import MarkdownIt

from eigenword.markup import parse

DOCUMENTS = 150
WORD = re.compile(r"zq[a-z]{3}")


class Writer:
    """Each block is a list of lines. A subclass has a method `leaf_…` or `container_…` for each kind of block."""

    inline: tuple[str, ...]

    def __init__(self, seed):
        self.chance = random.Random(seed)
        self._words = ("zq" + "".join(letters) for letters in product(ascii_lowercase, repeat=3))

    def fill(self, template):
        return re.sub("W", lambda _: next(self._words), template)

    def pick(self, *templates):
        return self.fill(self.chance.choice(templates))

    def line(self):
        return " ".join([self.fill("W"), *(self.pick(*self.inline) for _ in range(self.chance.randint(0, 3)))])

    def leaf_paragraph(self):
        return [self.line() for _ in range(self.chance.randint(1, 3))]

    def blocks(self, depth):
        """They begin with a paragraph, since what may open an item differs from one implementation to the next."""
        kinds = [name for name in dir(self) if name.startswith(("leaf_", "container_") if depth else "leaf_")]
        lines = self.leaf_paragraph()
        for kind in self.chance.choices(kinds, k=self.chance.randint(depth, depth + 2)):
            lines += ["", *(getattr(self, kind)(depth - 1) if kind.startswith("container") else getattr(self, kind)())]
        return lines

    def items(self, marker, depth):
        gap = self.chance.choice([[], [""]])
        lines = []
        for _ in range(self.chance.randint(1, 2)):
            lines += [*(gap if lines else []), *hanging(marker, self.blocks(depth))]
        return lines


def hanging(marker, lines):
    return [marker + lines[0], *indented(" " * len(marker), lines[1:])]


def indented(prefix, lines):
    return [(prefix + line).rstrip() for line in lines]


class MarkdownWriter(Writer):
    inline = (
        *"W W, *W* **W** _W_ ***W*** ~~W~~ `W` [W](W) [`W`](W) ![W](W) <http://W> <b>W</b> &amp; \\*W\\* (W)".split(),
        *("*W **W** W*", "``W ` W``", '[W *W*](<W W> "W")', "[![W](W)](W)", "<!-- W -->", '<a href="W">W</a>'),
        *("\\`W\\`", "`W\\` W", "[W](W(W))", "`[W](` W)", "2 * W", "W < 3"),
    )

    def leaf_heading(self):
        return self.chance.choice(
            [[f"## {self.line()}"], [f"# {self.line()} #"], [self.line(), "==="], [self.line(), "--"]]
        )

    def leaf_fence(self):
        fence = self.chance.choice(["```", "````", "~~~"])
        inside = [self.pick("W W", "", "# W", "- W", "> W", "    W", fence[1:], "<!-- W", "> ~~") for _ in range(3)]
        return [fence + self.pick("", "W", " W W"), *inside, fence + self.pick("", fence[0])]

    def leaf_indented_code(self):
        return [
            self.line(),
            "",
            self.pick("    W W", "    - W", "     ```"),
            *self.chance.choice([[], [""]]),
            self.fill("    W"),
        ]

    def leaf_rule(self):
        return [self.pick("---", "* * *", "___", "- - -")]

    def leaf_table(self):
        return [
            self.fill(row)
            for row in self.chance.choice([["| W | W |", "|:-|-:|", "| `W` W | *W* |"], ["W | W", "--|--", "W | W"]])
        ]

    def leaf_html(self):
        return [
            self.fill(line) for line in self.chance.choice([["<!-- W", "", "W -->"], ["<pre>", "W", "", "W", "</pre>"]])
        ]

    def leaf_definition(self):
        return self.pick("[W]: W", '[W]: <W> "W W"', '[W]: W\n  "W W"', "[W]:\n  /W").split("\n")

    def container_quote(self, depth):
        return indented("> ", self.blocks(depth))

    def container_list(self, depth):
        return self.items(self.chance.choice(["- ", "* ", "+   ", "1. ", "1)  "]), depth)


class RstWriter(Writer):
    inline = (
        *"W W, *W* **W** ``W`` :code:`W` :math:`W` :emphasis:`W` http://W \\*W (W) W_ [1]_ |W|".split(),
        *("*W W*", "``W ` W``", "`W W <http://W>`__", "`W W`_", "`W`:code:", "2 * W", "``*W`` W"),
    )

    def leaf_literal(self):
        opening = self.chance.choice([[self.fill("W W::")], [self.line(), self.fill("W ::")], ["::"]])
        return [*opening, "", *self.pick("  W W\n\n  W", "    - W\n  W", "> W\n> W").split("\n")]

    def leaf_directive(self):
        return self.pick(
            ".. code:: c\n   :name: W\n\n   W W\n\n   W",
            ".. math::\n\n   W",
            ".. image:: W\n   :name: W\n   :alt: W W",
            ".. figure:: W\n\n   W W",
            ".. rubric:: W W",
            ".. note:: W\n   W",
            ".. warning::\n   :class: W\n\n   W W",
            ".. W W\n   W\n\n   W",
            ".. _W: http://W",
            ">>> W\nW",
        ).split("\n")

    def leaf_table(self):
        return self.pick(
            "=====  =====\nW  W\n=====  =====\nW  W\n=====  =====",
            "+-------+-------+\n| W | W |\n| W |       |\n+-------+-------+",
            ".. list-table:: W\n\n   * - W\n     - W",
        ).split("\n")

    def container_list(self, depth):
        return self.items(self.chance.choice(["- ", "*  ", "#. "]), depth)

    def container_definition(self, depth):
        return [self.fill("W W"), *indented("   ", self.blocks(depth))]

    def container_field(self, depth):
        return hanging(":a: ", self.blocks(depth))

    def container_quote(self, depth):
        return [self.line(), "", *indented("    ", self.blocks(depth))]

    def container_directive(self, depth):
        return [
            self.pick(".. note::", ".. admonition:: W W", ".. container:: W"),
            "",
            *indented("   ", self.blocks(depth)),
        ]

    def container_footnote(self, depth):
        return hanging(".. [#] ", self.blocks(depth))


def by_markdown_it(source):
    tokens = MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(source)
    for children in [token.children for token in tokens if token.type == "inline"]:
        yield " ".join(child.content for child in children if child.type == "text" and "://" not in child.content)
        yield from (child.content for child in children if child.type == "image")


def by_docutils(source):
    settings = get_default_settings(Parser)
    settings.report_level, settings.syntax_highlight = 5, "none"
    document = new_document("generated", settings)
    Parser().parse(source, document)
    assert not [message for message in document.findall(nodes.system_message) if message["level"] > 1], source
    for node in list(
        document.findall(lambda node: isinstance(node, nodes.literal | nodes.math | nodes.substitution_reference))
    ):
        node.clear()
    for node in document.findall(nodes.Element):
        if isinstance(node, nodes.paragraph | nodes.title | nodes.term | nodes.caption | nodes.rubric):
            yield re.sub(r"http://\w+", "", node.astext())
        elif isinstance(node, nodes.image):
            yield node.get("alt", "")


def paragraphs(texts):
    return sorted(filter(None, map(WORD.findall, texts)))


@pytest.mark.parametrize(
    ("syntax", "writer", "reference"), [("markdown", MarkdownWriter, by_markdown_it), ("rst", RstWriter, by_docutils)]
)
def test_the_prose_is_that_of_the_reference_parser(syntax, writer, reference):
    for seed in range(DOCUMENTS):
        source = "\n".join(writer(seed).blocks(seed % 3 + 1)) + "\n"
        expected = paragraphs(reference(source))
        assert expected
        assert paragraphs(passage.text for passage in parse(source, syntax)) == expected, source
