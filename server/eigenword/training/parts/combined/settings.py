"""The recipe's table `[combined]`. docs/recipes.md says what each key means."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from eigenword.confusions.slips import Slip
from eigenword.training.settings import Genres, SettingError, Share, Size, suggestion

_LEANINGS = ("verb", *sorted({name for slip in Slip for name in (slip.name.lower(), slip.kind)}))


@dataclass(frozen=True, kw_only=True)
class CombinedSettings:
    tokens: Size
    genres: Genres = field(default_factory=dict)
    errors_put_in: Size
    real_share: Share = 0
    slip_rate: Share
    leanings: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in self.leanings:
            if name not in _LEANINGS:
                raise SettingError(f"leanings has no slip or kind {name!r}; {suggestion(name, _LEANINGS)}")
