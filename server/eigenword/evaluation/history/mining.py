"""From a repository's commits to marked errors."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from eigenword.errors import EigenwordError
from eigenword.evaluation.history.edits import mended_sentences, sentences_in
from eigenword.evaluation.history.git import BlobReader, Commit
from eigenword.markup import syntax_for
from eigenword.training.data.marked import MarkedText
from eigenword.workspace.files import decode

FEW_LINES = 6
_HASH_LENGTH = 12
_CACHED_FILES = 64


def how_chosen(commit: Commit, subject: re.Pattern[str], most_lines: int) -> str | None:
    """Why a commit is taken to mend slips, from the surest reason to the least sure."""
    if subject.search(commit.subject):
        return "named"
    if commit.lines > most_lines:
        return None
    return "small" if commit.lines <= FEW_LINES else "larger"


def mine(
    commits: Iterable[tuple[Commit, str]], blobs: BlobReader, repo: str, skipped: Callable[[EigenwordError], object]
) -> Iterator[MarkedText]:
    """`commits` come newest first, with how each was chosen. A sentence comes once, and not if it was put back."""
    mended_later: set[str] = set()
    results_later: set[str] = set()

    @lru_cache(_CACHED_FILES)
    def sentences(blob: str, path: str, syntax: str) -> list[str]:
        text = decode(blobs.read(blob, path), path).text
        try:
            return sentences_in(text, syntax)
        except EigenwordError as error:
            raise EigenwordError(f"{path}: {error}") from error

    for commit, how in commits:
        short_hash = commit.hash[:_HASH_LENGTH]
        for path, old_blob, new_blob in commit.files:
            if not (syntax := syntax_for(path)):
                continue
            try:
                after, before = sentences(new_blob, path, syntax), sentences(old_blob, path, syntax)
            except EigenwordError as error:
                skipped(EigenwordError(f"{short_hash}: {error}"))
                continue
            for marked, result in mended_sentences(before, after):
                if marked.text not in mended_later and marked.text not in results_later:
                    yield replace(marked, repo=repo, commit=short_hash, how=how)
                mended_later.add(marked.text)
                results_later.add(result)
