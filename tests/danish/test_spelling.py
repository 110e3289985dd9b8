import json
import shutil
import subprocess
import sys

import pytest

import eigenword
from danish.danish_cases import findings, marked
from eigenword.detectors.spelling.hunspell import Hunspell
from eigenword.detectors.spelling.likeness import distance, edits
from frozen import FROZEN, ship

AFFIXES = """\
SET UTF-8
FLAG num
NEEDAFFIX 8
FORBIDDENWORD 9
PFX 1 Y 1
PFX 1 0 u .
SFX 2 Y 2
SFX 2 0 en/3 [^e]
SFX 2 e er/3 e
SFX 3 Y 1
SFX 3 0 s .
"""
STEMS = "4\nzorp/1,2\nkvumle/2 po:noun\nblif/2,8\nzorpens/9\n"


@pytest.fixture
def hunspell_folder(tmp_path):
    (tmp_path / "da_DK.aff").write_text(AFFIXES)
    (tmp_path / "da_DK.dic").write_text(STEMS)
    return tmp_path


def english(text):
    return [(found.text, found.replacements[0]) for found in eigenword.check(text, kinds=["spelling"])]


def test_an_unknown_word_is_reported_each_time_unless_the_document_names_it_in_code():
    text = "Vi har købt en zorpkvam til køkkenet. Vores zorpkvam er god."
    assert [found.text for found in findings(text)] == ["zorpkvam"] * 2
    assert eigenword.check(f"{text} Kør `zorpkvam` nu.", language="da", syntax="markdown") == []


def test_a_recurring_word_that_a_close_word_explains_is_still_reported():
    text = "Det er desvære for sent. Vi kan desvære ikke komme. Han er desvære syg."
    assert [found.replacements[0] for found in findings(text)] == ["desværre"] * 3


@pytest.mark.parametrize(
    "word", ["kajakklubben", "regeringskajakken", "børnekajakken", "NATO-kajakken", "e-kajakken", "dvd'en"]
)
def test_compounds_with_their_links_hyphens_and_acronyms_pass(word):
    assert findings(f"Vi talte længe om {word} i går.") == []


def test_a_word_of_an_idiom_passes_only_there():
    assert findings("Det er terra incognita for os alle.") == []
    assert [found.text for found in findings("Det er et incognita for os alle.")] == ["incognita"]


def test_context_ranks_the_suggestions():
    assert marked("Det vil jeg gerne sigw til dig.") == "Det vil jeg gerne [sigw>sige] til dig."
    assert marked("Han glæder sigw til ferien.") == "Han glæder [sigw>sig] til ferien."


def test_hunspell_affixes(hunspell_folder):
    dictionary = Hunspell(hunspell_folder / "da_DK.aff")
    right, wrong = "zorp zorpen uzorp uzorpen kvumler kvumlers blifen", "zorps kvumleen ukvumle blif zorpens zor"
    assert [word for word in f"{right} {wrong}".split() if word in dictionary] == right.split()


def test_installed_and_personal_dictionaries_are_used(hunspell_folder, monkeypatch):
    (hunspell_folder / ".hunspell_da_DK").write_text("snarfle\n")
    monkeypatch.setenv("DICPATH", str(hunspell_folder))
    monkeypatch.setenv("HOME", str(hunspell_folder))
    found = eigenword.Checker(language="da").check("Vi så zorpen og en snarfle, men vi så ikke en kvumlle i går.")
    assert [(each.text, each.replacements[0]) for each in found] == [("kvumlle", "kvumle")]


def test_a_broken_hunspell_dictionary_is_passed_over(hunspell_folder, monkeypatch):
    (hunspell_folder / "da_DK.aff").write_bytes(b"SET no-such-encoding\n\xff")
    monkeypatch.setenv("DICPATH", str(hunspell_folder))
    assert [found.text for found in eigenword.Checker(language="da").check("Vi så zorpen i går.")] == ["zorpen"]


@pytest.fixture
def opt_in(tmp_path):
    """A pack with a dictionary that is not used by default, and with no grammar."""
    pack = shutil.copytree(FROZEN / "grammars/da", tmp_path / "grammars/da")
    manifest = json.loads((pack / "manifest.json").read_bytes())
    manifest["parts"]["spelling"]["settings"]["default"] = False
    del manifest["parts"]["grammar"]
    (pack / "manifest.json").write_text(json.dumps(manifest))
    return tmp_path


def test_the_pack_says_whether_spelling_is_opt_in(opt_in, monkeypatch):
    def flagged(folder, **options):
        ship(monkeypatch, folder)
        return [found.text for found in eigenword.Checker(language="da").check("Vi så gule bilerr.", **options)]

    assert flagged(FROZEN) == flagged(opt_in, kinds=["spelling"]) == ["bilerr"]
    assert flagged(opt_in) == []


def test_english_misspellings_are_mended():
    text = "We did not recieve teh seperate parcel."
    assert english(text) == [("recieve", "receive"), ("teh", "the"), ("seperate", "separate")]


def test_english_accepts_american_and_british_forms():
    assert english("The colour and color of the centre and center were analysed, analyzed, labelled and labeled.") == []


def test_nothing_of_this_is_loaded_unless_it_is_used(opt_in):
    program = "import pathlib, sys, eigenword.folders; eigenword.folders.PACKAGE = pathlib.Path.cwd()"
    program += "; eigenword.check('Vi ser en bil.', language='da'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", program], cwd=opt_in, text=True).split()
    assert "eigenword.checker" in modules
    assert not [
        name for name in modules if name.startswith(("eigenword.detectors.spelling", "eigenword.detectors.parsing"))
    ]


def test_edits_are_the_strings_at_distance_one():
    assert {distance("huse", other) for other in edits("huse", "ehsux")} == {1}
    assert distance("intresant", "interessant") == 2
