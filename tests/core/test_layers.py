"""Imports run one way, in the order of the table in docs/architecture.md."""

import re
import subprocess
import sys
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
