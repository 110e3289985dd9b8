"""Text in, findings out."""

from collections.abc import Callable, Collection, Iterable
from functools import lru_cache
from os import PathLike
from pathlib import Path

from eigenword.engine.engine import Engine, PassageResult
from eigenword.engine.sentences import chunks
from eigenword.finding import DEFAULT_THRESHOLD, Finding
from eigenword.markup import parse

_PASSAGES_AT_ONCE, _DEEP_PASSAGES_AT_ONCE = 1000, 100


class Checker:
    """Keeps the shipped pack of a language loaded, with any `packs` of the user's.

    `judge` names one judge to run alone. Without one, `deep` adds the second opinion of the downloaded model, or
    of the one in the folder `model`. Bad arguments, packs and models raise `EigenwordError`.
    """

    def __init__(
        self,
        *,
        language: str = "en",
        packs: Iterable[str | PathLike[str]] = (),
        judge: str | None = None,
        deep: bool = False,
        model: str | PathLike[str] | None = None,
    ) -> None:
        folder = None if model is None else Path(model)
        self._engine = Engine(language, [Path(pack) for pack in packs], judge, deep, folder)
        self._at_once = _DEEP_PASSAGES_AT_ONCE if deep else _PASSAGES_AT_ONCE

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
        passages = parse(text, syntax)
        results: list[PassageResult] = []
        for some in chunks(passages, self._at_once):
            results += self._engine.read([passage.text for passage in some])
            if progress:
                progress(len(results) / len(passages))
        return self._engine.findings(text, passages, results, threshold, kinds)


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
) -> list[Finding]:
    """Checks one text. The arguments are those of `Checker` and of `Checker.check`."""
    packs = list(packs)
    if packs or model is not None:
        checker = Checker(language=language, packs=packs, judge=judge, deep=deep, model=model)
    else:
        checker = _shipped_checker(language, judge, deep)
    return checker.check(text, syntax=syntax, threshold=threshold, kinds=kinds)


@lru_cache(maxsize=4)
def _shipped_checker(language: str, judge: str | None, deep: bool) -> Checker:
    return Checker(language=language, judge=judge, deep=deep)
