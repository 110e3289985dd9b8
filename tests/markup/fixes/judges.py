"""What other parsers make of a document: its structure, and its text with U+FFFC for code."""

import ast
import io
import json
import re
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree

import docutils.frontend
import docutils.nodes
import docutils.parsers.rst
import docutils.utils
import yaml
from markdown_it import MarkdownIt

_MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])
_RST = docutils.frontend.get_default_settings(docutils.parsers.rst.Parser)
_RST.warning_stream, _RST.halt_level = io.StringIO(), 5


class _Html(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.structure, self.text = [], ""
        self.feed(source)
        self.close()

    def handle_starttag(self, tag, attrs):
        self.structure.append((tag, attrs))
        self.text += {"br": " ", "img": "\ufffc", "td": " ", "li": " "}.get(tag, "")

    def handle_endtag(self, tag):
        self.structure.append(f"/{tag}")

    def handle_comment(self, data):
        self.structure.append(data)

    def handle_data(self, data):
        self.text += "\ufffc" if self.structure[-1:] == [("code", [])] else data


def html(source):
    read = _Html(source)
    return read.structure, read.text


def markdown(source):
    blocks = [token.type for token in _MARKDOWN.parse(source)]
    structure, text = html(_MARKDOWN.render(source))
    return (blocks, structure), text


def notebook(source):
    return markdown("".join(json.loads(source.encode())["cells"][0]["source"]))


def docbook(source):
    root = ElementTree.fromstring(source)
    return [(element.tag, element.attrib) for element in root.iter()], None


def rst(source):
    document = docutils.utils.new_document("", _RST)
    docutils.parsers.rst.Parser().parse(source, document)
    for message in list(document.findall(docutils.nodes.system_message)):
        if re.search("Title (under|over)line too short", message.astext()):
            message.parent.remove(message)
    nodes = list(document.findall(docutils.nodes.Element))
    return [(node.tagname, node.get("refname"), node.get("refuri")) for node in nodes], None


def python(source):
    tree = ast.parse(source)
    return [type(node) for node in ast.walk(tree)], None


def shell(source):
    """bash prints a function without its comments."""
    subprocess.run(["bash", "-n"], input=source.encode(), check=True)
    program = f"f() {{\n:\n{source}\n}}; declare -f f".encode()
    return subprocess.run(["bash"], input=program, capture_output=True, check=True).stdout, None


def front_matter(source):
    fields = yaml.safe_load(source.split("---")[1])
    return {name: type(value) for name, value in fields.items()}, None


JUDGES = {
    "markdown": markdown,
    "notebook": notebook,
    "html": html,
    "docbook": docbook,
    "rst": rst,
    "python": python,
    "shell": shell,
    "yaml": lambda source: (yaml.safe_load(source), None),
    "front matter": front_matter,
}
