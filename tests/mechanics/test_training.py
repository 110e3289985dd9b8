"""The part `mechanics`, trained on a made-up corpus and a made-up collection."""

import hashlib
import io
import random
import tarfile

import pytest

import eigenword
from eigenword.cli import main
from eigenword.training.data.collection import LabelledCollection, minimal_edit

RECIPE = """
language = "zz"
[differential]
[mechanics]
verdicts = "collection/verdicts.tsv"
unedited = ["chat*"]
"""
FRAMES = [
    "We sailed to Zanzor with the {}.",
    "The {} is kept on CodeHub for now.",
    "They live in Bath with the {}.",
    "We took a bath after the {}.",
    "They had a bath before the {}.",
    "The {} came form the Red Coast last year.",
    "The red {} is from the coast of it.",
]
NOUNS = "boat cat dog hat key map net pen".split()
JUDGED = {"zanzor": "Zanzor", "Codehub": "CodeHub", "bath": "Bath", "red coast": "Red Coast", " ,": ","}
TEXT = "We sailed to zanzor , and live in bath with the cat. The map is on Codehub and the red coast now.\n"


@pytest.fixture
def train(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    draw = random.Random(0)
    for name in "corpus", "collection", "work/cache/collection/archives":
        (tmp_path / name).mkdir(parents=True)
    for number in range(8):
        lines = (draw.choice(FRAMES).format(draw.choice(NOUNS)) for _ in range(300))
        (tmp_path / f"corpus/book{number}.txt").write_text("\n".join(lines))
        (tmp_path / f"corpus/chat{number}.txt").write_text("So we sailed to zanzor with the cat.\n" * 300)
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w") as tar:
        member = tarfile.TarInfo("notes/notes.txt")
        member.size = len(TEXT)
        tar.addfile(member, io.BytesIO(TEXT.encode()))
    digest = hashlib.sha256(archive.getvalue()).hexdigest()
    source = f'part="fit", genre="essay", registry="npm", package="notes", version="1", sha256="{digest}"'
    (tmp_path / "work/cache/collection/archives" / digest).write_bytes(archive.getvalue())
    for name, text in {
        "collection/sources.toml": f'format = 1\nsources.notes = {{{source}, files=["*"], characters=999}}',
        "collection/verdicts.tsv": "# eigenword verdicts, format 1\nsource\tversion\tfile\tstart\tend\told\tnew\tlabel",
        "recipe.toml": RECIPE,
        "sets.txt": "form from\n",
    }.items():
        (tmp_path / name).write_text(text)

    def train(label):
        collection = LabelledCollection(tmp_path / "collection", tmp_path / "work/cache/collection")
        (document,) = collection.documents("fit")
        edits = (minimal_edit(TEXT, at := TEXT.index(old), at + len(old), new) for old, new in JUDGED.items())
        collection.record({document.key(edit): label for edit in edits if label})
        return main("train corpus --sets sets.txt --recipe recipe.toml --work work --out pack".split())

    return train


def fixes(text):
    findings = eigenword.check(text, language="zz", packs=["pack"], kinds=["capital", "punctuation"], threshold=0.5)
    return {finding.text: finding.replacements[0] for finding in findings}


def test_names_come_from_the_edited_sources_and_likelihoods_from_the_verdicts(train):
    assert train("right") == 0
    assert fixes(TEXT) == JUDGED
    assert fixes("We took a bath after the red boat came to the coast.") == {}
    assert train("taste") == 0
    assert fixes(TEXT) == {}


def test_a_collection_without_such_verdicts_is_an_error(train, capsys):
    assert train(None) == 2
    assert "verdicts.tsv: [mechanics] needs verdicts" in capsys.readouterr().err
