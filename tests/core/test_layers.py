"""Imports run one way, in the order of the table in docs/architecture.md."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_each_layer_imports_only_earlier_ones():
    table = (ROOT / "docs/architecture.md").read_text().split("## Layers")[1].split("\n## ")[0]
    layers = [name for cell in re.findall(r"^\| (`.*?) \|", table, re.M) for name in re.findall(r"`(\w+)/?`", cell)]
    package = ROOT / "server/eigenword"
    for file in package.rglob("*.py"):
        layer = file.relative_to(package).parts[0].removesuffix(".py")
        if not layer.startswith("__"):
            imported = set(re.findall(r"^\s*(?:from|import) eigenword\.(\w+)", file.read_text(), re.M))
            assert imported <= set(layers[: layers.index(layer) + 1]), file


def test_checking_loads_nothing_that_it_does_not_use():
    program = "import sys, eigenword; eigenword.check('It came form there.'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "eigenword.judges.net.judge" in loaded
    ours = r"training|evaluation|masked|detectors\.parsing|judges\.(tags|ngram|deep|legacy)"
    unused = rf"torch|pygls|huggingface|tokenizers|eigenword\.({ours})"
    assert not [name for name in loaded if re.match(unused, name)]


def import_graph():
    """What each module imports anywhere: in a function and under TYPE_CHECKING too."""
    files = {
        ".".join(file.relative_to(ROOT / "server").with_suffix("").parts).removesuffix(".__init__"): file
        for file in (ROOT / "server/eigenword").rglob("*.py")
    }
    graph = {module: set() for module in files}
    for module, file in files.items():
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                graph[module] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{file}: a relative import"
                names = (f"{node.module}.{alias.name}" for alias in node.names)
                graph[module] |= {name if name in files else node.module for name in names}
    return {module: imported & files.keys() for module, imported in graph.items()}


def test_no_modules_import_each_other_in_a_circle():
    graph = import_graph()
    assert "eigenword.masked.model" in graph["eigenword.masked.loading"]
    TopologicalSorter(graph).prepare()  # its CycleError names the modules
