"""From files to one stream of tokens."""

import bz2
import gzip
import lzma
import textwrap
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest

from eigenword.training.data import sources
from eigenword.training.data.corpus import Corpus, read_corpus
from eigenword.training.workers import workers
from training.own_text import sentences


def read(folder) -> Corpus:
    with ThreadPoolExecutor(1) as executor:
        return read_corpus(sources.find_sources([folder]), executor)


def text_of(corpus: Corpus) -> list[str]:
    return [" ".join(corpus.stream.written(start + 1, end)) for start, end in pairwise(corpus.stream.boundaries)]


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.txt", "A café opens.\r\n".encode("utf-8-sig")),
        ("a.txt", "A café opens.".encode("utf-16")),
        ("a.txt", "A café opens.".encode("cp1252")),
        ("a.txt.gz", gzip.compress("A café opens.".encode())),
        ("a.bz2", bz2.compress("A café opens.".encode())),
        ("a.md.xz", lzma.compress("A *café*\nopens.\n\n```\ncode\n```\n".encode())),
        ("a.html", b"<p>A <b>caf&eacute;</b> opens.</p><script>x()</script>"),
        ("a.tex", "A \\emph{café} opens. % not this".encode()),
        ("a.py", "x = 1  # A café opens.\n".encode()),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_reads_the_prose_of_every_format(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    (tmp_path / "photo.png").write_bytes(b"\x89PNG\0")
    (tmp_path / "binary.txt").write_bytes(bytes(range(256)))
    assert text_of(read(tmp_path)) == ["A café opens ."]


def test_wrapped_lines_are_joined_and_others_are_paragraphs(tmp_path):
    (tmp_path / "wrapped.txt").write_text(textwrap.fill(" ".join(sentences(40)), 72))
    (tmp_path / "lines.txt").write_text("\n".join(["A heading", *sentences(40)]))
    heading, *rest = text_of(read(tmp_path))
    assert heading == "A heading"
    assert rest[:40] == rest[40:]


def test_pieces_and_processes_change_nothing(tmp_path, monkeypatch):
    (tmp_path / "a.txt").write_text("\n".join(line + "\n" * (n % 7 == 0) for n, line in enumerate(sentences(70))))
    (tmp_path / "b.txt").write_text("Another file.")
    whole = read(tmp_path)
    monkeypatch.setattr(sources, "PIECE_BYTES", 100)
    with workers(corpus_bytes=1 << 30) as executor:
        cut = read_corpus(sources.find_sources([tmp_path]), executor)
    cut.save(tmp_path / "saved")
    cut = Corpus.load(tmp_path / "saved")
    assert (cut.stream.types, cut.stream.tokens.tolist()) == (whole.stream.types, whole.stream.tokens.tolist())
    assert cut.document.tolist() == whole.document.tolist() == [(n + 6) // 7 for n in range(70)] + [11]
    assert cut.source.tolist() == [0] * 70 + [1]
