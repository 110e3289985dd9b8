"""The part `grammar`: a copy of the grammar file, and weights that turn the parser's faults into likelihoods."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from tqdm import tqdm

from eigenword.detectors.parsing.detector import VERSION, parse_file
from eigenword.detectors.parsing.features import FaultFinder, can_be_calibrated
from eigenword.detectors.parsing.leaves import Unit
from eigenword.detectors.parsing.parser import Mending, Parser
from eigenword.detectors.parsing.rules import Grammar
from eigenword.detectors.protocol import Sentence
from eigenword.detectors.spelling.dictionary import Dictionary
from eigenword.detectors.spelling.speller import Speller, speller_of
from eigenword.errors import EigenwordError
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.pack import Part
from eigenword.text.tokens import fold, sentence_spans
from eigenword.training.data.folds import split_off
from eigenword.training.data.selection import draw_sentences, held_back, usable_sentences
from eigenword.training.job import Job
from eigenword.training.parts.grammar.regression import Example, fit_weights
from eigenword.training.parts.grammar.settings import GrammarSettings
from eigenword.training.parts.grammar.slips import SlipMaker, Spoilt
from eigenword.training.parts.spelling.settings import SpellingSettings
from eigenword.training.parts.spelling.trainer import compile_dictionary, treebank_of
from eigenword.training.parts.spelling.usage import Usage
from eigenword.training.settings import read_settings

_FOLDS = 2
_SENTENCES_AT_ONCE = 200
_LEAST_EXAMPLES = 20
"""Of slips found, and of faults in right text."""


def train(job: Job, settings: GrammarSettings) -> Part:
    file = job.home / settings.file
    try:
        data = file.read_bytes()
    except OSError as error:
        raise EigenwordError(f"{file}: {error.strerror}") from error
    grammar = parse_file(data, str(file))
    calibration = {"weights": fit_weights(*collect(job, settings, grammar))} if settings.errors_put_in else {}
    return Part(VERSION, {"text": np.frombuffer(data, np.uint8)}, {"file": file.name, **calibration})


def collect(job: Job, settings: GrammarSettings, grammar: Grammar) -> tuple[list[Example], float]:
    """The mendings in held-out text, as it is and with slips put in; and the log of the weight of such a slip."""
    loaded, random = LoadedPack(job.pack), np.random.default_rng(0)
    texts = list(_held_out_texts(job, settings, loaded, random))
    tokens = sum(len(sentence) for _, sentences in texts for sentence in sentences)
    examples, put_in = list[Example](), 0
    for speller, sentences in texts:
        count = settings.errors_put_in * sum(map(len, sentences)) // max(tokens, 1)
        spoilt = SlipMaker(grammar, speller).spoil(sentences, count, random)
        finder = FaultFinder(loaded, Parser(grammar, speller), speller.dictionary)
        examples += _examples(finder, [*(Spoilt(each, each) for each in sentences), *spoilt])
        put_in += len(spoilt)
    found, in_right_text = sum(each.is_right for each in examples), sum(not each.is_right for each in examples)
    if min(found, in_right_text) < _LEAST_EXAMPLES:
        raise EigenwordError("[grammar]: there is too little text to calibrate on; raise tokens, or drop errors_put_in")
    return examples, math.log(settings.slip_rate * tokens / put_in)


def _held_out_texts(
    job: Job, settings: GrammarSettings, loaded: LoadedPack, random: np.random.Generator
) -> Iterator[tuple[Speller, list[Sentence]]]:
    """Sentences that the judges never saw. Each fold of the treebank gets a dictionary that never saw it either."""
    stream = job.corpus.stream
    weights = usable_sentences(job, settings.genres) * held_back(job.corpus)
    if settings.tokens and weights.any():
        drawn = np.unique(draw_sentences(stream, weights, settings.tokens, random))
        edges = stream.boundaries.tolist()
        yield speller_of(loaded), [tuple(stream.written(edges[each] + 1, edges[each + 1])) for each in drawn]
    spelling = read_settings(SpellingSettings, {k: v for k, v in job.recipe["spelling"].items() if k != "needs"})
    if treebank := treebank_of(job, spelling):
        usage = Usage.of(job.corpus)
        for fold_number in range(_FOLDS):
            rest, held = split_off(treebank, _FOLDS, fold_number)
            speller = Speller(Dictionary(compile_dictionary(job, spelling, usage, rest)), job.language)
            cut = (job.language.token.findall(each.text, *span) for each in held for span in sentence_spans(each.text))
            yield speller, list(map(tuple, cut))


def _examples(finder: FaultFinder, sample: Sequence[Spoilt]) -> Iterator[Example]:
    """Of a spoilt sentence, only the mending of its slip: its other faults are those of the sentence as it was."""
    for first in tqdm(range(0, len(sample), _SENTENCES_AT_ONCE), "parsing", disable=None):
        some = sample[first : first + _SENTENCES_AT_ONCE]
        for (tokens, original), (analysis, faults) in zip(
            some, finder.find([each.tokens for each in some]), strict=True
        ):
            for fault in faults:
                for mending, features in zip(*fault, strict=True):
                    is_right = _mended(tokens, analysis.units, mending) == [*map(fold, original)]
                    if mending.gain > 0 and can_be_calibrated(mending) and (is_right or tokens == original):
                        yield Example(features, is_right)


def _mended(tokens: Sentence, units: Sequence[Unit], mending: Mending) -> list[str]:
    words = [fold(token) for token in tokens]
    for fix in reversed(mending.fixes):
        words[units[fix.start].end - 1 : units[fix.end - 1].end] = fix.meant.split(" ")
    return words
