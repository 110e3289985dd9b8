"""A mistake in a recipe is named in one line, before any training."""

import tomllib

import pytest

from eigenword import EigenwordError
from eigenword.training.recipe import Recipe
from training.own_text import train, write_corpus

NET = "[cohorts]\nwords = 9\n[net]\nmatrix_rate = 0.1\nembedding_rate = 1\n"
SIZE = "size = { embedding = 4, hidden = 4, layers = 1, head = 4 }\n"
SPELLING = '[spelling]\nalphabet = "ab"\nleast_name_count = 1\npairs = 1\nheads = []\n'


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[diferential]", "[diferential] is not a part that can be trained; did you mean 'differential'?"),
        ("[job]", "[job] is not a part that can be trained; there are cohorts, differential"),
        ('langauge = "da"\n[differential]', "did you mean 'language'?"),
        ("proposed = 3\n[differential]", "proposed belongs in a table, such as [differential]"),
        ("[[differential]]", "must be a table"),
        ("version = 2\n[differential]", "upgrade eigenword"),
        ("", "names no part"),
        ("[differential]\neigenword = [1]", "[differential] has no setting 'eigenword'; did you mean 'eigenwords'?"),
        ("[differential]\ndiameters = [11, 3]", "each of diameters must be from 1 to 10, not 11"),
        ("[differential]\ndiameters = [3]", "one number for each size"),
        ('[differential]\ntest = "t"', "test must be one of g2, fisher, derivative, not 't'"),
        ("[differential]\nsignificance = 95", "significance must be from 0.5"),
        ('[differential]\nneeds = ["cohort"]', "needs must be a list of parts"),
        ("[cohorts]", "[cohorts] needs the setting 'words'"),
        ('[cohorts]\nwords = "many"', "words must be a whole number, not 'many'"),
        ("[cohorts]\nwords = true", "words must be a whole number"),
        ("[cohorts]\nwords = 1.5", "words must be a whole number"),
        (NET + SIZE + "tokens = 0", "tokens must be 1 or more"),
        (NET + SIZE.replace("hidden", "hiden") + "tokens = 1", "[net] has no setting 'size.hiden'"),
        (NET + SIZE + 'tokens = 1\ngenres = { "a*" = "x" }', "genres.'a*' must be a number"),
        ('[cohorts]\nwords = 9\n[ngram.false_alarms]\n"swap splt" = 1', "did you mean 'split'?"),
        ("[combined]", "[combined] needs the table [weighted] too"),
        (SPELLING + 'sounds = [["(", ""]]', "must be a regular expression and its replacement"),
        (SPELLING + 'sounds = []\nlinks = "s"', "links must be a list"),
    ],
)
def test_a_mistake_is_named(tmp_path, text, cause):
    (file := tmp_path / "recipe.toml").write_text(text)
    with pytest.raises(EigenwordError) as raised:
        Recipe.read(file)
    assert str(raised.value).startswith(f"{file}: ") and cause in str(raised.value)


def test_notes_and_numbers_in_any_notation_are_taken():
    recipe = Recipe(tomllib.loads('description = "Ours"\nversion = 1\n' + NET + SIZE + "tokens = 6e6"))
    assert repr(recipe.settings["net"].tokens) == "6000000"


def test_a_mistake_in_the_last_table_stops_the_command_before_it_reads_the_corpus(tmp_path):
    (tmp_path / "recipe.toml").write_text("[cohorts]\nwords = 50\n[ngram]\nsmothing = 'absolute'")
    places = "--recipe", tmp_path / "recipe.toml", "--work", tmp_path / "work", "--out", tmp_path / "pack"
    done = train(*write_corpus(tmp_path), *places)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and "smothing" in done.stderr
    assert not (tmp_path / "work").exists()
