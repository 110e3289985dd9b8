"""No import within `markup/` leads back to where it began."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

from eigenword import markup
from eigenword.markup.syntaxes import SCANNERS

FOLDER = Path(markup.__file__).parent
MODULES = {
    ".".join(file.relative_to(FOLDER.parents[1]).with_suffix("").parts).removesuffix(".__init__"): file
    for file in FOLDER.rglob("*.py")
}


def imported_by(file):
    """Those in functions and under TYPE_CHECKING too."""
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, file
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in names)


def test_imports_make_no_circle():
    graph = {name: set(imported_by(file)) & set(MODULES) for name, file in MODULES.items()}
    graph["eigenword.markup.loading"] |= {f"eigenword.markup.{path.rpartition('.')[0]}" for path in SCANNERS.values()}
    order = list(TopologicalSorter(graph).static_order())  # raises CycleError
    assert order.index("eigenword.markup.scanner") < order.index("eigenword.markup.rst")
