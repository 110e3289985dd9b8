"""What the rest of a document says about a misspelling: that the word is meant, or that a name has slipped.

The words of each passage are kept with its result, so that a keystroke reads only the passage that changed.
"""

import math
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import chain

from eigenword.confusions.edit import Edit
from eigenword.confusions.vocabulary import Vocabulary
from eigenword.detectors.protocol import Detection, TokenEnvironment, with_bias
from eigenword.detectors.spelling.channel.detector import Misspelling, MisspellingDetector
from eigenword.detectors.spelling.channel.tables import shortened
from eigenword.detectors.spelling.likeness import distance
from eigenword.engine.sentences import PassageResult, PassageWords, PlacedDetection
from eigenword.markup.passage import Passage

_WORD = re.compile(r"[^\W\d_]{2,}")
_SET_OFF = re.compile(r"(?<=[*_{>/])[^\W\d_]{2,}(?=[*_}</])")
"""In emphasis, as a term is where it is defined, or in a path."""
_SHORTEST_NAME = 6
_OFTEN = 4
"""A name is used often if it is used so many times as much as its misspelling."""
_OF_SLIPPED_NAME = 0.8
"""Set by hand: the labelled collection has too few to fit it to."""


class DocumentWords:
    """The uncommon words and the names of one document."""

    def __init__(
        self,
        source: str,
        passages: Sequence[Passage],
        results: Sequence[PassageResult],
        speller: MisspellingDetector,
        vocabulary: Vocabulary,
    ) -> None:
        self._source, self._passages, self._results = source, passages, results
        self._speller, self._common = speller, vocabulary.numbers

    def likelihood(self, misspelling: Detection) -> float | None:
        """None for another detector's detection. No weight of the document's is positive, so it can only clear."""
        if not isinstance(misspelling, Misspelling):
            return None
        bias = sum(self._speller.weights[name] * value for name, value in self.features(misspelling).items())
        return with_bias(misspelling.likelihood, bias)

    def features(self, misspelling: Misspelling) -> dict[str, float]:
        """A well-known misspelling is none the better for being repeated, and a name does not vouch for its twin."""
        word, prose = misspelling.word, self._in_prose
        forms = {word, word.lower(), word.title()}
        is_new = not misspelling.is_well_known
        repeats = prose[word] if word.islower() else sum(prose[form] for form in forms)
        kin = (other for form in forms for other in (form + "s", form.removesuffix("s")) if other != form)
        return {
            "repeats": is_new * math.log(max(repeats, 1)),
            "kin": is_new and any(prose[other] and other.lower() != _meant(misspelling) for other in kin),
            "in_code": self._is_in_code(word),
            "set_off": is_new and word in self._set_off,
        }

    def slipped_names(self) -> Iterator[tuple[Passage, PassageResult]]:
        """Unknown names that are one slip away from a name which the document uses often, by passage."""
        if not (unknown := frozenset(chain.from_iterable([words.unknown_names for words in self._words]))):
            return
        counts = Counter(chain.from_iterable([words.names for words in self._words]))
        often = frozenset(name for name, count in counts.items() if count >= _OFTEN)
        slips = {
            name: meant
            for name, meant in _near_pairs(unknown, often)
            if counts[meant] >= _OFTEN * counts[name]
            and not (self._is_in_code(name) or self._speller.accepts(name.lower()))
        }
        for passage, words in zip(self._passages, self._words, strict=True) if slips else ():
            for name in sorted(slips.keys() & words.unknown_names) if words.unknown_names else ():
                if (name, slips[name]) not in words.slips:
                    words.slips[name, slips[name]] = PassageResult(
                        list(self._detections(passage.text, name, slips[name]))
                    )
                yield passage, words.slips[name, slips[name]]

    def _is_unknown(self, name: str) -> bool:
        facts = self._speller.corrector.words[name.lower()]
        return not (facts.is_in_dictionary or facts.is_pronounced)

    def _is_in_code(self, word: str) -> bool:
        return any(self._in_source[form] > self._in_prose[form] for form in (word, word.lower(), word.title()))

    def _detections(self, text: str, name: str, meant: str) -> Iterator[PlacedDetection]:
        for token in self._speller.corrector.language.token.finditer(text):
            if re.fullmatch(rf"{name}(?:['’]s)?", token[0]):
                fix = meant + token[0][len(name) :].replace("’", "'")
                environment = TokenEnvironment(
                    0,
                    1,
                    message=f"“{name}” looks misspelt. Did you mean “{meant}”?",
                    evidence=f"It is one slip away from “{meant}”, which this document uses often.",
                )
                edits = (Edit(0, 1, (fix,)),)
                detection = Detection((token[0],), 0, 1, edits, _OF_SLIPPED_NAME, "spelling", None, environment)
                yield PlacedDetection(detection, [token.span()])

    @cached_property
    def _words(self) -> list[PassageWords]:
        pairs = zip(self._passages, self._results, strict=True)
        return [result.words or self._read(passage, result) for passage, result in pairs]

    def _read(self, passage: Passage, result: PassageResult) -> PassageWords:
        words = _WORD.findall(passage.text)
        names = [word for word in words if len(word) >= _SHORTEST_NAME and word[0].isupper() and not word.isupper()]
        result.words = PassageWords(
            self._uncommon(words), tuple(map(sys.intern, names)), tuple(filter(self._is_unknown, names))
        )
        return result.words

    def _uncommon(self, words: Sequence[str]) -> tuple[str, ...]:
        return tuple(sys.intern(word) for word in words if word.lower() not in self._common)

    @cached_property
    def _in_prose(self) -> Counter[str]:
        return Counter(chain.from_iterable(words.uncommon for words in self._words))

    @cached_property
    def _with_source(self) -> list[tuple[Sequence[str], Sequence[str]]]:
        """Each passage answers for the source up to the next one, which has the code that follows it."""
        starts = [0, *(passage.start for passage in self._passages[1:]), len(self._source)]
        found = []
        for words, start, end in zip(self._words, starts, starts[1:], strict=False):
            if words.source_hash != (digest := hash(stretch := self._source[start:end])):
                words.source_hash = digest
                words.in_source, words.set_off = (self._uncommon(each.findall(stretch)) for each in (_WORD, _SET_OFF))
            found.append((words.in_source, words.set_off))
        return found

    @cached_property
    def _in_source(self) -> Counter[str]:
        return Counter(chain.from_iterable(words for words, _ in self._with_source))

    @cached_property
    def _set_off(self) -> set[str]:
        return set(chain.from_iterable(words for _, words in self._with_source))


def _meant(misspelling: Misspelling) -> str:
    return " ".join(misspelling.edits[0].new).lower()


@lru_cache(maxsize=8)
def _near_pairs(unknown: frozenset[str], often: frozenset[str]) -> list[tuple[str, str]]:
    """Two names that are one edit apart become equal when each loses one letter at most."""
    filed = defaultdict(list)
    for other in often:
        for entry in (other, *shortened(other)):
            filed[entry].append(other)
    pairs = {(name, other) for name in unknown for each in (name, *shortened(name)) for other in filed.get(each, ())}
    return sorted(pair for pair in pairs if _is_slip(*pair))


def _is_slip(name: str, other: str) -> bool:
    """Names that differ at either end, as "Julia" and "Julian" do, are other names."""
    ends_alike = name[0] == other[0] and (name[-1] == other[-1] or sorted(name) == sorted(other))
    return ends_alike and distance(name.lower(), other.lower()) == 1
