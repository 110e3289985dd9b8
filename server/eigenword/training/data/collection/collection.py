"""A folder with a list of sources and a file of verdicts, and the documents that they speak of."""

import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from eigenword.errors import EigenwordError
from eigenword.training.data.collection.documents import SourceDocument, first_share, read_documents
from eigenword.training.data.collection.edits import MinimalEdit
from eigenword.training.data.collection.fetching import fetched
from eigenword.training.data.collection.sources import PinnedSource, read_sources
from eigenword.training.data.collection.verdicts import VerdictKey, read_verdicts, write_verdicts


class Verdict(NamedTuple):
    document: SourceDocument
    edit: MinimalEdit
    label: str


class LabelledCollection:
    def __init__(self, folder: Path, cache: Path) -> None:
        """`cache` keeps what is fetched, so that only the first use needs the network."""
        self._cache, self._verdicts_file = cache, folder / "verdicts.tsv"
        self.sources = read_sources(folder / "sources.toml")
        self.labels = read_verdicts(self._verdicts_file)
        pinned = {(source.name, source.version) for source in self.sources}
        for key in self.labels:
            if (key.source, key.version) not in pinned:
                raise EigenwordError(f"{self._verdicts_file}: {key.source} {key.version} is not among the sources")

    def documents(self, part: str, share: float = 1) -> list[SourceDocument]:
        """A slow checker may read only the first `share` of each source."""
        sources = (source for source in self.sources if source.part == part)
        return [document for source in sources for document in first_share(self._documents_of(source), share)]

    def verdicts(self, part: str) -> list[Verdict]:
        """Each is checked against its document's text."""
        documents = {(document.source.name, document.file): document for document in self.documents(part)}
        names = {source.name for source in self.sources if source.part == part}
        verdicts = []
        for (name, _, file, edit), label in self.labels.items():
            if name in names:
                if not ((document := documents.get((name, file))) and edit.fits(document.text)):
                    raise EigenwordError(f"{self._verdicts_file}: {name} has no {edit.old!r} at {edit.start} of {file}")
                verdicts.append(Verdict(document, edit, label))
        return verdicts

    def record(self, labels: Mapping[VerdictKey, str]) -> None:
        self.labels.update(labels)
        write_verdicts(self._verdicts_file, self.labels)

    def _documents_of(self, source: PinnedSource) -> list[SourceDocument]:
        """Some archives take seconds to read, so their text is kept, named by a digest of the source's entry."""
        kept = self._cache / "documents" / f"{hashlib.sha256(repr(source).encode()).hexdigest()}.json"
        try:
            return [SourceDocument(source, *row) for row in json.loads(kept.read_bytes())]
        except (OSError, ValueError):
            documents = read_documents(source, fetched(source, self._cache / "archives"))
        kept.parent.mkdir(exist_ok=True)
        draft = kept.with_suffix(f".{os.getpid()}.unfinished")
        draft.write_text(json.dumps([(each.file, each.syntax, each.text) for each in documents]), encoding="utf-8")
        draft.replace(kept)
        return documents
