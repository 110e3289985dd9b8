"""Title Case, whose capitals mark no names."""

from eigenword.confusions.cohorts import Cohorts
from eigenword.text.tokens import fold

_LONGEST_TITLE = 24
_LONGEST_MINOR_WORD = 4
"""Style guides leave "with" and "from" in lower case."""
_LEAST_COMMON_WORDS = 2


def in_sentence_case(tokens: tuple[str, ...], cohorts: Cohorts) -> tuple[str, ...]:
    """A title with its common words in lower case, as the judges know them. Any other sentence is left as it is."""
    if not 0 < len(tokens) <= _LONGEST_TITLE or tokens[-1] == ".":
        return tokens
    if any(len(token) > _LONGEST_MINOR_WORD and token.islower() and token.isalpha() for token in tokens):
        return tokens
    is_common = cohorts.is_lower_case[cohorts.vocabulary.encode(map(fold, tokens))].tolist()
    lowered = [
        index
        for index, token in enumerate(tokens)
        if index and is_common[index] and token[0].isupper() and token[1:].islower()
    ]
    if len(lowered) < _LEAST_COMMON_WORDS:
        return tokens
    return tuple(token.lower() if index in lowered else token for index, token in enumerate(tokens))
