"""The work folder, which keeps whatever a later run need not do again.

corpus/      the encoded corpus
pack/        the finished parts, each with a stamp of what it was made from
parts/NAME/  one part's checkpoints, cached features and reports
inputs/      a pack of the parts that the part in training needs, and of no other
cache/       what depends on no part: a masked model's answers
"""

import hashlib
import json
import shutil
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from eigenword.folders import MANIFEST
from eigenword.pack import Pack, Part, write_pack

_FROM_SCRATCH = "from-scratch"
"""A file in a part's folder, from when the folder is emptied until the part is finished."""


class WorkFolder:
    def __init__(self, root: Path, language: str) -> None:
        self.corpus, self.cache = root / "corpus", root / "cache"
        self._root, self._pack, self._language = root, root / "pack", language
        manifest = Pack(self._pack).manifest if (self._pack / MANIFEST).exists() else {}
        self.stamps: dict[str, str] = manifest.get("stamps", {})
        self.entries: dict[str, Any] = manifest.get("parts", {})
        """Of each finished part. An entry tells one part from any other, since it holds the arrays' checksums."""
        self._store({})

    def of_part(self, name: str) -> Path:
        (folder := self._root / "parts" / name).mkdir(parents=True, exist_ok=True)
        return folder

    def empty(self, names: Collection[str]) -> None:
        """The finished parts stay until new ones replace them, but count as out of date."""
        for name in names:
            shutil.rmtree(self.of_part(name))
            (self.of_part(name) / _FROM_SCRATCH).touch()
            self.stamps.pop(name, None)
        self._store({})

    def is_from_scratch(self, name: str) -> bool:
        return (self.of_part(name) / _FROM_SCRATCH).exists()

    def finish(self, name: str, stamp: str, parts: Mapping[str, Part]) -> None:
        """`parts` is what the trainer of that name made."""
        self.stamps[name] = stamp
        self._store(parts)
        (self.of_part(name) / _FROM_SCRATCH).unlink(missing_ok=True)

    def adopt(self, pack: Pack) -> None:
        """Takes the parts that are lacking here. They get no stamp, since what they were made from is not known."""
        self._store(_parts_of(pack, pack.parts.keys() - self.entries.keys()))

    def parts(self, names: Collection[str]) -> dict[str, Part]:
        """Those of them that are finished."""
        return _parts_of(Pack(self._pack), names)

    def inputs(self, names: Collection[str]) -> Pack:
        write_pack(self._root / "inputs", {"language": self._language}, self.parts(names))
        return Pack(self._root / "inputs")

    def _store(self, parts: Mapping[str, Part]) -> None:
        write_pack(self._pack, {"language": self._language, "stamps": self.stamps}, parts, keep=self.entries)
        self.entries = Pack(self._pack).parts


def stamp_of(ingredients: object) -> str:
    return hashlib.sha256(json.dumps(ingredients, sort_keys=True, default=str).encode()).hexdigest()


def _parts_of(pack: Pack, names: Collection[str]) -> dict[str, Part]:
    return {name: pack.part(name, entry["version"]) for name, entry in pack.parts.items() if name in names}
