"""Making up misspellings of any word from the edits that real writers made in others."""

import random
from collections.abc import Iterable

from eigenword.detectors.spelling.channel.letters import Alphabet, LetterEdit
from eigenword.detectors.spelling.likeness import Sounds

_WAYS = {(1, False): 0.45, (2, False): 0.13, (1, True): 0.2, (2, True): 0.17, (3, True): 0.05}
"""The share of each number of edits, and whether they keep the sound, as a learner's do. Set by hand."""
_TRIES = 400
_SHORTEST = 4


class Misspeller:
    def __init__(self, edits: Iterable[LetterEdit], alphabet: Alphabet, sounds: Sounds) -> None:
        self._sounds, self._random = sounds, random.Random(0)
        self._rewrites = [_rewrite(edit, alphabet) for edit in edits]

    def misspelt(self, word: str) -> str | None:
        [(edits, keeps_sound)] = self._random.choices(list(_WAYS), list(_WAYS.values()))
        typed, sound = f" {word} ", self._sounds.of(word)
        edits = min(edits, len(word) // 3) if len(word) >= _SHORTEST else 0
        for old, new in self._random.choices(self._rewrites, k=_TRIES if edits else 0):
            if edits and old in typed:
                changed = typed.replace(old, new, 1)
                if not keeps_sound or self._sounds.of(changed.strip()) == sound:
                    typed, edits = changed, edits - 1
        return None if typed.strip() == word else typed.strip()


def _rewrite(edit: LetterEdit, alphabet: Alphabet) -> tuple[str, str]:
    """Two letters of a word, with a space for its edge, and what they became. Any edit is thus as easy to place."""
    left, right = (f" {alphabet.letters}"[code] for code in (edit.left, edit.right))
    meant, typed = (alphabet.letters[code - 1] if code else "" for code in (edit.meant, edit.typed))
    if edit.is_swap:
        return meant + typed, typed + meant
    return (left + meant, left + typed) if meant else (left + right, left + typed + right)
