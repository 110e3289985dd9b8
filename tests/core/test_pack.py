import json
import re

import numpy as np
import pytest

from eigenword import EigenwordError
from eigenword.folders import MANIFEST
from eigenword.pack import Pack, Part, write_pack


@pytest.fixture
def folder(tmp_path):
    arrays = {"table": np.arange(12, dtype=">i4").reshape(3, 4), "empty": np.zeros(0, np.float32)}
    write_pack(tmp_path, {"language": "en"}, {"judge": Part(1, arrays, {"size": 3})})
    return tmp_path


def table_file(folder):
    return next(folder.glob("judge.table.*"))


def edit_manifest(folder, change):
    manifest = json.loads((folder / MANIFEST).read_text())
    change(manifest)
    (folder / MANIFEST).write_text(json.dumps(manifest))


def test_round_trip(folder):
    part = Pack(folder).part("judge", 1)
    assert part.arrays["table"].tolist() == np.arange(12).reshape(3, 4).tolist()
    assert (len(part.arrays["empty"]), part.settings) == (0, {"size": 3})


def test_an_older_part_is_read_as_it_is(folder):
    assert Pack(folder).part("judge", 3).version == 1


def test_rewriting_removes_old_arrays_and_nothing_else(folder):
    (folder / "notes.txt").write_text("mine")
    write_pack(folder, {"language": "en"}, {"other": Part(1, {"a": np.ones(1, np.uint8)})})
    assert sorted(file.name.split(".")[0] for file in folder.iterdir()) == ["manifest", "notes", "other"]


def entry(manifest):
    return manifest["parts"]["judge"]["arrays"]["table"]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda folder: table_file(folder).write_bytes(b"1234"), "truncated"),
        (lambda folder: table_file(folder).write_bytes(bytes(48)), "checksum"),
        (lambda folder: table_file(folder).unlink(), "No such file"),
        (lambda folder: (folder / MANIFEST).unlink(), "not an eigenword pack"),
        (lambda folder: (folder / MANIFEST).write_text('{"kind": "eigen'), "truncated"),
        (lambda folder: (folder / MANIFEST).write_text('{"name": "a web app"}'), "not the manifest"),
        (lambda folder: edit_manifest(folder, lambda m: m.update(format=99)), "format 99.*upgrade"),
        (lambda folder: edit_manifest(folder, lambda m: m["parts"]["judge"].update(version=2)), "2.*upgrade"),
        (lambda folder: edit_manifest(folder, lambda m: m["parts"]["judge"].update(version="1")), "damaged"),
        (lambda folder: edit_manifest(folder, lambda m: m.update(parts=[])), "damaged"),
        (lambda folder: edit_manifest(folder, lambda m: entry(m).update(file="../secret")), "damaged"),
        (lambda folder: edit_manifest(folder, lambda m: entry(m).update(dtype="|O")), "damaged"),
    ],
)
def test_bad_pack_is_named_with_its_cause(folder, spoil, cause):
    spoil(folder)
    with pytest.raises(EigenwordError, match=f"^{re.escape(str(folder))}.*{cause}"):
        Pack(folder).part("judge", 1)
