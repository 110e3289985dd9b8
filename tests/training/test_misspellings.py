"""Training the part `misspellings` on a small corpus."""

import json

import pytest

import eigenword
from eigenword import EigenwordError
from eigenword.detectors.spelling.channel.letters import Alphabet
from eigenword.training.parts.misspellings.sightings import read_list
from training.own_text import sentences, trained

pytest.importorskip("torch")

RECIPE = """
[cohorts]
words = 80
[net]
tokens = 4000
matrix_rate = 0.01
embedding_rate = 0.01
size = { embedding = 8, hidden = 8, layers = 1, head = 8 }
[spelling]
alphabet = "abcdefghijklmnopqrstuvwxyz"
sounds = []
least_name_count = 9
pairs = 1
heads = []
[misspellings]
errors = "errors.jsonl"
listed = "listed.txt"
"""


def swapped(word, at):
    return word[:at] + word[at + 1] + word[at] + word[at + 2 :]


def test_a_pack_learns_its_writers_slips_and_leaves_terms_alone(tmp_path):
    rows = []
    for number, text in enumerate(sentences(200, seed=1)):
        word = max(text.rstrip(".").split()[1:], key=len)
        start, typed = text.index(word), swapped(word, number % 2 + 2)
        edit = {"start": start, "end": start + len(word), "fix": [word]}
        rows.append({"text": text.replace(word, typed, 1), "edits": [edit], "repo": f"project{number % 9}"})
    (tmp_path / "errors.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows))
    terms = [f"We restarted the {word}{letter}z after lunch." for word in ("serve", "flor") for letter in "bcdfghjklm"]
    for seed in range(4):
        (tmp_path / f"{seed}.txt").write_text("\n\n".join(sentences(seed=seed) + terms[seed::4]))
    (tmp_path / "recipe.toml").write_text(f'language = "xx"\n{RECIPE}')
    (tmp_path / "listed.txt").write_text("florpen > florp\n")
    trained(
        *tmp_path.glob("?.txt"), "--recipe", tmp_path / "recipe.toml", "--data", tmp_path, "--out", tmp_path / "pack"
    )

    text = "We restarted the serevr after lunch. Each florpen holds 9 records. Our florp needs a new kubelet."
    found = eigenword.check(text, language="xx", packs=[tmp_path / "pack"])
    assert [(each.text, each.replacements[0]) for each in found if each.kind == "spelling"] == [
        ("serevr", "server"),
        ("florpen", "florp"),
    ]


def test_a_bad_line_of_the_list_is_named(tmp_path):
    (file := tmp_path / "listed.txt").write_text("ab ba  # right\naa > a b | b\nbb >\n")
    with pytest.raises(EigenwordError, match=r"listed\.txt:3: "):
        read_list(file, Alphabet("ab"))
