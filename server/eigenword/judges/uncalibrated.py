"""What the judges that have only their own odds do alike."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Sequence

from eigenword.confusions.candidates import Candidate, Candidates
from eigenword.confusions.generators import EditRequest, propose
from eigenword.judges.biases import Biases
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import LARGE_WINDOWS, SMALL_WINDOWS, Evidence, Judge, Window, describe_odds
from eigenword.text.stream import Stream


class UncalibratedJudge(Judge):
    """It weighs one word against another, and none of its fixes is safe."""

    def __init__(self, loaded: LoadedPack) -> None:
        self._loaded, self.biases = loaded, Biases()

    @abstractmethod
    def weigh(self, stream: Stream, candidates: Candidates) -> Evidence: ...

    def candidates(self, stream: Stream) -> Candidates:
        return propose(EditRequest(stream, self._loaded.cohorts, self._loaded.language))

    def explain(self, stream: Stream, candidates: Candidates) -> list[str]:
        return describe_odds(self.weigh(stream, candidates), candidates, self._loaded.cohorts.vocabulary)

    def safe_from(self, candidate: Candidate) -> float:
        return math.inf

    def subject(self, stream: Stream, verb: int) -> int | None:
        return None

    def windows(self) -> Iterator[tuple[Judge, Sequence[Window]]]:
        yield self, SMALL_WINDOWS
        yield self, LARGE_WINDOWS
