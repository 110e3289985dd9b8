"""What a language's rules for capitals need beyond the counts of a corpus."""

from typing import NamedTuple


class CapitalRules(NamedTuple):
    """All words are folded."""

    pronoun: str = ""
    """A pronoun that is written with a capital, and is also a variable or a numeral."""
    around_pronoun: frozenset[tuple[str, str]] = frozenset()
    """Words on its left and right that show it to be the pronoun, though the right one seldom follows it."""
    modals: frozenset[str] = frozenset()
    """Verbs that a variable takes in the same form as the pronoun."""
    openers: frozenset[str] = frozenset()
    """Words that often open a sentence, and are no names or labels."""
    calendar: frozenset[str] = frozenset()
    """The days and months, if they take a capital."""
    disputed: frozenset[str] = frozenset()
    """Words and pairs whose capital is a matter of house style, however one-sided the corpus is."""
    around_code: frozenset[tuple[str, str]] = frozenset()
    """Words on the left and right of a name that is spelt as in the code, as in "the json module"."""
    programs: frozenset[str] = frozenset()
    """Names that are also a command or a package, and so may stay in lower case, even at the start of a sentence."""
    affixes: frozenset[str] = frozenset()
    """What a hyphen joins to a name in prose, as in "non-ASCII". Other words make a package's or a file's name."""
    abbreviations: frozenset[str] = frozenset()
    """Words that may be cut short by a stop, though the corpus mostly has them whole."""
