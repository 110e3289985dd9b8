import io
import os
import random
import signal
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eigenword import EigenwordError, Environment, Finding, markup
from eigenword.workspace import saving
from eigenword.workspace.files import BinaryFileError, decode, read_stream, splice
from eigenword.workspace.fixing import safe_edits
from eigenword.workspace.saving import save, signals_deferred

TEXT = "The café’s “form” is here.\r\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_decoding_and_editing(encoding):
    document = read_stream(io.BytesIO((TEXT * 500).encode(encoding)), "a.txt")
    assert document.text == TEXT * 500
    edits = document.in_bytes([(4, 8, "søn"), (12, 16, "from")])
    assert splice(document.data, edits) == (TEXT * 500).replace("café’s “form", "søn’s “from", 1).encode(encoding)


def test_a_stray_byte_in_utf8_is_read_as_windows_1252_and_kept():
    document = decode("café it".encode() + b"\x92s form", "a.txt")
    assert document.text == "café it’s form"
    assert splice(document.data, document.in_bytes([(10, 14, "from")])) == "café it".encode() + b"\x92s from"


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from([b"a", b"\r\n", b"\x81", b"\xe9", b"\xf0\x9f", "é".encode(), "😀".encode()])))
def test_an_edit_keeps_every_other_byte(pieces):
    data = b"".join([*pieces[:3], b"X", *pieces[3:]])
    document = decode(data, "a.txt")
    at = document.text.index("X")
    assert splice(data, document.in_bytes([(at, at + 1, "YZ")])) == data.replace(b"X", b"YZ")


@pytest.mark.parametrize(
    "data",
    [b"\0" * 99, b"text\0", b"\1\0\2\0" * 99, b"%PDF-1.7\n", random.Random(1).randbytes(999).replace(b"\0", b"")],
)
def test_binary_files_are_refused(data):
    with pytest.raises(BinaryFileError, match=r"^a\.txt: a binary file"):
        decode(data, "a.txt")


def test_truncated_utf16_is_refused():
    with pytest.raises(EigenwordError, match=r"^a\.txt: not valid UTF-16 at byte"):
        decode(TEXT.encode("utf-16")[:-1], "a.txt")


@pytest.mark.parametrize("size", [10_001, 1_000_000])
def test_a_file_past_the_limit_is_refused_without_being_read_whole(monkeypatch, size):
    monkeypatch.setattr(markup, "MAX_CHARACTERS", 10_000)
    stream = io.BytesIO(b"a" * size)
    with pytest.raises(EigenwordError, match="the limit is 10,000 characters"):
        read_stream(stream, "a.txt")
    assert stream.tell() < 50_000


@pytest.mark.parametrize("safe", [True, False])
def test_only_safe_findings_are_mended_and_each_place_once(safe):
    finding = Finding(0, 4, "form", ("x", "y"), 1, "confusion", "", Environment(0, 4, "form"), safe=safe)
    assert safe_edits([finding, finding]) == [(0, 4, "x")] * safe


@pytest.mark.parametrize("new", [b"a", b"much longer"])
@pytest.mark.parametrize("link", [os.symlink, os.link])
@pytest.mark.posix
def test_saving_keeps_links_and_permissions(tmp_path, link, new):
    file, other = tmp_path / "file", tmp_path / "other"
    file.write_bytes(b"old")
    file.chmod(0o750)
    link(file, other)
    save(other, b"old", new)
    assert (file.read_bytes(), file.stat().st_mode & 0o777) == (new, 0o750)
    assert other.samefile(file)
    assert sorted(tmp_path.iterdir()) == [file, other]


def test_where_attributes_cannot_be_copied_the_file_itself_is_kept(tmp_path, monkeypatch):
    if sys.platform == "linux":
        monkeypatch.setattr(saving, "_CAN_COPY_ATTRIBUTES", False)
    (file := tmp_path / "file").write_bytes(b"older")
    identity = file.stat().st_ino
    save(file, b"older", b"new")
    assert (file.read_bytes(), file.stat().st_ino, list(tmp_path.iterdir())) == (b"new", identity, [file])


def test_a_file_that_has_changed_is_not_saved_over(tmp_path):
    (file := tmp_path / "file").write_bytes(b"newer")
    with pytest.raises(EigenwordError, match="changed while"):
        save(file, b"old", b"fixed")
    assert (file.read_bytes(), list(tmp_path.iterdir())) == (b"newer", [file])


def test_ctrl_c_waits_for_the_end_of_a_save():
    steps = []
    earlier = signal.signal(signal.SIGINT, lambda *_: steps.append("interrupted"))
    with signals_deferred():
        signal.raise_signal(signal.SIGINT)
        steps.append("saved")
    signal.signal(signal.SIGINT, earlier)
    assert steps == ["saved", "interrupted"]
