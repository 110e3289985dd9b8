"""Finding a model in Hugging Face's cache, which other programs fill too."""

import json
from pathlib import Path

import pytest

from eigenword.masked.hub import FILES, REVISIONS, downloaded

constants = pytest.importorskip("huggingface_hub.constants", reason="the extra 'deep' is absent")

NAME = "FacebookAI/roberta-base"


def test_the_shipped_packs_models_are_pinned():
    manifests = [json.loads(file.read_bytes()) for file in Path(__file__).parents[2].glob("grammars/*/manifest.json")]
    assert {manifest["parts"]["deep"]["settings"]["model"] for manifest in manifests} == set(REVISIONS)


def test_a_downloaded_model_is_found_wherever_the_main_branch_goes(tmp_path, monkeypatch):
    monkeypatch.setattr(constants, "HF_HUB_CACHE", str(tmp_path))
    cache = tmp_path / "models--FacebookAI--roberta-base"

    def fetch(revision, files):
        (folder := cache / "snapshots" / revision).mkdir(parents=True)
        for file in files:
            (folder / file).touch()
        (cache / "refs").mkdir(exist_ok=True)
        (cache / "refs/main").write_text(revision)
        return folder

    assert downloaded(NAME) is None
    earlier = fetch("a" * 40, FILES)
    fetch("b" * 40, FILES[:1])
    assert downloaded(NAME) == earlier
    pinned = fetch(REVISIONS[NAME], FILES)
    fetch("c" * 40, FILES)
    assert downloaded(NAME) == pinned
