"""The ways to write new text into the source by whole pieces, so that the markup around its words stays."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from eigenword.markup.fixes import delimiters
from eigenword.markup.fixes.splices import Splice, merged, spliced
from eigenword.markup.fixes.tokens import TOKEN, SourceToken, SourceUnit, tokens_of
from eigenword.markup.passage import SOFT_HYPHEN, Passage
from eigenword.text.differences import shared_ends
from eigenword.text.tokens import OPAQUE

ONE_APOSTROPHE = str.maketrans("’ʼ", "''")
_SPELT_CHARACTER = re.compile(r"&#?\w+;|\\u[0-9a-fA-F]{4}")
_CONTROL_WORD = re.compile(r"\\[A-Za-z]++\Z")
_LONGEST_CONTROL_WORD = 40
_SHORTEST_HALF = 2

_Rewrite = list[Splice] | None
"""None if it would remove something that has to stay."""


class _Difference(NamedTuple):
    """The least run of units to take out, and the text to put there."""

    first: int
    last: int
    text: str


class Rewriter:
    """Proposes changes to the source that may make a range of a passage read as another text. None is checked."""

    def __init__(self, source: str, passage: Passage, start: int, end: int) -> None:
        self._source, self._passage = source, passage
        # A word that goes takes one of its spaces along, which may be the one just outside the range.
        self._first = int(passage.text.endswith(" ", 0, start))
        padding = int(passage.text.startswith(" ", end))
        self._tokens = tokens_of(source, passage, start - self._first, end + padding)
        self._last = len(self._tokens) - padding
        self._inside = self._tokens[self._first : self._last]

    @property
    def has_markup(self) -> bool:
        """Whether markup, a hard line break or a hyphen at the end of a line interrupts the range."""
        units = [unit for token in self._inside for unit in token.units]
        is_odd = any(unit.text == SOFT_HYPHEN or (unit.text == " " and unit.must_stay) for unit in units)
        return is_odd or _is_interrupted(units)

    def proposals(self, new: str) -> Iterator[list[Splice]]:
        """Best first."""
        for splices in self._rewrites(new.replace(SOFT_HYPHEN, "")):
            if splices is not None:
                yield [self._ending_macro(splice) for splice in merged(splices)]

    def _rewrites(self, new: str) -> Iterator[_Rewrite]:
        words = TOKEN.findall(new)
        surplus = len(self._inside) - len(words)
        if surplus == 0:
            yield from self._swaps(words)
            yield self._pairwise(self._inside, words)
        elif surplus < 0:
            yield from self._insertions(words, -surplus)
        else:
            yield from self._deletions(words, surplus, is_exact=True)
        yield self._respelt([unit for token in self._inside for unit in token.units], new)
        if surplus > 0 and _key(new) == _key("".join(token.text for token in self._inside)).replace(" ", ""):
            # Two words become one across markup that has to stay, so the whole of it goes on one side.
            yield from self._deletions(words, surplus, is_exact=False)

    def _pairwise(self, tokens: Sequence[SourceToken], words: Sequence[str]) -> _Rewrite:
        return _joined(self._respelt(token.units, word) for token, word in zip(tokens, words, strict=True))

    def _swaps(self, words: list[str]) -> Iterator[_Rewrite]:
        """Each word takes along the markup that is around it alone."""
        tokens = self._inside
        changed = [index for index, token in enumerate(tokens) if _key(token.text) != _key(words[index])]
        if len(changed) != 2:
            return
        one, other = changed
        if not _are_alike([tokens[other], tokens[one]], [words[one], words[other]]):
            return
        if any(tokens[index].text == " " or _is_interrupted(tokens[index].units) for index in changed):
            return
        kept = [index for index in range(len(tokens)) if index not in changed]
        rest = self._pairwise([tokens[index] for index in kept], [words[index] for index in kept])
        left, right = self._moved(tokens[one], words[other]), self._moved(tokens[other], words[one])
        between = [unit for token in tokens[one + 1 : other] for unit in token.units]
        # Across a delimiter, a link or code would move into another link or an emphasis.
        if left and right and not _is_interrupted([SourceUnit("", *left[:2]), *between, SourceUnit("", *right[:2])]):
            yield _joined([rest, [left._replace(text=right.text), right._replace(text=left.text)]])

    def _moved(self, token: SourceToken, word: str) -> Splice | None:
        """Where a token stands, and its source as it is to stand elsewhere."""
        start, end = delimiters.wrapped_span(token.start, token.end, token.before, token.after)
        splices = None if SOFT_HYPHEN in token.text else self._respelt(token.units, word)
        return None if splices is None else Splice(start, end, spliced(self._source, start, end, splices))

    def _insertions(self, words: list[str], count: int) -> Iterator[_Rewrite]:
        tokens = self._inside
        for index in reversed(range(len(tokens) + 1)):
            kept, text = words[:index] + words[index + count :], "".join(words[index : index + count])
            if _are_alike(tokens, kept):
                for position in dict.fromkeys(self._places(index, text)):
                    yield _joined([self._pairwise(tokens, kept), [Splice(position, position, self._spelt(text))]])

    def _places(self, index: int, text: str) -> list[int]:
        """Where text may go before a token. A mark or a space goes outside the emphasis or link that ends there."""
        tokens = self._inside
        if index and tokens[index - 1].text != " ":
            token = tokens[index - 1]
            places = [token.end, token.end + len(delimiters.leading_closers(token.after))]
        else:
            token = tokens[min(index, len(tokens) - 1)]
            places = [token.start, token.start - len(delimiters.trailing_openers(token.before))]
        is_at_edge = index in (0, len(tokens))
        return places if is_at_edge and any(map(str.isalnum, text)) else places[::-1]

    def _deletions(self, words: list[str], count: int, *, is_exact: bool) -> Iterator[_Rewrite]:
        tokens = self._tokens
        wanted = [" "] * self._first + words + [" "] * (len(tokens) - self._last)
        inner = range(self._first, self._last - count + 1)
        for index in dict.fromkeys([*inner, len(tokens) - count, 0]):
            gone, kept = tokens[index : index + count], tokens[:index] + tokens[index + count :]
            has_same_spaces = all(
                (token.text == " ") == (word == " ") for token, word in zip(kept, wanted, strict=True)
            )
            units = [unit for token in gone for unit in token.units]
            if has_same_spaces and _are_alike(kept, wanted) == is_exact and not _is_interrupted(units):
                yield _joined([self._pairwise(kept, wanted), _removal(units, "")])

    def _respelt(self, units: Sequence[SourceUnit], new: str) -> _Rewrite:
        hunk = _hunk(units, new)
        hyphens: list[SourceUnit] = []
        if _leaves_no_place_for_hyphen(units, hunk):
            hyphens = [unit for unit in units if unit.text == SOFT_HYPHEN]
            units = [unit for unit in units if unit.text != SOFT_HYPHEN]
            hunk = _hunk(units, new)
        takes_space = any(unit.text == " " for unit in units[hunk.first : hunk.last])
        if takes_space and _is_interrupted(units[max(0, hunk.first - 1) : hunk.last + 1]):
            return None  # the markup would end up in the middle of a word
        text = self._spelt(hunk.text)
        if hunk.first < hunk.last or not text:
            return _joined([_removal(hyphens, ""), _removal(units[hunk.first : hunk.last], text)])
        # Added letters belong inside the markup of the word that they extend.
        begins_word = hunk.first == 0 or (units[hunk.first - 1].text == " " and hunk.first < len(units))
        position = units[hunk.first].start if begins_word else units[hunk.first - 1].end
        return _joined([_removal(hyphens, ""), [Splice(position, position, text)]])

    def _spelt(self, text: str) -> str:
        """New text, with the entities that the passage has for its characters, and escaped where it has none."""
        passage, spellings = self._passage, {}
        for offset in () if text.isascii() and "'" not in text else passage.offsets:
            written = self._source[slice(*passage.source_span(offset, offset + 1))]
            if _SPELT_CHARACTER.fullmatch(written) and not passage.text[offset].isspace():
                spellings[passage.text[offset].translate(ONE_APOSTROPHE)] = written
        return "".join(spellings.get(each.translate(ONE_APOSTROPHE)) or self._escaped(each) for each in text)

    def _escaped(self, text: str) -> str:
        for escape in self._passage.escapes:
            text = escape(text)
        return text

    def _ending_macro(self, splice: Splice) -> Splice:
        """TeX's `\\name` would swallow a letter or a space that comes to stand after it."""
        source, (start, end, text) = self._source, splice
        if self._passage.syntax not in ("latex", "org"):
            return splice
        following = (text or source[end : end + 1])[:1]
        is_swallowed = following.isalpha() or (following.isspace() and not source[start : start + 1].isspace())
        if is_swallowed and _CONTROL_WORD.search(source, max(0, start - _LONGEST_CONTROL_WORD), start):
            return Splice(start, end, "{}" + text)
        return splice


