"""What a passage and its document say about a detection, beyond the tokens that its judge has read."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping

from eigenword.detectors.protocol import Detection
from eigenword.engine.document import Terms
from eigenword.engine.sentences import PlacedDetection
from eigenword.markup import Passage

_CLIPPED_KINDS = ("agreement", "inflection", "missing")
NAMES = ("is_term", "is_term_phrase", "is_after_name", "is_after_markup", *(f"clipped_{k}" for k in _CLIPPED_KINDS))


class Context:
    def __init__(self, source: str, terms: Terms) -> None:
        self._source, self._terms = source, terms

    def likelihood(self, passage: Passage, placed: PlacedDetection, biases: Mapping[str, float]) -> float:
        """The detection's own, lowered by the bias of each feature that it has."""
        own = placed.detection.likelihood
        if not (bias := sum(biases[name] for name in self.features(passage, placed, biases))):
            return own
        lowered = own * math.exp(bias)
        return lowered / (lowered + 1 - own)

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
        if detection.candidate is None:
            return
        if passage.clipped and (name := f"clipped_{detection.kind}") in wanted:
            yield name
        is_ending = detection.kind == "agreement" and detection.start > 0
        if is_ending and "is_after_markup" in wanted and closes_markup(self._source, passage, placed):
            yield "is_after_markup"  # its subject is a link's text or a title, which is a name whatever its number


def closes_markup(source: str, passage: Passage, placed: PlacedDetection) -> bool:
    """Whether a link, an emphasis or the like ends with the token before the detection."""
    before, after = placed.spans[placed.detection.start - 1 : placed.detection.start + 1]
    between = source[passage.source_span(*before)[1] : passage.source_span(*after)[0]]
    return between[-1:].isspace() and not between[0].isspace()
