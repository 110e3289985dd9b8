"""The part `spelling`: a dictionary with how often each form is used, its compounds' first parts, and its idioms."""

from collections.abc import Sequence

import numpy as np

from eigenword.detectors.spelling.dictionary import VERSION, Dictionary, deflate_strings, dictionary_arrays
from eigenword.detectors.spelling.likeness import Sounds
from eigenword.errors import EigenwordError
from eigenword.pack import Part
from eigenword.text.morphology import Inflected, Morphology
from eigenword.training.data.conllu import ConlluSentence, read_conllu
from eigenword.training.data.folds import split_off
from eigenword.training.job import Job
from eigenword.training.parts.spelling.induction import Induction
from eigenword.training.parts.spelling.settings import SpellingSettings
from eigenword.training.parts.spelling.sources import (
    TagCounts,
    read_idioms,
    read_lexicon,
    read_tables,
    read_tagged_words,
)
from eigenword.training.parts.spelling.usage import Usage, close_pairs, common_names, plain_words, usual_modifiers

_STORED_SETTINGS = (
    "default",
    "alphabet",
    "links",
    "prefixes",
    "suffixes",
    "heads",
    "firsts",
    "clitics",
    "sounds",
    "hunspell",
)
_ROUNDS = 12
_TREEBANK_TRUST = 3.0
"""After so many sightings in the treebank, its division of a word among its tags weighs as much as the estimate.

Set by hand.
"""


def train(job: Job, settings: SpellingSettings) -> Part:
    return compile_dictionary(job, settings, Usage.of(job.corpus), treebank_of(job, settings))


def treebank_of(job: Job, settings: SpellingSettings) -> list[ConlluSentence]:
    """The sentences that may be learnt from. Those that are held out are kept for measuring."""
    files = (job.data / name for name in settings.treebanks if settings.tables)
    return split_off([sentence for file in files for sentence in read_conllu(file)], settings.held_out_one_in)[0]


def compile_dictionary(job: Job, settings: SpellingSettings, usage: Usage, treebank: Sequence[ConlluSentence]) -> Part:
    idioms, run_ons = read_idioms(job.home / settings.idioms) if settings.idioms else ([], [])
    idioms, run_ons = ([*listed, *settings.run_ons] for listed in (idioms, run_ons))
    banned = {idiom.replace(" ", "") for idiom in run_ons}
    sounds = Sounds(settings.sounds)
    listed, inferred, tagged = _tagged_entries(job, settings, usage, treebank)
    entries = listed + inferred
    known = {word for forms in entries for word, _ in forms}
    entries += plain_words(job, settings, usage, known, sounds)
    entries += common_names(usage, settings.least_name_count, {word for forms in entries for word, _ in forms})
    entries = [forms for forms in entries if forms[0][0] not in banned]
    if not entries:
        raise EigenwordError("[spelling]: the corpus is too small to make a dictionary from")
    arrays = dictionary_arrays(entries, _uses(entries, usage, tagged), {*map(tuple, inferred)})
    dictionary = Dictionary(Part(VERSION, arrays))
    arrays |= {
        "sounds": deflate_strings(sounds.of("\n".join(dictionary.stems)).split("\n")),
        "modifiers": deflate_strings(sorted(usual_modifiers(entries, settings))),
        "idioms": deflate_strings(idioms),
        "pairs": deflate_strings(close_pairs(job.corpus, dictionary, settings.pairs, run_ons)),
    }
    return Part(VERSION, arrays, {name: getattr(settings, name) for name in _STORED_SETTINGS})


def _tagged_entries(
    job: Job, settings: SpellingSettings, usage: Usage, treebank: Sequence[ConlluSentence]
) -> tuple[list[Inflected], list[Inflected], TagCounts]:
    """The words of the tables and the lexicon, and those that can be inferred from the treebank and the corpus."""
    if settings.tables is None or settings.lexicon is None:
        return [], [], TagCounts()
    if not isinstance(language := job.language, Morphology):
        raise EigenwordError("[spelling]: tables of words need a language whose module knows its morphology")
    listed, patterns = read_tables(job.home / settings.tables)
    entries = listed + read_lexicon(job.data / settings.lexicon, settings.lexicon_lines, language, listed)
    tagged = read_tagged_words(treebank, language)
    entries = [language.derived_forms(forms, usage.lower) for forms in entries]
    induction = Induction(entries, usage, tagged, usual_modifiers(entries, settings), settings)
    return entries, induction.inflected(patterns, language) + induction.leftovers(), tagged


def _uses(entries: Sequence[Inflected], usage: Usage, tagged: TagCounts) -> list[list[float]]:
    """Divides each word's count among its readings, by expectation-maximisation (EM).

    A reading is as likely as its entry is common and its tag is usual, so the forms that only one entry has
    settle those that several share.
    """
    words: dict[str, int] = {}
    tags: dict[str, int] = {}
    rows = [
        (words.setdefault(word, len(words)), tags.setdefault(tag, len(tags)), entry, tagged.sightings(word, tag))
        for entry, forms in enumerate(entries)
        for word, tag in forms
    ]
    word, tag, entry, sightings = np.array(rows).T
    word, tag, entry = (column.astype(np.int64) for column in (word, tag, entry))
    is_name = np.array([name.startswith("Name") for name in tags])[tag]
    counts = np.array([(usage.lower.get(each, 0), usage.capitalised.get(each, 0)) for each in words])
    # Names share only the uses that are capitalised in mid-sentence, so they are a word apart.
    counts, word = counts.ravel()[2 * word + is_name], 2 * word + is_name
    seen = np.bincount(word, sightings)[word]
    odds = np.ones(len(rows))
    for _ in range(_ROUNDS):
        share = odds / np.bincount(word, odds)[word]
        uses = counts * (sightings + _TREEBANK_TRUST * share) / (seen + _TREEBANK_TRUST)
        of_entry = np.bincount(entry, uses) + 0.1
        of_tag = (np.bincount(tag, uses) + 1) / np.bincount(tag, of_entry[entry])
        odds = of_entry[entry] * of_tag[tag]
    return [part.tolist() for part in np.split(uses, np.cumsum([len(forms) for forms in entries])[:-1])]
