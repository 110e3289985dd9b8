"""The evidence about a word in a sentence, judge by judge."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np

from eigenword.confusions.eligibility import eligible_candidates
from eigenword.engine.engine import Engine
from eigenword.errors import EigenwordError
from eigenword.finding import Finding
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Judge
from eigenword.markup import parse
from eigenword.text.stream import Stream
from eigenword.text.tokens import fold, sentence_spans

_RIVALS_SHOWN = 3


def explain(engine: Engine, text: str, word: str | None, threshold: float, kinds: Collection[str] | None) -> list[str]:
    """Lines about each use of `word`, or without one about each word that is flagged."""
    passages = parse(text, "text")
    findings = engine.findings(text, passages, engine.read(p.text for p in passages), threshold, kinds)
    lines: list[str] = []
    for passage in passages:
        for span in sentence_spans(passage.text):
            tokens = list(engine.loaded_packs[0].language.token.finditer(passage.text, *span))
            stream = Stream.of([[token[0] for token in tokens]])
            for position, token in enumerate(tokens, 1):
                start, end = passage.source_span(*token.span())
                finding = next((each for each in findings if each.start <= start < each.end), None)
                if fold(token[0]) == fold(word) if word else finding and finding.end == end:
                    lines += ["", f"{text[:start]}[{text[start:end]}]{text[end:]}", *_summary(finding, threshold)]
                    for loaded in engine.loaded_packs:
                        lines += _judge_tables(loaded, engine.judges(loaded), stream, position)
    if word and not lines:
        raise EigenwordError(f"the sentence has no word {word!r}")
    return lines[1:] or ["Nothing is flagged. Name a word to see the evidence about it."]


def _summary(finding: Finding | None, threshold: float) -> list[str]:
    if finding is None:
        return [f"Not flagged at the threshold {threshold}."]
    return [f"{finding.message} Likelihood {finding.likelihood:.3f}.", finding.environment.summary]


def _judge_tables(loaded: LoadedPack, judges: Mapping[str, Judge], stream: Stream, position: int) -> Iterator[str]:
    candidates = eligible_candidates(stream, loaded.cohorts, loaded.language)
    candidates = candidates[(candidates.start <= position) & (position < candidates.end)]
    if not len(candidates):
        yield f"The pack {loaded.pack.folder.name} knows no slip that this word could be."
        return
    likelihood = np.max([judge.weigh(stream, candidates).likelihood for judge in judges.values()], axis=0)
    rivals = candidates[np.sort(np.argsort(-likelihood, kind="stable")[:_RIVALS_SHOWN])]
    yield from ("", f"prior, for the likeliest {len(rivals)} of the {len(candidates)} words that may have been meant")
    for meant, prior in zip(rivals.meant.tolist(), rivals.prior.tolist(), strict=True):
        yield f"  {loaded.cohorts.vocabulary.words[meant]:<12} is mistyped so once in {np.exp(-prior):,.0f} uses"
    for name, judge in judges.items():
        yield name
        yield from (f"  {line}" for line in judge.explain(stream, rivals) or ["finds nothing to doubt"])
