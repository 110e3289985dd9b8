"""Which spans of a file are prose: one module for each format."""

import re

from eigenword.markup.passage import Passage


def parse(source: str, syntax: str) -> list[Passage]:
    return [
        Passage(m.start(), re.sub(r"\s", " ", m[0]), (0,), (0,), (len(m[0]),))
        for m in re.finditer(r"\S.*(?:\n.*\S.*)*", source)
    ]
