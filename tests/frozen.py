"""Small packs that never change, for the tests that need a false alarm, a miss or a particular likelihood.

A better shipped pack must fail no test, so tests ask of it only to find plain slips and to pass right sentences.
"""

import json
from pathlib import Path

FROZEN = Path(__file__).parent / "release" / "stored-4121dc4"
"""Its `grammars/` has a Danish pack, and an English one that knows 200 words."""

FALLIBLE = {"language": "zz", "packs": [str(Path(__file__).with_name("fallible-pack"))]}
"""Settings for the judges of that English pack, with calibrators that were set by hand.

The default judge never reports agreement, and is 83% sure of "faster then". The second opinion goes by the model alone.
Only a confusion can be safe to fix.
"""
FALLIBLE_TOML = "".join(f"{key} = {json.dumps(value)}\n" for key, value in FALLIBLE.items())
FALLIBLE_IN_VSCODE = {f"eigenword.{key}": value for key, value in FALLIBLE.items()}

# With it and the small model, the second opinion finds one slip more, and takes one false alarm back.
SUBTLE = "The keys of the old box in the garden is on the table."
RIGHT = "The files form the core of the project."
UNSAFE = "The method depends of the version."


def ship(monkeypatch, folder: Path = FROZEN) -> None:
    """A `Checker` that is made from now on takes the packs in the folder's `grammars/` for the shipped ones."""
    monkeypatch.setattr("eigenword.folders.PACKAGE", folder)
