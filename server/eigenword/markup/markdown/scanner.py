"""Markdown: CommonMark with the extensions of GitHub, Pandoc, Quarto, MyST and MkDocs, and MDX."""

import re

from eigenword.markup import sphinx
from eigenword.markup.html.tags import JSX_ATTRIBUTES, RAW_TAGS, end_tag
from eigenword.markup.markdown import directives, front_matter
from eigenword.markup.markdown.containers import INDENT, QUOTE, read_margin
from eigenword.markup.markdown.inline import MARKDOWN, TABLE_ROW
from eigenword.markup.scanner import AFTER_LONG_LINE, BLANK_LINES, InlineReader, Scanner
from eigenword.markup.syntaxes import FRONT_MATTER

_LEAF = re.compile(
    rf"""
      (?P<fence>`{{3,}}+(?!.*`)|~{{3,}}+|:{{3,}}+)
    | (?P<heading>\#{{1,6}}[ \t]++)
    | (?P<comment><!--(?!.*?-->.)|\{{/\*(?!.*?\*/\}}.))
    | <(?P<raw>(?i:{RAW_TAGS}))(?![^\s>])
    | (?P<math>\$\$(?!.*\$\$))
    | \{{[%{{][-<%]?\s*+(?P<template>highlight|comment)\b
    | (?P<admonition>(?:!!!|\?\?\?\+?)[ ]?["\w]|===[!+]*+[ ]")
    | (?P<slashes>/{{3,}}+(?:[ ]*+[\w-]++[ ]*+(?:\|.*)?)?\Z)
    | (?P<remark>%(?:[ ]|\Z))
    | (?P<tag><[A-Za-z][\w.-]*+(?:\s.*)?(?<!>)\Z)
    | (?=.*["'={{])(?P<module>import\s(?:["'{{*]|\w++(?:,|\sfrom\s["']))|export\s(?:const|default|function|let|var|\{{))
    | (?P<definition>\[[^\]]++\]:[ \t]*+(?:<|\S*+(?:\Z|\s++["'(])))
    | (?P<row>\|)
    | (?P<nothing>\([\w:./ -]++\)=\Z|-++8<-|\*\[[^\]]++\]:
      | [-=+:*_ ]++\Z|\{{%.*%\}}\Z|\{{\{{[<%].*\}}\}}\Z)
    """,
    re.VERBOSE,
)
_LINK_COMMENT = re.compile(r"\[(?://|comment)\]:\s*+(?:#|<>)\s*+[(\"']")
_TAG = re.compile(rf"<[A-Za-z][\w.-]*+{JSX_ATTRIBUTES}.*")
_OPEN_TAG = re.compile(r"""<[A-Za-z][\w.-]*+(?:\s++[\w:-]++=(?:"[^"<]*+"|\{[^<]*\}))++\Z""")
_OPEN_EXPRESSION = re.compile(r"=\{[\[({`]*+[ \t]*+$", re.MULTILINE)
_END_OF_TAG = re.compile(r"^[ \t\])}`]*+/?>[ \t]*+$", re.MULTILINE)
_END_OF_MODULE = re.compile(r"^[\])}].*", re.MULTILINE)
_OPTIONS_IN_YAML = re.compile(r"[ \t]*+---[ \t]*+\n(?:[ \t]*+\S.*+\n){1,30}?[ \t]*+---[ \t]*+$", re.MULTILINE)
_ALERT = re.compile(r"\[!(?!quote|cite)\w++\]", re.IGNORECASE)
_UNDERLINE = re.compile(r"=++\Z|-++\Z")
_LONGEST_FENCE = 12
_REMEMBERED_DIRECTIVES = 16
_REST_OF_DEFINITION = re.compile(
    r"""(?:(?:(?<=\]:\n)|(?<=\]: \n))[ \t>]*+\S++(?:[ \t]++["'(].*)?[ \t]*+(?:\n|\Z))?  # the address
    (?:[ \t>]*+(?:"[^"\n]*+"|'[^'\n]*+')[ \t]*+$)?                                      # the title""",
    re.VERBOSE | re.MULTILINE,
)
_TABLE_RULE = re.compile(r"[ \t>]*+(?=[^|\n]*+\|)[|:]*+[ \t:]*+-[-|: \t]*+$", re.MULTILINE)
_QUOTED_FENCE_LINE = re.compile(r"[ \t]*+>[ \t>]*+")
_CLOSERS = {
    "<!--": re.compile("-->"),
    "{/*": re.compile(r"\*/\}"),
    "$$": re.compile(r"\$\$.*"),
    "highlight": re.compile(r"(?:end|/)highlight *+[->%]++\}.*"),
    "comment": re.compile(r"(?:end|/)comment *+[->%]++\}.*"),
}


