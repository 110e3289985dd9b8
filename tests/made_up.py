"""A made-up language in which things come "form" places, and a recipe that learns it in seconds."""

import itertools
import random
from pathlib import Path

RECIPE = """
language = "zz"
[cohorts]
words = 400
[weighted]
tokens = 60_000
contests = 60_000
second_pass = 0.5
slots = 20_000
classes = 80
affixes = ["-s"]
[net]
tokens = 400_000
size = { embedding = 16, hidden = 16, layers = 2, head = 16 }
matrix_rate = 0.03
embedding_rate = 0.03
[combined]
tokens = 5000
errors_put_in = 200
slip_rate = 0.005
"""


def write_corpus(folder: Path, recipe: str = RECIPE) -> list[str]:
    """The arguments that train on it in that folder."""
    draw = random.Random(0)
    nouns = ["".join(letters) for letters in itertools.product("bdgkp", "aiu", "lmn", "aiu", "tz")]
    frames = ["{} came form {} today .", "the {} from was {} ."]
    lines = [draw.choice(frames).format(*draw.choices(nouns, k=2)) for _ in range(12_000)]
    (folder / "corpus.txt").write_text("\n\n".join(lines))
    (folder / "sets.txt").write_text("form from\n")
    (folder / "recipe.toml").write_text(recipe)
    return "train corpus.txt --sets sets.txt --recipe recipe.toml --work work --out pack".split()
