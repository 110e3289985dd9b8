"""Compiling a dictionary, from sources small enough to stand here."""

import subprocess
import sys

from eigenword.detectors.spelling.dictionary import VERSION, Dictionary
from eigenword.pack import Pack

RECIPE = """\
language = "da"
sets = "sets.txt"
[differential]
[spelling]
needs = []
tables = "words.txt"
lexicon = "lexicon.tsv"
lexicon_lines = 2
treebanks = []
alphabet = "abcdefghijklmnopqrstuvwxyzæøå"
least_count = 2
least_sources = 1
least_name_count = 5
pairs = 10
heads = ["N", "Adj"]
sounds = []
"""
FILES = {
    "recipe.toml": RECIPE,
    "sets.txt": "en et\n",
    "words.txt": "= N neu: sg indef | pl indef\nbarn børn\n= Adj pos: utr sg indef | neu sg indef | pl\n~ ~t! ~e!\n",
    "lexicon.tsv": "bil\tbil\tsub\tube:sin:utr:nom\nbiler\tbil\tsub\tube:plu:utr:nom\nko\tko\tsub\tube:sin:utr:nom\n",
    "corpus.txt": "Vi så en gul bil og et gult barn. Vi så gule biler.\n" * 20,
}


def train(folder, changed):
    for name, text in (FILES | changed).items():
        (folder / name).write_text(text, encoding="utf-8")
    command = [sys.executable, "-m", "eigenword", "train", "corpus.txt", "--recipe", "recipe.toml", "--out", "pack"]
    return subprocess.run([*command, "--work", "work"], cwd=folder, capture_output=True, text=True, check=False)


def test_the_dictionary_comes_from_the_tables_the_allowed_lines_and_the_corpus(tmp_path):
    done = train(tmp_path, {})
    assert done.returncode == 0, done.stderr
    dictionary = Dictionary(Pack(tmp_path / "pack").part("spelling", VERSION))
    found = {
        word: [(dictionary.lemma(form.entry), form.tag) for form in dictionary.readings(word)]
        for word in ("biler", "børns", "gult", "så", "ko")
    }
    assert found == {
        "biler": [("bil", "N indef nom pl utr")],
        "børns": [("barn", "N gen indef neu pl")],
        "gult": [("gul", "Adj indef neu pos sg")],
        "så": [("så", "Unknown")],
        "ko": [],
    }


def test_a_short_row_is_reported_with_its_line(tmp_path):
    done = train(tmp_path, {"words.txt": "= N: sg | pl\n\nbarn\n"})
    assert done.returncode == 2
    assert "words.txt:3: the row has 1 forms" in done.stderr
