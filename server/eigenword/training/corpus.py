"""Reading a corpus into one stream of token numbers."""

from __future__ import annotations

import json
import lzma
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import numpy as np
from tqdm import tqdm

from eigenword.arrays import Ints
from eigenword.text.stream import MARKS, Stream
from eigenword.text.tokens import TOKEN, sentence_spans


@dataclass(frozen=True)
class Corpus:
    """The text, and for each sentence the numbers of its source file and of its document."""

    stream: Stream
    sources: list[str]
    source: Ints
    document: Ints

    def save(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        for name, array in ("tokens", self.stream.tokens), ("source", self.source), ("document", self.document):
            np.save(folder / f"{name}.npy", array)
        (folder / "names.json").write_text(json.dumps({"types": self.stream.types, "sources": self.sources}))

    @classmethod
    def load(cls, folder: Path) -> Corpus:
        names = json.loads((folder / "names.json").read_text())
        tokens, source, document = (
            np.asarray(np.load(folder / f"{name}.npy", mmap_mode="r")) for name in ("tokens", "source", "document")
        )
        return cls(Stream(names["types"], tokens), names["sources"], source, document)


def read_corpus(files: Sequence[Path], executor: Executor) -> Corpus:
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    tokens = [np.array([numbers[mark] for mark in MARKS][:1], np.int32)]
    sources, documents, first_document = [], [], 0
    for source, (stream, document) in enumerate(tqdm(executor.map(_read_file, files), total=len(files))):
        tokens.append(np.array([numbers[token] for token in stream.types], np.int32)[stream.tokens[1:]])
        sources.append(np.full(len(document), source, np.int32))
        documents.append(document + first_document)
        first_document += int(document.max(initial=0)) + 1
    whole = Stream(list(numbers), np.concatenate(tokens))
    return Corpus(whole, [file.name for file in files], np.concatenate(sources), np.concatenate(documents))


def _read_file(file: Path) -> tuple[Stream, Ints]:
    documents: list[int] = []

    def sentences() -> Iterator[list[str]]:
        document = 0
        with lzma.open(file, "rt", encoding="utf-8") as lines:
            for line in lines:
                document += line.isspace()
                for start, end in sentence_spans(line):
                    if tokens := TOKEN.findall(line, start, end):
                        documents.append(document)
                        yield tokens

    return Stream.of(sentences()), np.array(documents, np.int32)
