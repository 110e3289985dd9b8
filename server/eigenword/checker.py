"""Text in, findings out."""

from collections.abc import Callable, Collection, Iterable
from functools import lru_cache
from os import PathLike
from pathlib import Path

from eigenword.engine.engine import Engine
from eigenword.errors import EigenwordError
from eigenword.finding import DEFAULT_THRESHOLD, KINDS, Finding


class Checker:
    """Keeps the shipped pack of a language loaded, with any `packs` of the user's.

    `judge` names one judge to run alone. Without one, `deep` adds the second opinion of the downloaded model, or
    of the one in the folder `model`. `spelling` reports every unknown word if true, none if false, and else the likely
    misspellings; the `kinds` of a check come before it. Bad arguments, packs and models raise `EigenwordError`.
    """

    def __init__(
        self,
        *,
        language: str = "en",
        packs: Iterable[str | PathLike[str]] = (),
        judge: str | None = None,
        deep: bool = False,
        model: str | PathLike[str] | None = None,
        spelling: bool | None = None,
    ) -> None:
        self._kinds = _kinds_for(spelling)
        folder = None if model is None else Path(model)
        self._engine = Engine(language, [Path(pack) for pack in packs], judge, deep, folder)

    def check(
        self,
        text: str,
        *,
        syntax: str = "text",
        threshold: float = DEFAULT_THRESHOLD,
        kinds: Collection[str] | None = None,
        progress: Callable[[float], object] | None = None,
    ) -> list[Finding]:
        """The findings of the given kinds that are at least as likely as `threshold`, in document order.

        `progress` is called now and then with the share of the text that has been read.
        """
        return self._engine.check(text, syntax, threshold, self._kinds if kinds is None else kinds, progress)


def check(
    text: str,
    *,
    syntax: str = "text",
    threshold: float = DEFAULT_THRESHOLD,
    kinds: Collection[str] | None = None,
    language: str = "en",
    packs: Iterable[str | PathLike[str]] = (),
    judge: str | None = None,
    deep: bool = False,
    model: str | PathLike[str] | None = None,
    spelling: bool | None = None,
) -> list[Finding]:
    """Checks one text. The arguments are those of `Checker` and of `Checker.check`."""
    packs, by_spelling = list(packs), _kinds_for(spelling)
    if packs or model is not None:
        checker = Checker(language=language, packs=packs, judge=judge, deep=deep, model=model)
    else:
        checker = _shipped_checker(language, judge, deep)
    return checker.check(text, syntax=syntax, threshold=threshold, kinds=by_spelling if kinds is None else kinds)


def _kinds_for(spelling: bool | None) -> frozenset[str] | None:
    if spelling is not None and not isinstance(spelling, bool):
        raise EigenwordError(f"spelling must be True, False or None, not {spelling!r}")
    return None if spelling is None else frozenset(kind for kind in KINDS if spelling or kind != "spelling")


@lru_cache(maxsize=4)
def _shipped_checker(language: str, judge: str | None, deep: bool) -> Checker:
    return Checker(language=language, judge=judge, deep=deep)
