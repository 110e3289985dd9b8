"""Measures speed and memory, and prints the table of docs/performance.md. Needs Linux, for /proc."""

import sys
from pathlib import Path

# The client that drives the server is the tests' own.
sys.path.append(str(Path(__file__).parent.parent / "tests"))
