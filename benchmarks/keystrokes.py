"""Whether flags flicker: sentences are typed into the server a letter at a time, and each publication is read."""

import random
import re
import statistics
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from benchmarks.bench import Bench, Row
from eigenword.text.tokens import sentence_spans
from lsp.stdio_client import Json, StdioClient, span

SENTENCES = 3000
_FAULTY_SHARE = 0.25
_WORDS = range(6, 31)
_SMALL_WORDS = ("a", "be", "is", "of", "the", "to")
"""These are left out and put in."""
_URI = "untitled:typed.md"


class Sentence(NamedTuple):
    text: str
    slip: tuple[int, int] | None = None


class Typed(NamedTuple):
    sentence: Sentence
    shown: list[dict[tuple[int, int], int]]
    """After each key, and last at rest: each flag's severity by its span."""

    def is_on_slip(self, flag: tuple[int, int]) -> bool:
        slip = self.sentence.slip
        return slip is not None and flag[0] <= slip[1] and slip[0] <= flag[1]

    def is_found(self, flag: tuple[int, int]) -> bool:
        """At rest, under this span or one that overlaps it."""
        return any(flag[0] < end and start < flag[1] for start, end in self.shown[-1])

    @property
    def on_right_words(self) -> set[tuple[int, int]]:
        return {flag for flags in self.shown for flag in flags if not self.is_on_slip(flag)}

    @property
    def severities(self) -> list[int | None]:
        """Of the slip's flag, or None while there is none."""
        return [next((flags[flag] for flag in flags if self.is_on_slip(flag)), None) for flags in self.shown]


def flicker(bench: Bench, count: int = SENTENCES) -> Iterator[Row]:
    with StdioClient() as client:
        client.start("utf-32")
        typed = [_type(client, sentence) for sentence in sentences(bench.paragraphs[1:], count)]
    yield from rows(typed)


def rows(typed: Sequence[Typed]) -> Iterator[Row]:
    passing = sum(not all(map(each.is_found, each.on_right_words)) for each in typed)
    lasting = sum(any(map(each.is_found, each.on_right_words)) for each in typed)
    yield Row("Typed sentences with a flag on a right word that is gone at their end", f"{passing} of {len(typed):,}")
    yield Row("Typed sentences with a flag that stays, on a word that was not spoilt", f"{lasting} of {len(typed):,}")

    found = [each for each in typed if each.severities[-1]]
    changes, waits = [], []
    for each in found:
        first = next(key for key, severity in enumerate(each.severities) if severity)
        # A flag that goes and comes back has changed twice.
        changes.append(len(list(groupby(each.severities[first:]))) - 1)
        assert each.sentence.slip
        waits.append(len(each.sentence.text[each.sentence.slip[1] : first + 1].split()))
    if found:
        often = f"{sum(count > 1 for count in changes)} of {len(found):,} (at most {max(changes)})"
        yield Row("True findings whose severity changed more than once", often)
        yield Row(
            "Words typed after a slip until its flag", f"median {statistics.median(waits):g}, at most {max(waits)}"
        )


def sentences(paragraphs: Sequence[str], count: int) -> list[Sentence]:
    """A quarter get one slip: a confusion of everyday.txt, or a small word left out or put in."""
    texts = (paragraph[start:end].strip() for paragraph in paragraphs for start, end in sentence_spans(paragraph))
    whole = sorted({text for text in texts if len(text.split()) in _WORDS and text[0].isupper() and text[-1] in ".?!"})
    if len(whole) < count:
        raise SystemExit(f"benchmarks: the text has {len(whole):,} sentences to type, and {count:,} are needed")
    confusions = defaultdict(list)
    for wrong, right in re.findall(r"\[(.+?)>(.+?)\]", Path(__file__).with_name("everyday.txt").read_text("utf-8")):
        confusions[right.lower()].append(wrong.lower())
    chance = random.Random(0)
    chance.shuffle(whole)
    return [
        _spoilt(text, confusions, chance) if chance.random() < _FAULTY_SHARE else Sentence(text)
        for text in whole[:count]
    ]


def _spoilt(text: str, confusions: Mapping[str, list[str]], chance: random.Random) -> Sentence:
    words = list(re.finditer(r"(?<= )[a-z']+(?= )", text))
    swaps = [(*word.span(), wrong) for word in words for wrong in confusions.get(word[0], ())]
    left_out = [(word.start(), word.end() + 1, "") for word in words if word[0] in _SMALL_WORDS]
    put_in = [(word.start(), word.start(), f"{chance.choice(_SMALL_WORDS)} ") for word in words]
    if not (edits := chance.choice([swaps, swaps, left_out, put_in]) or put_in):
        return Sentence(text)
    start, end, new = chance.choice(edits)
    # A finding about a gap may cover either neighbour, so the slip reaches back over the space.
    return Sentence(text[:start] + new + text[end:], (start - 1, start + len(new)))


def _type(client: StdioClient, sentence: Sentence) -> Typed:
    text, shown = sentence.text, []
    client.open(_URI, "", "markdown")
    for at, key in enumerate(text):
        client.change(_URI, {"range": span(text, at, at, "utf-32"), "text": key})
        shown.append(_flags(client.diagnostics(_URI)))
    client.publications(_URI)
    shown.append(_flags(client.shown[_URI]))
    client.close(_URI)
    return Typed(sentence, shown)


def _flags(diagnostics: list[Json]) -> dict[tuple[int, int], int]:
    return {(d["range"]["start"]["character"], d["range"]["end"]["character"]): d["severity"] for d in diagnostics}
