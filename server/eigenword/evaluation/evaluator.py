"""One run of `eigenword evaluate`: each text is checked once, for the scores and for Paggio's figures."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from eigenword.engine.engine import Engine
from eigenword.engine.sentences import chunks
from eigenword.evaluation.cases import Case, clean_cases, marked_cases, proofread_case
from eigenword.evaluation.figures import CURVE, Evaluation
from eigenword.evaluation.outcomes import Outcome, compare
from eigenword.evaluation.scoring.lexicon import FileLexicon, PackLexicon
from eigenword.evaluation.scoring.rule import KindRule
from eigenword.evaluation.scoring.scores import Scores
from eigenword.evaluation.scoring.word_lists import ScoringLists
from eigenword.evaluation.sorting import Sorter, words_of
from eigenword.evaluation.spoiling import cohorts_of_sets, spoilt
from eigenword.finding import Finding
from eigenword.folders import shipped_folder
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.markup import parse
from eigenword.text.tokens import is_word
from eigenword.training.data.marked import is_marked
from eigenword.training.data.sets import read_sets
from eigenword.workspace.config import Config

_CASES_AT_ONCE, _SHORT_CASE = 24, 600
"""So many texts of so many characters seldom hold more sentences than the engine keeps."""


def cases_of(path: Path, proofread: Path | None = None) -> Iterator[Case]:
    if proofread:
        return iter([proofread_case(path, proofread)])
    return marked_cases(path) if is_marked(path) else clean_cases([path])


def kind_rule(loaded_packs: Sequence[LoadedPack], lexicon: Path | None) -> KindRule:
    main = loaded_packs[0]
    lists = ScoringLists.of(shipped_folder(main.pack.language), main.language)
    return KindRule(FileLexicon(lexicon) if lexicon else PackLexicon(loaded_packs, lists), lists)


class Evaluator:
    def __init__(
        self, config: Config, judge: str | None, sets_file: Path | None, lexicon: Path | None, scores_only: bool
    ) -> None:
        self._config, self._scores_only = config, scores_only
        self._engine = Engine(config.language, config.packs, judge, config.deep, config.model)
        loaded_packs = self._engine.loaded_packs
        self._rule = kind_rule(loaded_packs, lexicon)
        files = [sets_file] if sets_file else [f for each in loaded_packs for f in each.pack.folder.glob("sets.txt")]
        sets = [words for file in files for words in read_sets(file)]
        self._sorter = Sorter(loaded_packs, sets, self._rule.lists.small_words)
        self._slips_to_put_in = cohorts_of_sets(sets) if sets_file else loaded_packs[-1].cohorts
        self._random = np.random.default_rng(0)
        self._outcomes: list[Outcome] = []
        self._words = 0

    @property
    def has_read_prose(self) -> bool:
        return self._words > 0

    @property
    def evaluation(self) -> Evaluation:
        """Of all the sets that have been measured, together."""
        return Evaluation(self._outcomes, self._words, self._config.threshold)

    def measure(self, cases: Iterable[Case]) -> Scores:
        """The scores of one set."""
        scores = Scores(self._rule)
        for case in self._read_ahead(cases):
            flagged = (finding for finding in self._check(case) if finding.likelihood >= self._config.threshold)
            scores.add(case, ((f.start, f.end, f.replacements[0] if f.replacements else f.text) for f in flagged))
            self._words += sum(is_word(w) for passage in parse(case.text, case.syntax) for w in words_of(passage.text))
            if case.origin == "clean" and not self._scores_only:
                self._check(spoilt(case, self._slips_to_put_in, self._random))
        return scores

    def _read_ahead(self, cases: Iterable[Case]) -> Iterator[Case]:
        """The judges read many sentences far faster than one at a time."""
        for some in chunks(cases, _CASES_AT_ONCE):
            short = (case for case in some if len(case.text) <= _SHORT_CASE)
            texts = [passage.text for case in short for passage in parse(case.text, case.syntax)]
            self._engine.read_fully(texts, self._config.threshold, self._config.kinds)
            yield from some

    def _check(self, case: Case) -> list[Finding]:
        """The figures need a threshold low enough for their whole curve."""
        threshold, kinds = self._config.threshold, self._config.kinds
        if self._scores_only:
            return self._engine.check(case.text, case.syntax, threshold, kinds)
        findings = self._engine.check(case.text, case.syntax, min(threshold, CURVE[0]), kinds)
        outcomes = compare(case, findings, self._sorter)
        self._outcomes += (outcome for outcome in outcomes if kinds is None or outcome.kind in kinds)
        return findings
