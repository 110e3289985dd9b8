"""Loading a model by its name, with a clear error where the extra `deep` is not installed."""

from pathlib import Path
from typing import TYPE_CHECKING

from eigenword.masked.hub import model_folder
from eigenword.pack import Part

if TYPE_CHECKING:
    from eigenword.masked.model import MaskedModel


def load_model(name: str, folder: Path | None, language: str, edits: Part | None = None) -> "MaskedModel":
    folder = model_folder(name, folder, language)
    from eigenword.masked.model import MaskedModel  # it imports the extra, for which `model_folder` has looked

    return MaskedModel(folder, edits)
