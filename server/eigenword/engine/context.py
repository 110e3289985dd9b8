"""What a passage and its document say about a detection, beyond the tokens that its judge has read."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from eigenword.detectors.protocol import Detection, with_bias
from eigenword.engine.document import Terms
from eigenword.engine.sentences import PassageResult, PlacedDetection
from eigenword.judges.biases import OF_TERM
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.markup import Passage

if TYPE_CHECKING:
    from eigenword.engine.misspellings import DocumentWords

PRIORS = {"is_term": OF_TERM, "is_term_phrase": OF_TERM, "is_after_name": OF_TERM, "is_after_markup": -2.0}
"""Each feature, with the bias that it has until verdicts say otherwise."""
NAMES = tuple(PRIORS)


class Context:
    def __init__(
        self,
        source: str,
        passages: Sequence[Passage],
        results: Sequence[PassageResult],
        loaded: LoadedPack,
        words: "DocumentWords | None" = None,
    ) -> None:
        self._words = words
        self._source, self._droppable = source, loaded.language.droppable
        self._terms = Terms(passages, results, loaded.cohorts.vocabulary, loaded.language)

    def is_clipped_on_purpose(self, passage: Passage, placed: PlacedDetection) -> bool:
        """A heading, an item or a comment may leave out its articles."""
        detection = placed.detection
        return (
            passage.clipped and detection.kind == "missing" and not self._droppable.isdisjoint(detection.edits[0].new)
        )

    def likelihood(self, passage: Passage, placed: PlacedDetection, biases: Mapping[str, float]) -> float:
        """The detection's own, lowered by the bias of each feature that it has."""
        if self._words and (of_misspelling := self._words.likelihood(placed.detection)) is not None:
            return of_misspelling
        own = placed.detection.likelihood
        bias = sum(biases[name] for name in self.features(passage, placed, biases))
        return with_bias(own, bias) if bias else own

    def features(self, passage: Passage, placed: PlacedDetection, wanted: Collection[str] = NAMES) -> Iterator[str]:
        detection = placed.detection
        of_document: dict[str, Callable[[Detection], bool]] = {
            "is_term": self._terms.is_term,
            "is_term_phrase": self._terms.is_in_term_phrase,
            "is_after_name": self._terms.follows_singular_name,
        }
        # One sign that the document means it is enough.
        if found := next((name for name, holds in of_document.items() if name in wanted and holds(detection)), None):
            yield found
        is_ending = detection.kind == "agreement" and detection.candidate and detection.start > 0
        if is_ending and "is_after_markup" in wanted and closes_markup(self._source, passage, placed):
            yield "is_after_markup"  # its subject is a link's text or a title, which is a name whatever its number


def closes_markup(source: str, passage: Passage, placed: PlacedDetection) -> bool:
    """Whether a link, an emphasis or the like ends with the token before the detection."""
    before, after = placed.spans[placed.detection.start - 1 : placed.detection.start + 1]
    between = source[passage.source_span(*before)[1] : passage.source_span(*after)[0]]
    return between[-1:].isspace() and not between[0].isspace()
