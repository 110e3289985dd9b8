"""Where a model lies: in a folder that the user names, or in the cache that `eigenword download` fills."""

import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

from eigenword.errors import EigenwordError

FILES = ("config.json", "tokenizer.json", "model.safetensors")
"""All that is ever fetched or read. None of them holds code."""
REVISIONS = {
    "FacebookAI/roberta-base": "e2da8e2f811d1448a5b465c236feacd80ffbac7b",
    "FacebookAI/xlm-roberta-base": "e73636d4f797dec63c3081bb6ed5c7b0bb3f2089",
}
"""The commits that the shipped packs are calibrated with. Any other model is taken from its main branch."""
_EXTRA = ("huggingface_hub", "safetensors", "tokenizers")


class NotInstalledError(EigenwordError):
    """The extra or the downloaded model is lacking."""


class MissingExtraError(NotInstalledError):
    """The extra `deep` is lacking."""


def model_folder(name: str, folder: Path | None, language: str) -> Path:
    """`folder`, or without one that of the downloaded model of that name. Never touches the network."""
    program = "eigenword" if shutil.which("eigenword") else f"{_python()} -m eigenword"
    command = f"{program} download" + (f" --language {language}" if language != "en" else "")
    _require_extra(f", then: {command}" if folder is None else "")
    if folder is None and (folder := downloaded(name)) is None:
        raise NotInstalledError(f"the second opinion needs the model {name}; run: {command}")
    for file in FILES:
        if not (folder / file).is_file():
            raise EigenwordError(f"{folder}: no {file} here; a model's folder holds {', '.join(FILES)}")
    return folder


def downloaded(name: str) -> Path | None:
    """The pinned revision, or failing that whichever is whole: the main branch's first, then the newest.

    Another program that shares the cache can move the main branch on without fetching our files.
    """
    from huggingface_hub.constants import HF_HUB_CACHE

    cache = Path(HF_HUB_CACHE, "--".join(["models", *name.split("/")]))
    whole = [folder for folder in cache.glob("snapshots/*") if all((folder / file).is_file() for file in FILES)]
    main = cache / "refs" / "main"
    preferred = (REVISIONS.get(name), main.read_text().strip() if main.is_file() else None)
    return max(whole, key=lambda f: (*(f.name == each for each in preferred), f.stat().st_mtime), default=None)


def download(name: str, folder: Path | None = None) -> Path:
    """Fetches a model from Hugging Face, into its usual cache or into `folder`, and says where it lies."""
    _require_extra("")
    from huggingface_hub import hf_hub_download

    try:
        files = [hf_hub_download(name, file, revision=REVISIONS.get(name), local_dir=folder) for file in FILES]
    except Exception as error:  # the client's errors share no base class
        cause = next(iter(str(error).strip().splitlines()), repr(error))
        raise EigenwordError(f"{name}: cannot download this model: {cause}") from error
    return Path(files[-1]).parent


def _require_extra(then: str) -> None:
    if not all(map(find_spec, _EXTRA)):
        install = f'{_python()} -m pip install "eigenword[deep]"'
        raise MissingExtraError(f"the second opinion needs the extra 'deep'; run: {install}{then}")


def _python() -> str:
    """By its path, since the pip on PATH seldom belongs to the environment that pipx or an editor made."""
    return f'"{sys.executable}"' if " " in sys.executable else sys.executable
