"""What the context net sees of a token. Training and checking both call this."""

from collections.abc import Sequence

import numpy as np

from eigenword.arrays import Ints
from eigenword.confusions.vocabulary import Vocabulary
from eigenword.languages.base import Language, Onset
from eigenword.text.shapes import Shape, ending_bucket, shape_of

_LONG_ENDINGS, _SHORT_ENDINGS = 1536, 64
_SIZES = (_LONG_ENDINGS, _SHORT_ENDINGS, len(Onset), len(Shape))
_FIRST_ROWS = np.cumsum((0, *_SIZES[:-1]))
TRAIT_ROWS = sum(_SIZES)
FIRST_SHAPE_ROW = int(_FIRST_ROWS[-1])


def token_inputs(types: Sequence[str], forms: Sequence[str], vocabulary: Vocabulary, language: Language) -> Ints:
    """For each type: its number in the vocabulary, then its rows in the table of traits, the shape last."""
    traits = [
        (
            ending_bucket(form, 3, _LONG_ENDINGS),
            ending_bucket(form, 1, _SHORT_ENDINGS),
            language.onset(token),
            shape_of(token, form),
        )
        for token, form in zip(types, forms, strict=True)
    ]
    return np.column_stack((vocabulary.encode(forms), np.array(traits) + _FIRST_ROWS)).astype(np.int32)
