import random
import subprocess
import sys

import pytest

from eigenword import EigenwordError
from eigenword.training.data.treebank import read_treebanks
from marked import check

WORDS = {"DET": "ka ko", "NOUN": "mira tolu senna rapo dulu", "VERB": "mura veli sato", "ADV": "nuk pim zor"}
RECIPE = """
language = "xx"
[cohorts]
words = 200
[ngram]
smoothing = "kneser-ney"
[tags]
treebanks = ["treebank.conllu"]
"""


def sentences(count, seed):
    chooser = random.Random(seed)
    for _ in range(count):
        tags = "DET NOUN VERB DET NOUN ADV".split() * chooser.randint(1, 2)
        yield [(chooser.choice(WORDS[tag].split()), tag) for tag in tags] + [(".", "PUNCT")]


def conllu(*rows):
    return "".join(f"{number}\t{word}\t_\t{tag}\t_\t_\t_\t_\t_\t_\n" for number, word, tag in rows) + "\n"


def test_both_judges_learn_a_language_from_a_recipe(tmp_path):
    (tmp_path / "text.txt").write_text("".join(" ".join(word for word, _ in s) + "\n" for s in sentences(8000, 0)))
    treebank = (conllu(*((n, *token) for n, token in enumerate(s, 1))) for s in sentences(100, 1))
    (tmp_path / "treebank.conllu").write_text("".join(treebank))
    (tmp_path / "recipe.toml").write_text(RECIPE)
    (tmp_path / "sets.txt").write_text("mira mura\n")
    command = "train text.txt --recipe recipe.toml --sets sets.txt --out pack".split()
    subprocess.run([sys.executable, "-m", "eigenword", *command], cwd=tmp_path, check=True, timeout=300)
    for judge in "ngram", "tags":
        check("ka tolu [mira>mura] ko mira nuk.", language="xx", packs=[tmp_path / "pack"], judge=judge)


def test_a_contraction_is_one_token_with_its_words_tags(tmp_path):
    rows = ("1-2", "it's", "_"), (1, "it", "PRON"), (2, "'s", "AUX"), ("2.1", "gap", "X"), (3, "hot", "ADJ")
    (tmp_path / "one.conllu").write_text("# text = it's hot\n" + conllu(*rows))
    assert read_treebanks([tmp_path / "one.conllu"]) == [[("it's", "PRON+AUX", True), ("hot", "ADJ", False)]]


def test_a_file_that_is_no_treebank_is_named(tmp_path):
    (tmp_path / "notes.conllu").write_text("Just some notes.\n")
    with pytest.raises(EigenwordError, match=r"notes\.conllu:1: not CoNLL-U"):
        read_treebanks([tmp_path / "notes.conllu"])
