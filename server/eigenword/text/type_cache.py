"""Numbers that depend on a token alone, worked out once for the common tokens of a whole run."""

from collections.abc import Callable, Sequence

import numpy as np

from eigenword.arrays import Array
from eigenword.text.stream import MARKS, Stream

_MOST_TYPES = 12_000
"""About those of a book."""


class TypeCache:
    def __init__(self, compute: Callable[[Sequence[str], Sequence[str]], Array]) -> None:
        """`compute` takes tokens and their folded forms, and gives an array with a row for each."""
        self._compute = compute
        sample = compute(MARKS, MARKS)
        self._dtype, self._shape = sample.dtype, sample.shape[1:]
        self._rows: dict[str, bytes] = {}

    def __call__(self, stream: Stream) -> Array:
        """A row for each of the stream's types."""
        # Replaced and never emptied, so that another thread keeps what it has found.
        rows = self._rows = self._rows if len(self._rows) < _MOST_TYPES else {}
        if new := {token: form for token, form in zip(stream.types, stream.forms, strict=True) if token not in rows}:
            computed = self._compute(list(new), list(new.values()))
            rows.update(zip(new, (row.tobytes() for row in computed), strict=True))
        data = b"".join(map(rows.__getitem__, stream.types))
        return np.frombuffer(data, self._dtype).reshape(len(stream.types), *self._shape)
