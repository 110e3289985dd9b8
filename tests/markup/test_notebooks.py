import json
import random

import pytest

from eigenword.errors import EigenwordError
from eigenword.markup import Notebook, ParsedDocument, parse, place_fixes
from markup.examples import MARKDOWN, prose


def cell(kind, source, **more):
    return {"cell_type": kind, **more, "source": source.splitlines(keepends=True)}


def notebook(*cells, language=None, **options):
    metadata = {"kernelspec": {"language": language}} if language else {}
    return json.dumps({"cells": cells, "metadata": metadata}, **{"indent": 1} | options)


def test_only_markdown_and_comments_are_read():
    source = notebook(
        cell("markdown", "# Head\none\ntwo", attachments={"source": "no"}),
        cell("code", '%time f("no")  # three', outputs=[{"cell_type": "markdown", "source": "no", "text": ["# no"]}]),
        cell("raw", "no"),
        cell("code", "%%writefile a\n# no"),
        cell("code", "%%sql\n-- four"),
    )
    assert prose(parse(source, "notebook")) == "Head|one two|three|four"


@pytest.mark.parametrize(("language", "expected"), [("C++17", "one"), ("R", "two"), ("unheard-of", "")])
def test_code_is_in_the_language_of_the_kernel(language, expected):
    assert prose(parse(notebook(cell("code", "// one\n# two"), language=language), "notebook")) == expected


def test_the_older_format_is_read():
    cells = [{"cell_type": "heading", "source": "One"}, {"cell_type": "code", "input": ["# two"]}]
    assert prose(parse(json.dumps({"worksheets": [{"cells": cells}]}), "notebook")) == "One|two"


def test_checking_stays_off_from_cell_to_cell():
    cells = ("markdown", "one\n<!-- eigenword: off -->"), ("markdown", "no"), ("code", "# eigenword: on\n# two")
    assert prose(parse(notebook(*(cell(*each) for each in cells)), "notebook")) == "one|two"


def test_a_position_is_found_in_its_cell():
    source = "\ufeff" + notebook(cell("code", ""), cell("markdown", 'One\n😀 "é" form it'))
    position = Notebook(source).locate(source.index("form"))
    assert position[:3] == (2, 2, 7)
    assert position.text[position.offset :] == "form it"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [("form", "from", "Café came from the\nthe end"), ("the the", "the", "Café came form the end")],
)
def test_a_fix_leaves_valid_json(old, new, expected):
    source = notebook(cell("markdown", "Café came form the\nthe end"))
    [passage] = parse(source, "notebook")
    span = passage.text.index(old), passage.text.index(old) + len(old)
    fixes = place_fixes(source, passage, *span, [new])
    fixed = source[: fixes.start] + fixes.replacements[0] + source[fixes.end :]
    assert "".join(json.loads(fixed)["cells"][0]["source"]) == expected
    assert "Caf\\u00e9" in fixed


@pytest.mark.parametrize("source", ['{"cells": [', "[]", '{"cells": 1}', "[" * 100_000, '{"cells": []} x'])
def test_what_is_no_notebook_is_refused(source):
    with pytest.raises(EigenwordError, match="not a valid notebook"):
        parse(source, "notebook")


@pytest.mark.parametrize(
    "source",
    ["", '{"cells": [1, {}, {"source": 2}, {"source": [3]}], "metadata": 4}', '{"worksheets": [1, {"cells": 2}]}'],
)
def test_odd_cells_hold_no_prose(source):
    assert parse(source, "notebook") == []


def test_cells_read_as_their_sources_do_and_lead_back_to_the_file():
    chance = random.Random(1)
    for _ in range(60):
        texts = [chance.choice(["", "é😀\t\\ ", "a\r\n"]) + text for text, _ in chance.choices(MARKDOWN, k=3)]
        options = {"ensure_ascii": chance.random() < 0.5, "indent": chance.choice([None, 1])}
        source = notebook(*(cell("markdown", text) for text in texts), **options)
        document = ParsedDocument(source, "notebook")
        alone = [passage for text in texts for passage in parse(text, "markdown")]
        assert [(p.text, p.clipped, p.code) for p in document.passages] == [(p.text, p.clipped, p.code) for p in alone]
        for passage in document.passages:
            for index, character in enumerate(passage.text):
                if character.isascii() and character.isalpha():
                    assert source[slice(*passage.source_span(index, index + 1))] == character
        at = source.index('"source"')
        document.edit(at, at, '"id": "a", ')
        assert document.passages == parse(document.source, "notebook")
