import subprocess

import pytest

import eigenword
from eigenword.languages import language
from eigenword.languages.codes import normalise
from marked import check
from training.own_text import COMMAND, trained, write_corpus


@pytest.mark.parametrize(
    ("code", "normal", "region"),
    [
        ("EN", "en", ""),
        ("en_gb", "en-GB", "GB"),
        ("en-uk", "en-GB", "GB"),
        ("SR_latn_rs", "sr-Latn-RS", "RS"),
        ("es-419", "es-419", "419"),
    ],
)
def test_a_code_has_one_spelling(code, normal, region):
    assert (normalise(code), language(code).region) == (normal, region)


def test_the_shipped_packs_serve_every_region():
    check("The parcel came [form>from] the north.", language="EN_us")
    check("Hun har [et>en] bil.", language="da-DK")
    assert language("en").region == ""


def test_check_takes_the_code_that_train_took(tmp_path):
    trained(*write_corpus(tmp_path), "--language", "pt_br", "--out", tmp_path / "pack")
    for code in "pt-BR", "pt":
        command = [*COMMAND, "check", "--language", code, "--pack", tmp_path / "pack", "-"]
        done = subprocess.run(command, input="You must florp the disk first.", capture_output=True, text=True)
        assert done.returncode == 1 and "flarp" in done.stdout, done.stderr
    with pytest.raises(eigenword.EigenwordError, match="'pt-PT'"):
        eigenword.Checker(language="pt-PT", packs=[tmp_path / "pack"])