def _key(text: str) -> str:
    return text.replace(SOFT_HYPHEN, "").translate(ONE_APOSTROPHE).lower()


def _are_alike(tokens: Sequence[SourceToken], words: Sequence[str]) -> bool:
    return [_key(token.text) for token in tokens] == list(map(_key, words))


def _is_interrupted(units: Sequence[SourceUnit]) -> bool:
    return any(unit.end != following.start for unit, following in pairwise(units))


def _joined(rewrites: Iterable[_Rewrite]) -> _Rewrite:
    splices: list[Splice] = []
    for rewrite in rewrites:
        if rewrite is None:
            return None
        splices += rewrite
    return splices


def _removal(units: Sequence[SourceUnit], text: str) -> _Rewrite:
    """Puts the text in the place of the first unit and removes the others. The markup between them stays."""
    if any(unit.must_stay or unit.text == OPAQUE for unit in units):
        return None
    return [Splice(unit.start, unit.end, "" if index else text) for index, unit in enumerate(units)]


def _hunk(units: Sequence[SourceUnit], new: str) -> _Difference:
    texts = [unit.text.replace(SOFT_HYPHEN, "").translate(ONE_APOSTROPHE) for unit in units]
    old, wanted = "".join(texts), new.translate(ONE_APOSTROPHE)
    head, tail = shared_ends(old, wanted)
    first, last, left, right = 0, len(units), 0, len(new)
    while first < last and left + len(texts[first]) <= head:
        left, first = left + len(texts[first]), first + 1
    while first < last and len(new) - right + len(texts[last - 1]) <= tail:
        right, last = right - len(texts[last - 1]), last - 1
    return _Difference(first, last, new[left:right])


def _leaves_no_place_for_hyphen(units: Sequence[SourceUnit], hunk: _Difference) -> bool:
    texts = [unit.text for unit in units]
    if SOFT_HYPHEN in texts[hunk.first : hunk.last]:
        return True
    halves = ("".join(texts[: hunk.first]) + hunk.text + "".join(texts[hunk.last :])).split(SOFT_HYPHEN)
    words = [halves[0].rpartition(" ")[2], halves[-1].partition(" ")[0]]
    return len(halves) > 1 and min(map(len, words)) < _SHORTEST_HALF
