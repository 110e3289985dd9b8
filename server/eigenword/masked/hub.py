"""Where a model lies: in a folder that the user names, or in the cache that `eigenword download` fills."""

import shutil
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from eigenword.errors import EigenwordError

if TYPE_CHECKING:
    from eigenword.masked.model import MaskedModel

FILES = ("config.json", "tokenizer.json", "model.safetensors")
"""All that is ever fetched or read. None of them holds code."""
_EXTRA = ("huggingface_hub", "safetensors", "tokenizers")


def load_model(name: str, folder: Path | None, language: str) -> "MaskedModel":
    """The model in `folder`, or without one the downloaded model of that name. Never touches the network."""
    program = "eigenword" if shutil.which("eigenword") else f"{_python()} -m eigenword"
    command = f"{program} download" + (f" --language {language}" if language != "en" else "")
    _require_extra(f", then: {command}" if folder is None else "")
    if folder is None and (folder := downloaded(name)) is None:
        raise EigenwordError(f"the second opinion needs the model {name}; run: {command}")
    for file in FILES:
        if not (folder / file).is_file():
            raise EigenwordError(f"{folder}: no {file} here; a model's folder holds {', '.join(FILES)}")
    from eigenword.masked.model import MaskedModel

    return MaskedModel(folder)


def downloaded(name: str) -> Path | None:
    from huggingface_hub import try_to_load_from_cache

    files = [try_to_load_from_cache(name, file) for file in FILES]
    return Path(str(files[0])).parent if all(isinstance(file, str) for file in files) else None


def download(name: str, folder: Path | None = None) -> Path:
    """Fetches a model from Hugging Face, into its usual cache or into `folder`, and says where it lies."""
    _require_extra("")
    from huggingface_hub import hf_hub_download

    try:
        files = [hf_hub_download(name, file, local_dir=folder) for file in FILES]
    except Exception as error:  # the client's errors share no base class
        cause = next(iter(str(error).strip().splitlines()), repr(error))
        raise EigenwordError(f"{name}: cannot download this model: {cause}") from error
    return Path(files[-1]).parent


def _require_extra(then: str) -> None:
    if not all(map(find_spec, _EXTRA)):
        install = f'{_python()} -m pip install "eigenword[deep]"'
        raise EigenwordError(f"the second opinion needs the extra 'deep'; run: {install}{then}")


def _python() -> str:
    """By its path, since the pip on PATH seldom belongs to the environment that pipx or an editor made."""
    return f'"{sys.executable}"' if " " in sys.executable else sys.executable
