"""A team's small corpus, in which a florp is a thing and to flarp is to do something, and ways to use it."""

import json
import os
import random
import subprocess
import sys
from pathlib import Path

COMMAND = [sys.executable, "-m", "eigenword"]
_FRAMES = [
    "The {kind} florp is {state} today.",
    "We restarted the florp after lunch.",
    "Each florp holds {number} records.",
    "A {kind} florp was found in the {thing}.",
    "Our florp needs a new {thing}.",
    "You must flarp the {thing} first.",
    "Please flarp it before the {thing} starts.",
    "They will flarp every {thing} tonight.",
    "We need to flarp the {kind} {thing}.",
    "Never flarp a {thing} twice.",
]


def sentences(count: int = 300, seed: int = 0) -> list[str]:
    choose = random.Random(seed).choice
    return [
        choose(_FRAMES).format(
            kind=choose("red broken large shared".split()),
            state=choose("slow ready busy".split()),
            thing=choose("queue server cache build job disk".split()),
            number=choose(range(2, 99)),
        )
        for _ in range(count)
    ]


def write_corpus(folder: Path, sets: str = "florp flarp\n") -> list[str]:
    """The arguments that train on it, less `--out`."""
    (folder / "docs").mkdir()
    (folder / "docs" / "notes.md").write_text("\n\n".join(sentences()))
    (folder / "sets.txt").write_text(sets)
    return [str(folder / "docs"), "--sets", str(folder / "sets.txt")]


def train(*arguments: object) -> subprocess.CompletedProcess[str]:
    command, quiet = [*COMMAND, "train", *map(str, arguments)], os.environ | {"TQDM_DISABLE": "1"}
    return subprocess.run(command, capture_output=True, text=True, timeout=300, env=quiet)


def trained(*arguments: object) -> str:
    """What a run that must succeed prints."""
    done = train(*arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout


def files_of(pack: Path) -> dict[str, bytes]:
    return {file.name: file.read_bytes() for file in pack.iterdir()}


def manifest_of(pack: Path) -> dict:
    return json.loads((pack / "manifest.json").read_text())
