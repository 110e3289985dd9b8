"""The part `differential`: a grammar for each confusion set that the corpus can tell apart."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import islice

import numpy as np
from tqdm import tqdm

from eigenword.arrays import Ints
from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.vocabulary import Vocabulary
from eigenword.folders import shipped_folder
from eigenword.judges.differential.grammars import to_part
from eigenword.pack import Pack, Part
from eigenword.text.eigenunits import Eigenunits
from eigenword.text.tokens import TOKEN, is_word
from eigenword.training.job import Job
from eigenword.training.parts.differential.discovery import discover_units
from eigenword.training.parts.differential.environments import Criteria
from eigenword.training.parts.differential.examples import count_forms, find_examples, gather_surroundings
from eigenword.training.parts.differential.proposals import (
    LISTED,
    ConfusionSet,
    Slips,
    assumed_slips,
    propose_sets,
    slips_in_vocabulary,
    slips_of,
)
from eigenword.training.parts.differential.report import write_report
from eigenword.training.parts.differential.settings import DifferentialSettings
from eigenword.training.parts.differential.validation import SetExamples, SetResult, validate_set

# These were set by hand.
_PROPOSED_WITHOUT_LIST = 200
_LEAST_EXAMPLES = 5
_LEAST_EIGENWORD_COUNT = 5
_DISCOVERED_AFFIXES = 24
_LEAST_DISCRIMINATION_OF_LISTED = 0.65
_LEAST_DISCRIMINATION_OF_PROPOSED = 0.8
"""Higher, since nobody asked for the set."""
_RATE_OF_UNHEARD_SLIP = 1e-5
_VOCABULARY = 30_000


def train(job: Job, settings: DifferentialSettings) -> Part:
    """For a pack whose cohorts have been made: they propose the sets and give the rates of slips."""
    trainer = _Trainer(job, settings)
    slips = slips_of(_cohorts_in(job.pack))
    sets = trainer.listed + propose_sets(slips, trainer.counts, job.sets, trainer.most_proposed)
    return trainer.learn(sets, slips, settings.suffixes)[0]


def train_with_cohorts(job: Job, settings: DifferentialSettings) -> dict[str, Part]:
    """For a pack that has nothing else: its cohorts are the sets that were kept."""
    trainer = _Trainer(job, settings)
    counts, sets = trainer.counts, trainer.listed
    known, familiar, suffixes = _shipped_knowledge(job.pack.language)
    if trainer.most_proposed:
        possible = slips_in_vocabulary(counts, job.language, known)
        sets = sets + propose_sets(possible, counts, job.sets, trainer.most_proposed, familiar)
    listed_suffixes = settings.suffixes
    part, kept = trainer.learn(
        sets, assumed_slips(sets, counts, known, familiar), suffixes if listed_suffixes is None else listed_suffixes
    )
    words = {*islice(filter(is_word, counts), _VOCABULARY), *(word for each in kept for word in each.words)}
    vocabulary = Vocabulary.of((word, count) for word, count in counts.items() if word in words)
    priors = {pair: (slip, np.log(rate)) for pair, (slip, rate) in assumed_slips(kept, counts, known, familiar).items()}
    return {"cohorts": Cohorts.of(vocabulary, priors).to_part(), "differential": part}


def _cohorts_in(pack: Pack) -> Cohorts:
    return Cohorts.from_part(pack.part("cohorts", Cohorts.VERSION))


def _shipped_knowledge(language: str) -> tuple[Slips, Mapping[str, int], Sequence[str] | None]:
    """The slips, the words and the suffixes of the language's shipped pack, if it has one."""
    if not (folder := shipped_folder(language)):
        return {}, {}, None
    pack = Pack(folder)
    cohorts = _cohorts_in(pack)
    suffixes = pack.manifest.get("recipe", {}).get("differential", {}).get("suffixes")
    return slips_of(cohorts), cohorts.vocabulary.numbers, suffixes


