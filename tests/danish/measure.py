"""Measures the Danish checker.

Counts flags on the treebank's text, then puts one error at a time into its sentences, where the treebank's own tags
show the construction, and counts those mended by the first suggestion.
"""

import argparse
import json
import lzma
import random
import time
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from eigenword import Checker
from eigenword.detectors.spelling.dictionary import VERSION, Dictionary
from eigenword.folders import shipped_folder
from eigenword.pack import Pack
from eigenword.training.data.conllu import read_conllu
from eigenword.training.data.folds import split_off

MOST_OF_A_KIND = 150
ARTICLES = {"en": "et", "et": "en", "den": "det", "det": "den", "denne": "dette", "dette": "denne"}
MODALS = {"kan", "skal", "vil", "må", "bør", "kunne", "skulle", "ville"}


class Word(NamedTuple):
    start: int
    text: str
    lemma: str
    tags: set[str]


def with_words(sentence):
    text, words, place = sentence.text, [], 0
    for row in sentence.words:
        place = text.index(row.form, place)
        words.append(Word(place, row.form, row.lemma, {row.upos, *row.feats.split("|")}))
        place += len(row.form)
    return text, words


def slips(earlier, before, word, after, dictionary, chance):
    """The kinds of error that can be made of `word`, each with what is typed."""

    def form(category, values):
        entries = [each.entry for each in dictionary.readings(word.text) if each.tag.split()[0] == category]
        forms = (each for entry in entries for each in dictionary.forms(entry))
        return next((each.word for each in forms if set(values.split()) <= set(each.tag.split())), None)

    if "DET" in word.tags and after.tags & {"ADJ", "NOUN"}:
        yield "gender of the article", ARTICLES.get(word.text)
    if {"ADJ", "Degree=Pos"} <= word.tags and {"NOUN", "Number=Sing"} <= after.tags and before.text in ("en", "et"):
        yield "gender of the adjective", form("Adj", "pos neu" if before.text == "en" else "pos utr")
    if {"ADJ", "Degree=Pos"} <= word.tags and "NOUN" in after.tags and word.text.endswith("e"):
        if "DET" in before.tags:
            yield "number or definiteness of the adjective", form("Adj", "pos utr")
        if "Case=Gen" in before.tags:
            yield "after a genitive", form("Adj", "pos utr")
    if {"NOUN", "Definite=Ind"} <= word.tags and "Case=Gen" not in word.tags:
        wanted = "def nom " + ("pl" if "Number=Plur" in word.tags else "sg")
        if "ADJ" in before.tags and earlier.text.lower() in ("den", "det", "de"):
            yield "definiteness of the noun", form("N", wanted)
        if "Case=Gen" in before.tags:
            yield "after a genitive", form("N", wanted)
    is_copula = before.text in ("er", "var") or (earlier.text in ("er", "var") and "ADV" in before.tags)
    if {"ADJ", "Degree=Pos"} <= word.tags and is_copula and after.tags & {"PUNCT", "ADP", "PART"}:
        yield "predicative adjective", form("Adj", "pos neu" if "Gender=Com" in word.tags else "pos utr")
    if {"VERB", "VerbForm=Inf", "Voice=Act"} <= word.tags and {earlier.text, before.text} & {"at", *MODALS}:
        yield "present for infinitive", form("V", "pres act")
    if {"VERB", "Tense=Pres", "VerbForm=Fin"} <= word.tags and word.text == word.lemma + "r":
        yield "infinitive for present", word.lemma
    if "NOUN" in word.tags:
        cuts = [cut for cut in range(4, len(word.text) - 3) if dictionary.uses(word.text[cut:]) > 20]
        cuts = [cut for cut in cuts if word.text[:cut] in dictionary and word.lemma[cut:] in dictionary]
        yield "split-up", cuts and f"{word.text[: cuts[0]]} {word.text[cuts[0] :]}"
    if len(word.text) > 4:
        text, cut = word.text, chance.randrange(1, len(word.text) - 1)
        middle = chance.choice(["", text[cut] * 2, chance.choice("aeinrst")])
        typed = chance.choice(
            [text[:cut] + middle + text[cut + 1 :]] * 3 + [text[:cut] + text[cut + 1] + text[cut] + text[cut + 2 :]]
        )
        yield "typing error that makes no word", typed not in dictionary and typed


def injected(sentences):
    dictionary, chance = Dictionary(Pack(shipped_folder("da")).part("spelling", VERSION)), random.Random(0)
    cases, edge = defaultdict(list), Word(0, "", "", set())
    for text, words in sentences:
        padded = [edge, edge, *words, edge]
        for window in zip(padded, padded[1:], words, padded[3:], strict=False):
            word = window[2]
            for kind, typed in slips(*window, dictionary, chance) if word.text.islower() else ():
                if typed and typed != word.text:
                    wrong = text[: word.start] + typed + text[word.start + len(word.text) :]
                    cases[kind].append((wrong, word.start, word.start + len(typed), word.text))
    return {kind: chance.sample(found, min(len(found), MOST_OF_A_KIND)) for kind, found in sorted(cases.items())}


def count_mended(checker, kind, cases, show):
    mended = 0
    for text, start, end, meant in cases:
        right = text[:start] + meant + text[end:]
        found = [each for each in checker.check(text) if each.replacements]
        if any(text[: each.start] + each.replacements[0] + text[each.end :] == right for each in found):
            mended += 1
        elif show:
            others = [each.replacements[0] for each in found]
            print(f"  {text[max(0, start - 45) : start]}[{text[start:end]}>{meant}]{text[end : end + 25]}", *others)
    print(f"{kind}: {mended} of {len(cases)} mended, {mended / len(cases):.0%}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path, help="CoNLL-U")
    parser.add_argument("verb_errors", type=Path, help="JSON lines in .xz")
    parser.add_argument("--one-in", type=int, default=1, help="take only what a recipe's held_out_one_in holds out")
    parser.add_argument("--show", action="store_true", help="list the flags and the misses")
    parser.add_argument("--deep", action="store_true")
    arguments = parser.parse_args()
    checker, show = Checker(language="da", deep=arguments.deep), arguments.show
    sentences = list(map(with_words, split_off(read_conllu(arguments.treebank), arguments.one_in)[1]))
    clean = "\n\n".join(text for text, _ in sentences)
    words, began = len(clean.split()), time.process_time()
    findings = checker.check(clean)
    print(f"clean text: {words} words, {words / (time.process_time() - began):.0f} a CPU second")
    for kind, flags in Counter(each.kind for each in findings).items():
        print(f"  {kind}: {flags} flags, {1000 * flags / words:.2f} per 1,000 words")
    for each in findings if show else ():
        print(f"  {each.likelihood} {each.kind} {each.text}>{each.replacements[:1]} in {each.environment.text!r}")
    with lzma.open(arguments.verb_errors, "rt", encoding="utf-8") as file:
        rows = [json.loads(line) for line in file]
    verbs = [(row["text"], edit["start"], edit["end"], edit["fix"][0]) for row in rows for edit in row["edits"]]
    for kind, cases in {"marked verb errors": verbs, **injected(sentences)}.items():
        count_mended(checker, kind, cases, show)


if __name__ == "__main__":
    main()
