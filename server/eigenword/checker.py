"""Text in, findings out."""

from collections.abc import Callable, Collection, Iterable
from functools import lru_cache
from os import PathLike
from pathlib import Path

from eigenword.finding import DEFAULT_THRESHOLD, Finding
from eigenword.markup import parse
from eigenword.proofreader import Proofreader, Reading
from eigenword.proofreading.reader import chunks

_PASSAGES_AT_ONCE = 1000


class Checker:
    """Keeps the shipped pack of a language loaded, with any `packs` of the user's.

    `judge` names one judge to run alone. Bad arguments and bad packs raise `EigenwordError`.
    """

    def __init__(
        self, *, language: str = "en", packs: Iterable[str | PathLike[str]] = (), judge: str | None = None
    ) -> None:
        self._proofreader = Proofreader(language, [Path(folder) for folder in packs], judge)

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
        readings: list[Reading] = []
        for some in chunks(passages, _PASSAGES_AT_ONCE):
            readings += self._proofreader.read([passage.text for passage in some])
            if progress:
                progress(len(readings) / len(passages))
        return self._proofreader.findings(text, passages, readings, threshold, kinds)


def check(
    text: str,
    *,
    syntax: str = "text",
    threshold: float = DEFAULT_THRESHOLD,
    kinds: Collection[str] | None = None,
    language: str = "en",
    packs: Iterable[str | PathLike[str]] = (),
    judge: str | None = None,
) -> list[Finding]:
    """Checks one text. The arguments are those of `Checker` and of `Checker.check`."""
    packs = list(packs)
    checker = Checker(language=language, packs=packs, judge=judge) if packs else _shipped_checker(language, judge)
    return checker.check(text, syntax=syntax, threshold=threshold, kinds=kinds)


@lru_cache(maxsize=4)
def _shipped_checker(language: str, judge: str | None) -> Checker:
    return Checker(language=language, judge=judge)
