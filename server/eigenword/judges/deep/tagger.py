"""The edit tagger's view of every token of a stream."""

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from eigenword.arrays import Floats, Ints
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.slips import TAG_OF_SLIP, EditTag
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.text.joining import spaced
from eigenword.text.stream import Stream

if TYPE_CHECKING:
    from eigenword.masked.model import MaskedModel

VERSION = 1
NAMES = ("tagger_odds", "tagger_odds_of_place", "tagger_lead")
_NEVER = -16.0
_RIVAL_REACH = 3
_GREATEST_LEAD = 5


class EditTagger:
    def __init__(self, loaded: LoadedPack, model: "MaskedModel") -> None:
        self._model, self._language = model, loaded.language
        insertions = loaded.pack.part("edits", VERSION).settings["insertions"]
        self._width = len(EditTag) + len(insertions)
        # One more column stands for a word that the cohorts know and the tagger does not.
        self._column_of_word = np.full(len(loaded.cohorts.vocabulary), self._width)
        self._column_of_word[loaded.cohorts.vocabulary.encode(insertions)] = range(len(EditTag), self._width)
        self._latest: tuple[Stream, Floats] | None = None

    def odds(self, stream: Stream) -> Floats:
        """[token, tag]: the log odds of each edit against none."""
        if (latest := self._latest) and latest[0] is stream:
            return latest[1]
        spans = [(start + 1, end) for start, end in pairwise(stream.boundaries.tolist()) if start + 1 < end]
        sentences = [list(spaced(stream.written(*span), self._language.bare_genitive_after)) for span in spans]
        odds = np.full((len(stream.tokens), self._width + 1), _NEVER, np.float32)
        for (start, end), tags in zip(spans, self._model.tags(sentences), strict=True):
            odds[start:end, :-1] = tags.clip(_NEVER)
        self._latest = stream, odds
        return odds

    def odds_of_insertions(self, stream: Stream, words: Ints) -> Floats:
        """[token, word]: that each word is missing before each token."""
        return self.odds(stream)[:, self._column_of_word[words]]

    def odds_of(self, stream: Stream, candidates: Candidates) -> Floats:
        is_missing = candidates.width == 0
        columns = np.where(is_missing, self._column_of_word[candidates.meant], TAG_OF_SLIP[candidates.slip])
        return self.odds(stream)[candidates.start, columns]

    def features(self, stream: Stream, candidates: Candidates, least_odds: Floats) -> dict[str, Floats]:
        """A place is a token, or the gap before it. Its lead is over the other places near it in its sentence."""
        of_tokens, of_gaps = np.split(self.odds(stream), [len(EditTag)], axis=1)
        places = np.column_stack([np.logaddexp.reduce(each, axis=1) for each in (of_gaps, of_tokens)]).ravel()
        own = 2 * candidates.start + (candidates.width > 0)
        after = np.searchsorted(stream.boundaries, candidates.start)
        steps = np.delete(np.arange(-2 * _RIVAL_REACH, 2 * _RIVAL_REACH + 1), 2 * _RIVAL_REACH)[:, None]
        rivals = places[(own + steps).clip(2 * stream.boundaries[after - 1], 2 * stream.boundaries[after])].max(axis=0)
        of_edit, of_place = np.maximum((self.odds_of(stream, candidates), places[own]), least_odds)
        lead = (of_place - rivals).clip(-_GREATEST_LEAD, _GREATEST_LEAD)
        return dict(zip(NAMES, (of_edit, of_place, lead), strict=True))
