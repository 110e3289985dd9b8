"""The steps of training: the tables, then the calibrator of sentences, then the fit to the verdicts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from eigenword.arrays import Array, Floats, Ints
from eigenword.detectors.spelling.channel.corrections import WELL_KNOWN, Corrector
from eigenword.detectors.spelling.channel.detector import VERSION
from eigenword.detectors.spelling.channel.features import Question, features
from eigenword.detectors.spelling.channel.letters import Alphabet
from eigenword.detectors.spelling.channel.suspects import SuspectFinder
from eigenword.detectors.spelling.channel.tables import LISTED, stored
from eigenword.detectors.spelling.likeness import Sounds
from eigenword.detectors.spelling.speller import speller_of
from eigenword.engine.sentences import chunks
from eigenword.errors import EigenwordError
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.net.judge import NetJudge
from eigenword.pack import Part
from eigenword.training.data.selection import source_weights
from eigenword.training.job import Job
from eigenword.training.parts.misspellings.calibrator import UNMARKED, fit_calibrator
from eigenword.training.parts.misspellings.examples import Sampler, SuspectExample
from eigenword.training.parts.misspellings.letters import edits_between, error_arrays, letter_costs, letter_triples
from eigenword.training.parts.misspellings.misspeller import Misspeller
from eigenword.training.parts.misspellings.settings import MOST_TARGETS, MisspellingsSettings
from eigenword.training.parts.misspellings.sightings import (
    FOLDS,
    projects_of,
    read_list,
    real_misspellings,
    regularised_words,
)
from eigenword.training.parts.misspellings.verdicts import fit_to_verdicts
from eigenword.training.parts.misspellings.words import WordCounts, sighting_arrays, target_arrays

_MISSPELT_SHARE = 5e-4
"""Of the tokens of the text in which the real misspellings were found. A guess, which the calibrator makes up for."""
_LEAST_MISSPELLINGS = 20
_SUSPECTS_AT_ONCE = 400


def train(job: Job, settings: MisspellingsSettings) -> Part:
    loaded = LoadedPack(job.pack)
    channel = ChannelTables(job, settings, loaded)
    sampler = Sampler(job.corpus, channel.counts, source_weights(job.corpus, settings.genres))
    examples = sampler.misspellings(channel.sightings, channel.misspeller()) + sampler.unknown_words(
        settings.unknown_words, channel.doubted()
    )
    named, sizes, answers = channel.described(examples)
    calibrator = {"features": list(named), "leanings": {}, "base": {}, "context_width": 1}
    arrays = stored(channel.arrays) | channel.learnt_without(None) | fit_calibrator(named, sizes, answers)
    return fit_to_verdicts(job, settings, loaded, Part(VERSION, arrays, channel.settings | calibrator))


class ChannelTables:
    """All that a `Corrector` reads, with or without one project's corrections and one source's words."""

    def __init__(self, job: Job, settings: MisspellingsSettings, loaded: LoadedPack) -> None:
        self._loaded, dictionary = loaded, speller_of(loaded).dictionary
        spelling = dictionary.part.settings
        alphabet = Alphabet(spelling["alphabet"])
        known = {word for entry in range(len(dictionary.stems)) for word in dictionary.words(entry)}
        listed = read_list(job.home / settings.listed, alphabet) if settings.listed else {}
        known.update(word for word, corrections in listed.items() if not corrections)
        counts = WordCounts.of(job.corpus, alphabet, known, job.language.pronunciations())
        self.counts = counts = counts.without_run_ons()
        self._listed = regularised_words(job.language, counts) | listed
        real = real_misspellings(job.marked_errors(settings.errors), counts, alphabet, job.language)
        self.sightings = [each for each in real if each.typed not in self._listed]
        if len(self.sightings) < _LEAST_MISSPELLINGS:
            raise EigenwordError(f"[misspellings]: the error corpus has fewer than {_LEAST_MISSPELLINGS} misspellings")
        self._edits = edits_between((each[:2] for each in self.sightings), alphabet)
        watched_share = len(self.sightings) / _MISSPELT_SHARE / counts.uses.sum()
        words = [word for word in counts.words if counts.is_known(word)]
        self._triples = letter_triples(words, counts.uses[counts.is_in_dictionary] * watched_share, alphabet)

        wrong = {typed for typed, meant in self._listed.items() if meant}
        wrong.update(typed for (typed, _), projects in projects_of(self.sightings).items() if projects >= WELL_KNOWN)
        filed = counts.commonest(settings.targets, but_for=wrong)
        others = [meant for each in self._listed.values() for meant in each] + [each.meant for each in self.sightings]
        self._targets = {word: number for number, word in enumerate(dict.fromkeys(filed + others))}
        if len(self._targets) > MOST_TARGETS:
            raise EigenwordError("[misspellings]: with the corrections there are too many targets; ask for fewer")
        self.arrays = counts.table() | {"letters": letter_costs(words, alphabet)}
        self.arrays |= target_arrays(
            list(map(counts.as_written, self._targets)), len(filed), Sounds(spelling["sounds"])
        )
        self.settings: dict[str, Any] = {name: spelling[name] for name in ("alphabet", "sounds", "clitics", "hunspell")}
        self.settings |= {name: getattr(settings, name) for name in ("prefixes", "suffixes", "stem_endings")}
        self.settings |= {"tokens": int(counts.uses.sum()), "watched_share": round(float(watched_share), 6)}

    def learnt_without(self, fold: int | None) -> dict[str, Array]:
        """The error model and the known misspellings."""
        kept = [number for number, each in enumerate(self.sightings) if each.fold != fold]
        seen = projects_of(self.sightings[number] for number in kept)
        seen |= {(typed, meant): LISTED for typed, each in self._listed.items() for meant in each}
        edits = (edit for number in kept for edit in self._edits[number])
        return error_arrays(edits, self._triples * len(kept) / len(self._edits)) | sighting_arrays(seen, self._targets)

    def misspeller(self) -> Misspeller:
        edits = (edit for some in self._edits for edit in some)
        return Misspeller(edits, Alphabet(self.settings["alphabet"]), Sounds(self.settings["sounds"]))

    def doubted(self) -> Array:
        """[words]: whether any project has corrected each."""
        typed = {each.typed for each in self.sightings}
        return np.array([word in typed for word in self.counts.words])

    def described(self, examples: Iterable[SuspectExample]) -> tuple[dict[str, Floats], Ints, Ints]:
        """The arguments of `fit_calibrator`. No example is looked up in tables that were made from it."""
        groups: defaultdict[int | None, defaultdict[int, list[SuspectExample]]] = defaultdict(lambda: defaultdict(list))
        for each in examples:
            groups[each.source][(each.source or 0) % FOLDS if each.fold is None else each.fold].append(each)
        learnt = [self.learnt_without(fold) for fold in range(FOLDS)]
        net, vocabulary = self._loaded.get(NetJudge), self._loaded.cohorts.vocabulary
        columns: list[Mapping[str, Floats]] = []
        sizes, answers = [], []
        for source, by_fold in groups.items():
            arrays = self.arrays | self.counts.table(without_source=source)
            for fold, group in by_fold.items():
                corrector = Corrector(arrays | learnt[fold], self.settings, self._loaded.language)
                for some in chunks(_questions(group, corrector), _SUSPECTS_AT_ONCE):
                    columns.append(features([question for question, _ in some], corrector, net, vocabulary))
                    sizes += [len(suspect.corrections) for (suspect, _), _ in some]
                    answers += [answer for _, answer in some]
        named = {name: np.concatenate([each[name] for each in columns]) for name in columns[0]}
        return named, np.array(sizes), np.array(answers)


def _questions(examples: Sequence[SuspectExample], corrector: Corrector) -> Iterator[tuple[Question, int]]:
    """With the answer to each. A misspelling that lacks its correction teaches nothing about choosing one."""
    finder = SuspectFinder(corrector)
    for example in examples:
        suspects = finder.find(example.sentence)
        for suspect in suspects:
            if suspect.place in example.places and suspect.corrections and not suspect.is_listed:
                offered = [each.text.lower() + suspect.clitic for each in suspect.corrections]
                if example.meant is None or example.meant in offered:
                    yield (suspect, suspects), UNMARKED if example.meant is None else offered.index(example.meant)
                    break
