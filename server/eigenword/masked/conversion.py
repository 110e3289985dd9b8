"""A model in eight bits: converted once, and kept in the user's cache in the form of a pack."""

import hashlib
import os
import shutil
import sys
import zlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from tqdm import tqdm

from eigenword.errors import EigenwordError
from eigenword.folders import cache_folder
from eigenword.masked.adapter import Adapter
from eigenword.masked.encoder import MaskedInput
from eigenword.masked.hub import FILES
from eigenword.masked.int8 import PARTS, VERSION, Int8Encoder, convert
from eigenword.masked.weights import read_weights
from eigenword.pack import Pack, write_pack

_MOST_KEPT = 3


def int8_encoder(model: Path, adapter: Adapter | None, sample: Sequence[MaskedInput]) -> Int8Encoder:
    """A cache that is damaged, full or read-only costs the time of converting again."""
    cache = cache_folder("models")
    kept = cache and cache / _name_for(model, adapter)
    if kept:
        with suppress(EigenwordError, LookupError):
            pack = Pack(kept)
            return Int8Encoder({name: pack.part(name, VERSION) for name in PARTS})
    weights = read_weights(model)
    if max(max(question.pieces) for question in sample) >= len(weights.pieces):
        raise ValueError("its tokenizer is another model's")
    is_watched = sys.stderr is not None and sys.stderr.isatty()
    layers = len(weights.layers) + (adapter.layers if adapter else 0)
    with tqdm(desc="Converting the model, once", total=layers, leave=False, disable=not is_watched) as bar:
        parts = convert(weights, adapter and adapter.applied_to(weights), sample, bar.update)
    del weights
    if kept:
        with suppress(EigenwordError, OSError):
            _make_room(kept)
            write_pack(kept, {"language": ""}, parts)
    return Int8Encoder(parts)


def _name_for(model: Path, adapter: Adapter | None) -> str:
    files = [(model / name).resolve() for name in FILES]
    facts = [VERSION, *((file, file.stat().st_size, file.stat().st_mtime_ns) for file in files)]
    if adapter:
        facts += adapter.layers, *(zlib.crc32(array.tobytes()) for array in adapter.arrays.values())
    return hashlib.sha256(os.fsencode(repr(facts))).hexdigest()[:32]


def _make_room(kept: Path) -> None:
    others = (folder for folder in kept.parent.iterdir() if folder.is_dir() and folder != kept)
    for folder in (kept, *sorted(others, key=lambda each: -each.stat().st_mtime)[_MOST_KEPT - 1 :]):
        shutil.rmtree(folder, ignore_errors=True)
