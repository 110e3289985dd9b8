"""The evidence about a word in a sentence: three lines for a writer, then judge by judge."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np

from eigenword.confusions.eligibility import eligible_candidates
from eigenword.confusions.slips import GAP_SLIPS, Slip
from eigenword.engine.engine import Engine
from eigenword.errors import EigenwordError
from eigenword.finding import Finding, percent
from eigenword.judges.combined.judge import CalibratedJudge
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Judge
from eigenword.markup import parse
from eigenword.text.stream import Stream
from eigenword.text.tokens import fold, sentence_spans

_RIVALS_SHOWN = 3
_RATES = {Slip.MISSING: "is left out once in {} uses", Slip.EXTRA: "gets this word too many once in {} places"}


def explain(
    engine: Engine, text: str, word: str | None, threshold: float, kinds: Collection[str] | None, tables: bool = True
) -> list[str]:
    """Lines about each use of `word`, or without one about each word that is flagged."""
    passages = parse(text, "text")
    results = engine.read(passage.text for passage in passages)
    findings = engine.findings(text, passages, results, threshold, kinds)
    doubts = engine.findings(text, passages, results, 0, kinds) if word else []
    lines: list[str] = []
    for passage in passages:
        for span in sentence_spans(passage.text):
            tokens = list(engine.loaded_packs[0].language.token.finditer(passage.text, *span))
            stream = Stream.of([[token[0] for token in tokens]])
            for position, token in enumerate(tokens, 1):
                start, end = passage.source_span(*token.span())
                finding, doubt = (next((f for f in fs if f.start <= start < f.end), None) for fs in (findings, doubts))
                if fold(token[0]) == fold(word) if word else finding and finding.end == end:
                    start, end = (finding.start, finding.end) if finding else (start, end)
                    lines += ["", " ".join(f"{text[:start]}[{text[start:end]}]{text[end:]}".split())]
                    lines += _why_flagged(finding) if finding else _why_not_flagged(token[0], doubt, threshold)
                    for loaded in engine.loaded_packs if tables else ():
                        lines += _judge_tables(loaded, engine.judges(loaded), stream, position)
    if word and not lines:
        raise EigenwordError(f"the sentence has no word {word!r}")
    return lines[1:] or ["Nothing is flagged. Name a word to see the evidence about it."]


def _why_flagged(finding: Finding) -> Iterator[str]:
    yield f"{finding.message} Likelihood {percent(finding.likelihood)}."
    yield finding.environment.summary
    yield from (f"  {word}: {meaning}" for word, meaning in finding.meanings)


def _why_not_flagged(word: str, doubt: Finding | None, threshold: float) -> Iterator[str]:
    yield f"Not flagged at the threshold of {100 * threshold:g}%."
    if doubt is None:
        yield f"Nothing in this sentence makes “{word}” look like a slip."
        return
    guess = f"“{doubt.text}” is a slip" + "".join(f" for “{meant}”" for meant in doubt.replacements[:1])
    yield f"The likelihood that {guess} is only {percent(doubt.likelihood)}."
    yield from (f"  {word}: {meaning}" for word, meaning in doubt.meanings)


def _judge_tables(loaded: LoadedPack, judges: Mapping[str, Judge], stream: Stream, position: int) -> Iterator[str]:
    of_gaps = {name: judge for name, judge in judges.items() if isinstance(judge, CalibratedJudge) and judge.sees_gaps}
    widest = next(iter(of_gaps.values()), None)
    candidates = widest.candidates(stream) if widest else eligible_candidates(stream, loaded.cohorts, loaded.language)
    is_beside = (candidates.width == 0) & ((candidates.start == position) | (candidates.start == position + 1))
    candidates = candidates[is_beside | (candidates.start <= position) & (position < candidates.end)]
    is_gap = np.isin(candidates.slip, GAP_SLIPS)
    likelihood = np.zeros(len(candidates))
    for name, judge in judges.items():
        if (asked := ~is_gap | (name in of_gaps)).any():
            likelihood[asked] = np.maximum(likelihood[asked], judge.weigh(stream, candidates[asked]).likelihood)
    # Any small word could be missing anywhere, so only those that are doubted are worth a line.
    is_shown = ~is_gap | (likelihood > 0)
    candidates, likelihood = candidates[is_shown], likelihood[is_shown]
    if not len(candidates):
        yield from ("", f"The pack {loaded.pack.folder.name} knows no slip that this word could be.")
        return
    rivals = candidates[np.sort(np.argsort(-likelihood, kind="stable")[:_RIVALS_SHOWN])]
    yield from ("", f"prior, for the likeliest {len(rivals)} of the {len(candidates)} words that may have been meant")
    for meant, slip, prior in zip(rivals.meant.tolist(), rivals.slip.tolist(), rivals.prior.tolist(), strict=True):
        rate = _RATES.get(slip, "is mistyped so once in {} uses").format(f"{np.exp(-prior):,.0f}")
        yield f"  {loaded.cohorts.vocabulary.words[meant]:<12} {rate}"
    for name, judge in judges.items():
        known = rivals[~np.isin(rivals.slip, GAP_SLIPS) | (name in of_gaps)]
        yield name
        yield from (f"  {line}" for line in (len(known) and judge.explain(stream, known)) or ["finds nothing to doubt"])
