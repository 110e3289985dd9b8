"""The in/on/at test of Wu and others (2006): put each preposition into a gap, and see which one a model prefers."""

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from eigenword.arrays import Bools, Floats, Ints, ranges
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.cohorts import Cohorts
from eigenword.engine.engine import load_packs
from eigenword.evaluation.cases import clean_cases, sentences_of
from eigenword.evaluation.report import table
from eigenword.judges import JUDGES
from eigenword.judges.choice import judge_named
from eigenword.judges.factors import windows, words_of_entries
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.ngram.judge import NgramExtractor
from eigenword.judges.sparse import SparseTable
from eigenword.text.stream import Stream
from eigenword.training.data.corpus import Corpus
from eigenword.training.data.selection import fresh_sentences
from eigenword.training.parts.factors import excerpt
from eigenword.training.parts.ngram.estimation import SMOOTHINGS, NgramCounts, estimate

_QUESTIONS = 3000


@dataclass(frozen=True)
class ClozeTest:
    """Each gap is filled with a choice drawn at random, so a judge learns nothing from the word that it is shown."""

    stream: Stream
    candidates: Candidates
    """For each gap in turn, the other choices."""
    answers: Ints

    def accuracy(self, log_odds: Floats) -> float:
        rivals = np.nan_to_num(log_odds, nan=-np.inf).reshape(len(self.answers), -1)
        best = np.arange(len(rivals)) * rivals.shape[1] + rivals.argmax(axis=1)
        chosen = np.where(rivals.max(axis=1) > 0, self.candidates.meant[best], self.candidates.typed[best])
        return float((chosen == self.answers).mean())


def ask(text: Stream, choices: Sequence[str], cohorts: Cohorts) -> ClozeTest:
    random = np.random.default_rng(0)
    gaps = np.flatnonzero(np.array([token in choices for token in text.types])[text.tokens])
    candidates: list[Candidates] = []
    sentences, answers, opening = [], [], 1
    for gap in random.permutation(gaps)[:_QUESTIONS].tolist():
        (start, end), shown = text.sentence_around(gap), choices[int(random.integers(len(choices)))]
        sentences.append([*text.written(start, gap), shown, *text.written(gap + 1, end)])
        candidates += (cohorts.candidate(opening + gap - start, shown, other) for other in choices if other != shown)
        answers += text.written(gap, gap + 1)
        opening += end - start + 1
    rivals = Candidates.joined(candidates)
    # The word shown is no likelier than the others, and a judge passes over candidates whose prior is low.
    rivals = replace(rivals, prior=np.zeros_like(rivals.prior))
    return ClozeTest(Stream.of(sentences), rivals, cohorts.vocabulary.encode(answers))


def of_judges(loaded: LoadedPack, names: Sequence[str], questions: ClozeTest) -> Iterator[tuple[str, ...]]:
    yield "judge", "open"
    yield "always the commonest", f"{np.bincount(questions.answers).max() / len(questions.answers):.1%}"
    for name in names:
        log_odds = judge_named(loaded, name).weigh(questions.stream, questions.candidates).log_odds
        yield name, f"{questions.accuracy(log_odds):.1%}"


def of_models(text: Stream, sizes: Ints, cohorts: Cohorts, tests: Sequence[ClozeTest]) -> Iterator[tuple[str, ...]]:
    """Unpruned models of ever longer beginnings of `text`."""
    vocabulary = cohorts.vocabulary
    words, asked = vocabulary.encode(text.forms)[text.tokens], np.vstack([_windows(test, cohorts) for test in tests])
    contexts = {2: np.unique(asked), 3: np.unique(asked[:, :-1].astype(np.int64) * len(vocabulary) + asked[:, 1:])}

    def in_asked_context(order: int, counted: SparseTable) -> Bools:
        starts, ends = np.searchsorted(counted.keys, (contexts[order] + np.array([[0], [1]])) * len(vocabulary))
        chosen = np.zeros(len(counted), np.bool_)
        chosen[ranges(starts, ends - starts)] = True
        return chosen

    yield "tokens", "order", *SMOOTHINGS
    for size in sizes.tolist():
        counts = NgramCounts(words[: size + 1], len(vocabulary))
        for order in 2, 3:
            extractors = (
                NgramExtractor(estimate(counts, order, way, in_asked_context), vocabulary) for way in SMOOTHINGS
            )
            scores = ([t.accuracy(g.on(t.stream)(t.candidates)["log odds"]) for t in tests] for g in extractors)
            yield f"{size:,}", str(order), *(" / ".join(f"{score:.1%}" for score in pair) for pair in scores)


def _windows(questions: ClozeTest, cohorts: Cohorts) -> Ints:
    words = cohorts.vocabulary.encode(questions.stream.forms)[questions.stream.tokens]
    entries, candidates = words_of_entries(cohorts.vocabulary), questions.candidates
    return np.vstack([windows(words, candidates, entries[word], 2)[0] for word in (candidates.typed, candidates.meant)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path, help="clean text that no judge has seen")
    parser.add_argument("--judges", nargs="+", choices=list(JUDGES), help="(default: all that the pack has)")
    parser.add_argument("--corpus", type=Path, help="an encoded corpus, WORK/corpus, to train the paper's models on")
    parser.add_argument("--millions", nargs="+", type=float, default=[2, 8, 32], help="their sizes, in tokens")
    parser.add_argument("--choices", nargs="+", default=["in", "on", "at"])
    parser.add_argument("--language", default="en")
    arguments = parser.parse_args()
    loaded = load_packs(arguments.language, [], None)[0]
    cases = clean_cases([arguments.text])
    sentences = (each for case in cases for each in sentences_of(case.text, case.syntax, loaded.language.token))
    unseen = ask(Stream.of([token.written for token in each] for each in sentences), arguments.choices, loaded.cohorts)
    print(f"{len(unseen.answers):,} gaps")
    if arguments.corpus:
        corpus = Corpus.load(arguments.corpus)
        sizes = np.sort(arguments.millions) * 1_000_000
        text = excerpt(corpus.stream, fresh_sentences(corpus, ()), int(sizes[-1]), np.random.default_rng(0))
        sizes = text.boundaries[np.searchsorted(text.boundaries, sizes, side="right") - 1]
        seen = ask(replace(text, tokens=text.tokens[: sizes[0] + 1]), arguments.choices, loaded.cohorts)
        rows = of_models(text, sizes, loaded.cohorts, [unseen, seen])
        print("open / closed", *table(list(rows)), sep="\n")
    else:
        print(*table(list(of_judges(loaded, arguments.judges or loaded.names, unseen))), sep="\n")


if __name__ == "__main__":
    main()