class _Trainer:
    def __init__(self, job: Job, settings: DifferentialSettings) -> None:
        self._job, self.settings = job, settings
        self.counts, self._in_lower_case = count_forms(job.corpus.stream)
        self.listed = [ConfusionSet(tuple(words), LISTED) for words in job.sets]
        by_default = 0 if job.sets else _PROPOSED_WITHOUT_LIST
        self.most_proposed = by_default if self.settings.proposed is None else self.settings.proposed

    def learn(
        self, sets: Sequence[ConfusionSet], slips: Slips, suffixes: Sequence[str] | None
    ) -> tuple[Part, list[ConfusionSet]]:
        """The part, and the sets that were kept. Each set is counted by one worker, and the results are merged."""
        settings, stream = self.settings, self._job.corpus.stream
        eigenunits, sizes = self._eigenunits(suffixes)
        words = [word for each in sets for word in each.words]
        examples = find_examples(stream, words, (w for w in words if 2 * self._in_lower_case[w] > self.counts[w]))
        totals = {word: len(positions) for word, positions in examples.items()}
        tried = [ConfusionSet(tuple(w for w in ws if totals[w] >= _LEAST_EXAMPLES), origin) for ws, origin in sets]
        units = eigenunits.encode(stream.types, stream.forms, sizes)
        examples_of_sets = (
            self._examples_of_set(each, examples, units, slips) for each in tried if len(each.words) > 1
        )
        rules = Criteria(settings.diameters, settings.significance, settings.test, settings.least_gain)
        validated = self._job.executor.map(partial(validate_set, rules=rules), examples_of_sets)
        results = [
            _with_shortage(next(validated) if len(each.words) > 1 else SetResult(), whole.words, totals)
            for whole, each in zip(tqdm(sets, "grammars", unit="set", delay=1), tried, strict=True)
        ]
        write_report(self._job.work, zip(sets, results, strict=True), totals)
        grammars = [result.grammar for result in results if result.grammar]
        kept = [each for each, result in zip(tried, results, strict=True) if result.grammar]
        stored = {"eigenwords": sizes, "diameters": settings.diameters, "calibration": settings.calibration}
        return to_part(grammars, eigenunits, stored), kept

    def _eigenunits(self, suffixes: Sequence[str] | None) -> tuple[Eigenunits, list[int]]:
        """The units, and the number of words in each eigenset. Only the smallest is ever discovered."""
        sizes, first_words = list(self.settings.eigenwords), list[str]()
        if self.settings.discover:
            first_words, affixes = discover_units(self.counts, sizes[0])
            sizes[0] = len(first_words)
        elif suffixes is None:
            affixes = discover_units(self.counts, 10 * _DISCOVERED_AFFIXES)[1][:_DISCOVERED_AFFIXES]
        else:
            affixes = ["-" + suffix.removeprefix("-") for suffix in suffixes]
        frequent = (w for w, count in self.counts.items() if count >= _LEAST_EIGENWORD_COUNT and not w[0].isdigit())
        words = list(dict.fromkeys([*first_words, *islice(frequent, sizes[-1])]))[: sizes[-1]]
        return Eigenunits(words, affixes, self._job.language.onset), sizes

    def _examples_of_set(
        self, confusion: ConfusionSet, examples: Mapping[str, Ints], units: Ints, slips: Slips
    ) -> SetExamples:
        words, origin = confusion
        positions = [examples[word] for word in words]
        around = gather_surroundings(self._job.corpus.stream, units, np.concatenate(positions), self.settings.diameters)
        rates = [[slips.get((typed, meant), (0, _RATE_OF_UNHEARD_SLIP))[1] for meant in words] for typed in words]
        least = _LEAST_DISCRIMINATION_OF_LISTED if origin == LISTED else _LEAST_DISCRIMINATION_OF_PROPOSED
        return SetExamples(words, np.array([len(each) for each in positions]), around, np.array(rates), least)


def _with_shortage(result: SetResult, words: Sequence[str], totals: Mapping[str, int]) -> SetResult:
    """Adds to the remark the words that had to be left out."""
    remarks = [
        result.remark,
        *(f"{word} is read as more than one word" for word in words if not TOKEN.fullmatch(word)),
    ]
    if rare := [f"{word} {totals[word]}" for word in words if totals[word] < _LEAST_EXAMPLES and TOKEN.fullmatch(word)]:
        remarks.append(f"too little text: {', '.join(rare)} of the {_LEAST_EXAMPLES} examples that a word needs")
    return result._replace(remark="; ".join(filter(None, remarks)))
