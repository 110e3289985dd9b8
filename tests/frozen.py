"""Small packs that never change, to stand in for the shipped ones. The English one knows 300 words."""

from pathlib import Path

FROZEN = Path(__file__).parent / "release" / "stored-4121dc4"


def ship(monkeypatch, folder: Path = FROZEN) -> None:
    """A `Checker` that is made from now on takes the packs in the folder's `grammars/` for the shipped ones."""
    monkeypatch.setattr("eigenword.folders.PACKAGE", folder)