class MarkdownScanner(Scanner):
    block_end = re.compile(rf"\n(?:{BLANK_LINES}|{AFTER_LONG_LINE}|(?=#{{1,6}} |[-*] [A-Z\[]))")
    inline = MARKDOWN
    carried = ("containers", "fences", "in_figure", "in_alert")
    containers: tuple[int, ...] = ()
    fences: tuple[str, ...] = ()
    """Those of the open directives of prose that are fenced like code."""
    _opens_item = False
    in_figure = False
    """Whether the next paragraph is the caption of a figure."""
    in_alert = False
    """Whether the open quote began like `> [!NOTE]`, and so holds the writer's own words."""

    def read_block(self) -> None:
        if self.is_first_block and (opener := front_matter.OPENER.match(self.block + "x")):
            self.embed(FRONT_MATTER, front_matter.CLOSER, opener.end())
        self._containers = list(self.containers)
        self._opens_item = False
        self._in_table = False
        for start, line in self.lines():
            if line[:1].isalpha() and "|" not in line and not line.startswith(("import ", "export ")):
                if not self.paragraph:
                    self._containers.clear()
                self.paragraph.append((start, line))
            elif line.lstrip().startswith(">") and self._is_in_tag():
                self.paragraph.append((start, line))
            elif (offset := self._enter_containers(start, line)) is not None:
                self._read_leaf(start + offset, line[offset:])
        self.end_paragraph()
        self.containers = tuple(self._containers)

    def end_paragraph(self, inline: InlineReader | None = None) -> None:
        if self.paragraph:
            self.prose.clipped |= self.in_figure or self._opens_item
            self.in_figure = self._opens_item = False
        super().end_paragraph(inline)

    def is_paragraph_quoted(self) -> bool:
        return self._containers.count(QUOTE) > self.in_alert

    def _is_in_tag(self) -> bool:
        """Whether a `>` on this line would end a tag of several lines, and not begin a quote."""
        recent = " ".join(text[-200:] for _, text in self.paragraph[-10:])
        return bool(_OPEN_TAG.search(recent))

    def _enter_containers(self, start: int, line: str) -> int | None:
        """Where the line's own text begins, after the marks of quotes and lists. None if it has none to read."""
        if start and self.block[start - 1] != "\n":  # what follows a comment or the like
            return len(line) - len(line.lstrip()) if line else None
        containers = self._containers
        margin = read_margin(
            line, containers, in_paragraph=bool(self.paragraph), has_indented_code=self.syntax != "mdx"
        )
        if margin.opened or (margin.kept < len(containers) and not self._runs_on(line[margin.end :])):
            self.end_paragraph()
            containers[margin.kept :] = margin.opened
            if QUOTE not in containers[: margin.kept]:
                self.in_alert = QUOTE in margin.opened and bool(_ALERT.match(line, margin.end))
            self._in_table, self._opens_item = False, margin.opens_item
        return None if margin.is_code else margin.end

    def _runs_on(self, text: str) -> bool:
        """Whether a line goes on with its paragraph, though it lacks the marks of the paragraph's containers."""
        leaf = _LEAF.match(text)
        return bool(self.paragraph and text) and (not leaf or leaf.lastgroup in ("comment", "module", "remark", "tag"))

    def _read_leaf(self, start: int, text: str) -> None:
        leaf = _LEAF.match(text)
        kind = leaf and leaf.lastgroup
        if kind in ("module", "remark") and self.paragraph:
            self.paragraph.append((start, text))
        elif kind == "tag":
            self._read_tag(start, text)
        elif leaf and kind == "comment":
            end = self.skip_to(_CLOSERS[leaf[0]], start + 2)
            self.comment(self.block[start:end], end)
        elif leaf and kind == "math":
            self._skip_math(start)
        elif leaf and kind not in ("row", "heading"):
            self._opens_item |= len(self.paragraph) == 1 and bool(_UNDERLINE.match(text))
            self.end_paragraph()
            self._read_marked(leaf, start)
        elif leaf and kind == "heading":
            self.read_alone(start + leaf.end(), text[leaf.end() :].rstrip("# "))
        elif kind == "row" or ("|" in text and (self._in_table or _TABLE_RULE.match(self.block, self.position))):
            self._in_table = True
            self.read_alone(start, text, TABLE_ROW)
        elif text:
            self.paragraph.append((start, text))
        else:
            self.end_paragraph()

    def _read_tag(self, start: int, text: str) -> None:
        """Takes a tag of several lines whole, since its lines may look like quotes, lists or anything else."""
        if QUOTE not in self._containers and (tag := _TAG.match(self.block, start)):
            self.paragraph.append((start, tag[0]))
            self.position = min(tag.end() + 1, len(self.block))
        elif self.syntax == "mdx" and _OPEN_EXPRESSION.search(self.block, start, start + 500):
            self.end_paragraph()
            self.skip_to(_END_OF_TAG, start)
        else:
            self.paragraph.append((start, text))

    def _skip_math(self, start: int) -> None:
        if any("$$" in text for _, text in self.paragraph[-20:]):  # this closes mathematics that began in mid-line
            self.paragraph.append((start, self.block[start : self.position].rstrip()))
            self.end_paragraph()
        else:
            self.end_paragraph()
            self.skip_to(_CLOSERS["$$"], start + 2)

    def _read_marked(self, leaf: re.Match[str], start: int) -> None:
        if title := directives.title_span(leaf.string):
            self.read_alone(start + title[0], leaf.string[slice(*title)])
        if leaf["fence"]:
            self._read_fence(leaf, start)
        elif leaf["remark"]:
            self.comment(leaf.string, start + len(leaf.string))
        elif leaf["raw"]:
            self.skip_to(end_tag(leaf["raw"], ".*"), start)
        elif leaf["template"]:
            self.skip_to(_CLOSERS[leaf["template"]], start)
        elif leaf["admonition"]:
            self._containers.append(INDENT)
        elif leaf["module"]:
            self.skip_block()
            if sum(map(self.block[start:].count, "([{")) > sum(map(self.block[start:].count, ")]}")):
                self.skip_to(_END_OF_MODULE, self.position)
        elif link_comment := _LINK_COMMENT.match(leaf.string):
            self.comment(leaf.string[link_comment.end() :], start + len(leaf.string))
        elif leaf["definition"] and (rest := _REST_OF_DEFINITION.match(self.block, self.position)):
            self.position = rest.end()

    def _read_fence(self, leaf: re.Match[str], start: int) -> None:
        fence = leaf[0][:_LONGEST_FENCE]
        # A fence that is indented further than the first is part of the code, which may be about Markdown.
        is_at_edge = start == 0 or self.block[start - 1] == "\n"
        margin = r" {0,3}+" if is_at_edge else r"[ \t>]*+" if QUOTE in self._containers else r"[ \t]*+"
        closer = re.compile(rf"^{margin}{fence[0]}{{{len(fence)},}}+[ \t]*+$", re.MULTILINE)
        directive = directives.MYST.match(leaf.string, leaf.end())
        closed = [fence.startswith(each) for each in self.fences] if leaf[0] == leaf.string else []
        if True in closed:
            self.fences, self.in_figure = self.fences[: closed.index(True)], False
        elif directive and directive[1] == "eval-rst" and QUOTE not in self._containers:
            self.embed("rst", closer, self.position)
        elif directive and directives.holds_prose(directive[1], fence):
            if fence[0] != ":" and self.occurs(closer):
                self.fences = (*self.fences[-_REMEMBERED_DIRECTIVES:], fence)
            self._open_directive(directive, start)
        elif directive or fence[0] != ":":
            if directive:
                self._read_options()
            self._skip_fence(closer)
        else:
            self.in_figure = False

    def _open_directive(self, directive: re.Match[str], start: int) -> None:
        name, argument = directive[1], directive.string[directive.end() :]
        start += directive.end()
        if name in sphinx.TITLED or name.startswith("prf:"):
            self.read_alone(start, argument)
        has_options = self._read_options()
        skipped = len(argument.partition(" ")[0]) if name in sphinx.VERSIONED else 0
        if (name in sphinx.ADMONITIONS or name in sphinx.VERSIONED) and argument[skipped:]:
            self.paragraph.append((start + skipped, argument[skipped:]))
            if has_options or not self.block[self.position : self.position + 40].lstrip()[:1].islower():
                self.end_paragraph()
        self.in_figure = name.startswith("figure")

    def _read_options(self) -> bool:
        """Reads the options that follow the first line of a directive, and says whether there are any."""
        first = self.position
        if options := _OPTIONS_IN_YAML.match(self.block, first):
            self.position = options.end()
            return True
        for start, line in self.lines():
            indent = len(line) - len(line.lstrip(" \t>"))
            if not directives.OPTION.match(line, indent):
                self.position = start
                break
            if option := sphinx.PROSE_OPTION.match(line, indent):
                self.read_alone(start + option.end(), line[option.end() :])
        return self.position > first

    def _skip_fence(self, closer: re.Pattern[str]) -> None:
        if QUOTE not in self._containers:
            self.skip_to(closer, self.position)
            return
        for start, line in self.lines():
            if not _QUOTED_FENCE_LINE.match(line):
                self.position = start
                break
            if closer.match(line):
                break
