"""A source's documents, read out of its archive. Nothing is unpacked onto the disk, and nothing in it is run."""

import gzip
import io
import re
import tarfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.markup import syntax_for
from eigenword.training.data.collection.edits import MinimalEdit
from eigenword.training.data.collection.sources import PinnedSource
from eigenword.training.data.collection.verdicts import VerdictKey

_AR_START, _AR_HEADER = 8, 60
_UP_TO_LAST_BLANK_LINE = re.compile(r".*\n[ \t\r]*\n", re.DOTALL)


@dataclass(frozen=True)
class SourceDocument:
    source: PinnedSource
    file: str
    syntax: str
    text: str

    def key(self, edit: MinimalEdit) -> VerdictKey:
        return VerdictKey(self.source.name, self.source.version, self.file, edit)


def read_documents(source: PinnedSource, archive: Path) -> list[SourceDocument]:
    documents, left = [], source.characters
    for file, text in _texts(source, archive):
        syntax = source.syntax or syntax_for(file.removesuffix(".gz"))
        if syntax is None:
            raise EigenwordError(f"{source.name}: {file} is of no known type; give the source a syntax")
        if len(text) > left:
            if start := _UP_TO_LAST_BLANK_LINE.match(text[:left]):
                documents.append(SourceDocument(source, file, syntax, start[0]))
            break
        documents.append(SourceDocument(source, file, syntax, text))
        left -= len(text)
    return documents


def first_share(documents: Sequence[SourceDocument], share: float) -> Iterator[SourceDocument]:
    """The beginning of one source, up to a blank line. Its offsets are those of the whole."""
    left = int(share * sum(len(document.text) for document in documents))
    for document in documents:
        if len(document.text) <= left:
            yield document
        elif start := _UP_TO_LAST_BLANK_LINE.match(document.text[: max(0, left)]):
            yield replace(document, text=start[0])
        left -= len(document.text)


def _texts(source: PinnedSource, archive: Path) -> Iterator[tuple[str, str]]:
    files = dict(_files(source, archive))
    ordered: list[str] = []
    for pattern in source.files:
        if not (matches := sorted(file for file in files if fnmatchcase(file, pattern))):
            raise EigenwordError(f"{source.name}: no file in {archive.name} matches {pattern}")
        ordered += matches
    for file in dict.fromkeys(ordered):
        text = (gzip.decompress(files[file]) if file.endswith(".gz") else files[file]).decode(errors="replace")
        if source.excerpts:
            text = "".join(f"{excerpt.strip()}\n\n" for excerpt in re.findall(source.excerpts, text))
        if text and re.search(source.containing, text):
            yield file, text


def _files(source: PinnedSource, archive: Path) -> Iterator[tuple[str, bytes]]:
    """Paths are without the one folder that holds everything."""
    data = archive.read_bytes()
    try:
        with tarfile.open(fileobj=io.BytesIO(_data_of_deb(data) if source.registry == "debian" else data)) as tar:
            for member in tar:
                file = member.name.partition("/")[2]
                is_wanted = member.isfile() and any(fnmatchcase(file, pattern) for pattern in source.files)
                if is_wanted and (content := tar.extractfile(member)):
                    yield file, content.read()
    except (tarfile.TarError, ValueError) as error:
        raise EigenwordError(f"{archive}: cannot read this archive: {str(error).splitlines()[0]}") from error


def _data_of_deb(deb: bytes) -> bytes:
    """A Debian package is an ar archive, in which each header gives a name and a size, and members are of even size."""
    at = _AR_START
    while header := deb[at : at + _AR_HEADER]:
        at, size = at + _AR_HEADER, int(header[48:58])
        if header.startswith(b"data.tar"):
            return deb[at : at + size]
        at += size + size % 2
    raise ValueError("it has no data.tar")
