"""The masked question about a candidate: its place in running text, and the two words that may fill it."""

from collections.abc import Iterator

from eigenword.confusions.candidates import Candidates
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.text.joining import spaced
from eigenword.text.stream import Stream

_TOKENS_BEFORE, _TOKENS_AFTER = 16, 10


def fillings(stream: Stream, shortlisted: Candidates, loaded: LoadedPack) -> Iterator[tuple[str, str, str]]:
    """For each candidate, what was typed and then what may have been meant, each between its surroundings."""
    sentence, texts = (0, 0), []
    for start, end, new in shortlisted.edits(stream, loaded.cohorts.vocabulary):
        if not sentence[0] <= start < sentence[1]:
            sentence = stream.sentence_around(start)
            texts = list(spaced(stream.written(*sentence), loaded.language.bare_genitive_after))
        start, end = start - sentence[0], end - sentence[0]
        if start == end:
            before = "".join(texts[max(0, start - _TOKENS_BEFORE) : start])
            yield from 2 * [(before.lstrip() + " ", " ".join(new), "".join(texts[end : end + _TOKENS_AFTER]))]
            continue
        own = "".join(texts[start:end])
        before = ("".join(texts[max(0, start - _TOKENS_BEFORE) : start]) + " " * own.startswith(" ")).lstrip()
        typed, after = own.lstrip(), "".join(texts[end : end + _TOKENS_AFTER])
        yield before, typed, after
        yield before, " ".join(new) or typed, after
