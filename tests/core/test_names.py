"""Names that a newcomer relies on."""

import ast
import re
from collections import defaultdict
from dataclasses import fields
from pathlib import Path

from eigenword.training.trainers import TRAINERS

ROOT = Path(__file__).parents[2]


def test_no_class_name_has_two_meanings():
    homes = defaultdict(list)
    for file in (ROOT / "server").rglob("*.py"):
        for node in ast.parse(file.read_text("utf-8")).body:
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(file.relative_to(ROOT).as_posix())
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}


def test_the_recipe_reference_has_every_key_of_every_table():
    sections = (ROOT / "docs/recipes.md").read_text("utf-8").split("\n## ")
    for part, trainer in TRAINERS.items():
        text = "".join(section for section in sections if f"`[{part}]`" in section.partition("\n")[0])
        documented = {key for cell in re.findall(r"^\| (`.*?) \|", text, re.M) for key in re.findall(r"`(\w+)`", cell)}
        assert {field.name for field in fields(trainer.settings)} <= documented, part
