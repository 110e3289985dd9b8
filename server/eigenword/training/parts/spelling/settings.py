"""The recipe's table `[spelling]`. docs/recipes.md says what each key means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from eigenword.training.settings import Amount, Count, Must, SettingError


def _is_rewrite(rule: Sequence[str]) -> bool:
    try:
        pattern, replacement = rule
        re.sub(pattern, replacement, "")
    except (ValueError, IndexError, re.error):
        return False
    return True


@dataclass(frozen=True, kw_only=True)
class SpellingSettings:
    default: bool = False
    alphabet: str
    sounds: Sequence[Annotated[Sequence[str], Must("a regular expression and its replacement", _is_rewrite)]]
    hunspell: Sequence[str] = ()

    tables: str | None = None
    lexicon: str | None = None
    lexicon_lines: Count | None = None
    treebanks: Sequence[str] = ()
    held_out_one_in: Count = 0
    idioms: str | None = None
    run_ons: Sequence[str] = ()
    errors: str | None = None

    least_count: Amount = 2
    least_sources: Amount = 1
    least_name_count: Amount
    pairs: Count
    endings: Sequence[str] = ()
    clitics: Sequence[str] = ()
    suffixes: Sequence[str] = ()

    heads: Sequence[str]
    firsts: Sequence[str] = ()
    links: Sequence[str] = ()
    prefixes: Sequence[str] = ()

    def __post_init__(self) -> None:
        if self.tables is not None and self.lexicon is None:
            raise SettingError("needs the setting 'lexicon' beside 'tables'")
