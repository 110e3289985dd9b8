"""The tagger's accuracy, and how many real errors each of the ways of Atwell (1987) finds by itself."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from eigenword.engine.engine import load_packs
from eigenword.evaluation.report import table
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.tags.judge import TagsJudge
from eigenword.text.stream import Stream
from eigenword.text.tokens import is_word
from eigenword.training.data.errors import MarkedSentence, read_error_corpus
from eigenword.training.data.treebank import read_treebanks
from eigenword.training.parts.tags.tagger import accuracy

_FALSE_ALARMS = (30, 100, 1000)


def of_ways(loaded: LoadedPack, sentences: Sequence[MarkedSentence]) -> Iterator[tuple[str, ...]]:
    """Recall of the errors that the cohorts could mend, with each way's threshold set to the same false alarms.

    A flag beside an error is no false alarm, since a pair of tags cannot say which of its words is wrong.
    """
    judge = loaded.get(TagsJudge)
    stream, words = Stream.of(sentence.tokens for sentence in sentences), loaded.cohorts.vocabulary.words
    candidates = judge.candidates(stream)
    errors, is_valid = [], np.ones(len(stream.tokens), np.bool_)
    for boundary, sentence in zip(stream.boundaries[:-1], sentences, strict=True):
        for start, typed, meant in sentence.mistakes:
            place = boundary + 1 + start
            is_valid[place - 1 : place + 2 + typed.count(" ")] = False
            here = candidates[slice(*np.searchsorted(candidates.start, (place, place + 1)))]
            if any((words[a], words[b]) == (typed, meant) for a, b in zip(here.typed, here.meant, strict=True)):
                errors.append(place)
    factors = judge.extractor.on(stream)(candidates)
    ways = {name: factors[name] for name in ("unlikely tag pair", "error likelihood", "error-tag")}
    ways["full cohort"] = factors["full cohort"] + candidates.prior
    ways["all, as the judge weighs them"] = judge.weigh(stream, candidates).likelihood
    length = np.array([is_word(form) for form in stream.forms])[stream.tokens].sum()
    yield f"found of {len(errors):,} errors, at false alarms per 100k words:", *(f"{n:,}" for n in _FALSE_ALARMS)
    for name, scores in ways.items():
        of_token = np.full(len(stream.tokens), -np.inf)
        np.maximum.at(of_token, candidates.start, scores)
        thresholds = np.sort(of_token[is_valid])[::-1][[n * length // 100_000 for n in _FALSE_ALARMS]]
        yield name, *(f"{(of_token[errors] > threshold).mean():.1%}" for threshold in thresholds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("marked", type=Path, help="marked errors that the judge has not learnt from")
    parser.add_argument("treebanks", nargs="*", type=Path, help="CoNLL-U files that it has not learnt from")
    parser.add_argument("--language", default="en")
    arguments = parser.parse_args()
    loaded = load_packs(arguments.language, [], "tags")[0]
    for file in arguments.treebanks:
        tagger = loaded.get(TagsJudge).extractor.tagger
        print(f"{file.name}: {accuracy(tagger, read_treebanks([file])):.1%} of words right")
    print(*table(list(of_ways(loaded, read_error_corpus(arguments.marked, loaded.language.token)))), sep="\n")


if __name__ == "__main__":
    main()
