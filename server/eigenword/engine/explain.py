"""The evidence about a word in a sentence: three lines for a writer, then judge by judge."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from eigenword.confusions.candidates import Candidates
from eigenword.confusions.slips import Family, Slip
from eigenword.engine.engine import Engine, PassageResult
from eigenword.errors import EigenwordError
from eigenword.finding import KINDS, Finding, percent
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Judge
from eigenword.markup import parse
from eigenword.text.stream import Stream
from eigenword.text.tokens import fold, sentence_spans

_RIVALS_SHOWN = 3
_RATES = {Slip.MISSING: "is left out once in {} uses", Slip.EXTRA: "gets this word too many once in {} places"}


class _Key(NamedTuple):
    """Tells a candidate from any other, whichever judge proposed it."""

    span: int
    meant: int
    slip: int
    prior: float


def explain(
    engine: Engine, text: str, word: str | None, threshold: float, kinds: Collection[str] | None, tables: bool = True
) -> list[str]:
    """Lines about each use of `word`, or without one about each word that is flagged."""
    passages = parse(text, "text")
    results = engine.read(passage.text for passage in passages)
    findings = engine.findings(text, passages, results, threshold, kinds)
    doubts = engine.findings(text, passages, results, 0, None) if word else []
    lines: list[str] = []
    for passage, result in zip(passages, results, strict=True):
        for span in sentence_spans(passage.text):
            tokens = list(engine.loaded_packs[0].language.token.finditer(passage.text, *span))
            stream = Stream.of([[token[0] for token in tokens]])
            for position, token in enumerate(tokens, 1):
                start, end = passage.source_span(*token.span())
                finding, doubt = (next((f for f in fs if f.start <= start < f.end), None) for fs in (findings, doubts))
                if fold(token[0]) == fold(word) if word else finding and finding.end == end:
                    start, end = (finding.start, finding.end) if finding else (start, end)
                    lines += ["", " ".join(f"{text[:start]}[{text[start:end]}]{text[end:]}".split())]
                    if finding:
                        lines += _why_flagged(finding)
                    else:
                        gaps = list(_gaps_beside(result, token.span(), threshold))
                        lines += _why_not_flagged(token[0], doubt, gaps, threshold, kinds)
                    for loaded in engine.loaded_packs if tables else ():
                        lines += _judge_tables(loaded, engine.judges(loaded), stream, position)
    if word and not lines:
        raise EigenwordError(f"the sentence has no word {word!r}")
    return lines[1:] or ["Nothing is flagged. Name a word to see the evidence about it."]


def _why_flagged(finding: Finding) -> Iterator[str]:
    yield f"{finding.message} Likelihood {percent(finding.likelihood)}."
    yield finding.environment.summary
    yield from (f"  {word}: {meaning}" for word, meaning in finding.meanings)


def _why_not_flagged(
    word: str, doubt: Finding | None, gaps: Sequence[str], threshold: float, kinds: Collection[str] | None
) -> Iterator[str]:
    switched_off = [kind for kind in KINDS if kinds is not None and kind not in kinds]
    if doubt and doubt.kind in switched_off and doubt.likelihood >= threshold:
        yield f"Not flagged, because the kind {doubt.kind} is switched off. It would say:"
        yield f"{doubt.message} Likelihood {percent(doubt.likelihood)}."
    else:
        yield f"Not flagged at the threshold of {100 * threshold:g}%."
        if doubt and doubt.kind != "missing":
            guess = f"“{doubt.text}” is a slip" + "".join(f" for “{meant}”" for meant in doubt.replacements[:1])
            yield f"The likelihood that {guess} is only {percent(doubt.likelihood)}."
            yield from (f"  {word}: {meaning}" for word, meaning in doubt.meanings)
        elif not gaps:
            yield f"Nothing in this sentence makes “{word}” look like a slip."
        yield from gaps
    if switched_off:
        yield f"These kinds are switched off: {', '.join(switched_off)}."


def _gaps_beside(result: PassageResult, span: tuple[int, int], threshold: float) -> Iterator[str]:
    """A finding about a missing word underlines one neighbour, and the writer may ask about the other."""
    for placed in result.detections:
        detection = placed.detection
        if detection.start == detection.end and span in placed.spans[max(0, detection.start - 1) : detection.end + 1]:
            side = "after" if span in placed.spans[: detection.start] else "before"
            guess, likelihood = f"“{' '.join(detection.edits[0].new)}” is missing {side} it", detection.likelihood
            only = "" if likelihood >= threshold else "only "
            yield f"The likelihood that {guess} is {only}{percent(likelihood)}."


def _judge_tables(loaded: LoadedPack, judges: Sequence[Judge], stream: Stream, position: int) -> Iterator[str]:
    proposed = [_around(judge.candidates(stream), position) for judge in judges]
    likelihood: dict[_Key, float] = {}
    for judge, candidates in zip(judges, proposed, strict=True):
        weighed = judge.weigh(stream, candidates).likelihood.tolist() if len(candidates) else []
        for key, chance in zip(_keys(candidates), weighed, strict=True):
            # Any small word could be missing anywhere, so only those that are doubted are worth a line.
            if chance > 0 or Slip(key.slip).traits.family != Family.GAP:
                likelihood[key] = max(chance, likelihood.get(key, 0))
    if not likelihood:
        yield from ("", f"The pack {loaded.pack.folder.name} has no other word of its vocabulary to weigh here.")
        return
    rivals = sorted(sorted(likelihood, key=lambda key: -likelihood[key])[:_RIVALS_SHOWN])
    yield from ("", f"prior, for the likeliest {len(rivals)} of the {len(likelihood)} words that may have been meant")
    for rival in rivals:
        rate = _RATES.get(Slip(rival.slip), "is mistyped so once in {} uses").format(f"{np.exp(-rival.prior):,.0f}")
        yield f"  {loaded.cohorts.vocabulary.words[rival.meant]:<12} {rate}"
    for judge, candidates in zip(judges, proposed, strict=True):
        own = candidates[np.array([key in rivals for key in _keys(candidates)], np.bool_)]
        yield judge.name
        yield from (f"  {line}" for line in (len(own) and judge.explain(stream, own)) or ["finds nothing to doubt"])


def _around(candidates: Candidates, position: int) -> Candidates:
    """The edits of a token, and the insertions at each side of it."""
    is_beside = (candidates.width == 0) & ((candidates.start == position) | (candidates.start == position + 1))
    return candidates[is_beside | (candidates.start <= position) & (position < candidates.end)]


def _keys(candidates: Candidates) -> list[_Key]:
    columns = candidates.spans, candidates.meant, candidates.slip, candidates.prior
    return list(map(_Key._make, zip(*(column.tolist() for column in columns), strict=True)))
