"""Reading a corpus into one stream of token numbers."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from io import StringIO
from itertools import accumulate, chain, count
from pathlib import Path
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from eigenword.arrays import Ints
from eigenword.errors import EigenwordError
from eigenword.markup import parse
from eigenword.text.stream import MARKS, Stream
from eigenword.text.tokens import TOKEN, sentence_spans
from eigenword.training.data.sources import PIECE_BYTES, Piece, Source, pieces


@dataclass(frozen=True)
class Corpus:
    """The text, and for each sentence the numbers of its source file and of its document."""

    stream: Stream
    sources: list[str]
    source: Ints
    document: Ints

    def source_edges(self) -> Ints:
        """Where in the stream the boundary before each source stands, and the one after the last."""
        return self.stream.boundaries[np.searchsorted(self.source, np.arange(len(self.sources) + 1))]

    def save(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        for name, array in ("tokens", self.stream.tokens), ("source", self.source), ("document", self.document):
            # Another run may have the earlier file mapped.
            np.save(unfinished := folder / f"{name}.unfinished.npy", array)
            unfinished.replace(folder / f"{name}.npy")
        (folder / "names.json").write_text(json.dumps({"types": self.stream.types, "sources": self.sources}))

    @classmethod
    def load(cls, folder: Path) -> Corpus:
        names = json.loads((folder / "names.json").read_text())
        tokens, source, document = (
            np.asarray(np.load(folder / f"{name}.npy", mmap_mode="r")) for name in ("tokens", "source", "document")
        )
        return cls(Stream(names["types"], tokens), names["sources"], source, document)


class _Encoded(NamedTuple):
    """The sentences of one piece of a source, with their documents counted from the start of the piece."""

    source: int
    stream: Stream
    document: Ints
    documents_ended: int
    bytes_read: int


def read_corpus(sources: Sequence[Source], executor: Executor, token: re.Pattern[str] = TOKEN) -> Corpus:
    """The result does not depend on where the files are cut, nor on which worker is the quickest."""
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    tokens = [np.array([numbers[mark] for mark in MARKS][:1], np.int32)]
    source_of, document_of = [], []
    source = first_document = unused_document = 0
    bytes_before = [0, *accumulate(source.size for source in sources)]
    with tqdm(desc="reading", total=bytes_before[-1], unit="B", unit_scale=True, delay=1) as progress:
        for piece in chain.from_iterable(executor.map(partial(_encode_batch, token), _batches(sources))):
            if piece.source != source:
                source, first_document = piece.source, unused_document
            tokens.append(np.array([numbers[t] for t in piece.stream.types], np.int32)[piece.stream.tokens[1:]])
            source_of.append(np.full(len(piece.document), source, np.int32))
            document_of.append(piece.document + first_document)
            unused_document = max(unused_document, int(document_of[-1].max(initial=0)) + 1)
            first_document += piece.documents_ended
            progress.update(bytes_before[source] + piece.bytes_read - progress.n)
    if len(numbers) == len(MARKS):
        raise EigenwordError(f"{sources[0].path}: the corpus holds no prose")
    whole = Stream(list(numbers), np.concatenate(tokens))
    return Corpus(whole, [source.name for source in sources], np.concatenate(source_of), np.concatenate(document_of))


def _batches(sources: Sequence[Source]) -> Iterator[list[tuple[int, Piece]]]:
    """Small files travel to a worker together."""
    batch, characters = [], 0
    for number, source in enumerate(sources):
        for piece in pieces(source):
            batch.append((number, piece))
            characters += len(piece.text)
            if characters >= PIECE_BYTES // 2:
                yield batch
                batch, characters = [], 0
    yield batch


def _encode_batch(token: re.Pattern[str], batch: Sequence[tuple[int, Piece]]) -> list[_Encoded]:
    return [_encode(token, source, piece) for source, piece in batch]


def _encode(token: re.Pattern[str], source: int, piece: Piece) -> _Encoded:
    documents: list[int] = []
    ended = 0

    def sentences() -> Iterator[list[str]]:
        nonlocal ended
        for paragraph in _paragraphs(piece):
            ended += paragraph.isspace()
            for start, end in sentence_spans(paragraph):
                if tokens := token.findall(paragraph, start, end):
                    documents.append(ended)
                    yield tokens

    return _Encoded(source, Stream.of(sentences()), np.array(documents, np.int32), ended, piece.bytes_read)


def _paragraphs(piece: Piece) -> Iterable[str]:
    if not piece.syntax:
        return StringIO(piece.text, newline=None)
    try:
        return [passage.text for passage in parse(piece.text, piece.syntax)]
    except EigenwordError as error:
        raise EigenwordError(f"{piece.path}: {error}") from error
