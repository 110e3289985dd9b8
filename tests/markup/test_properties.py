"""What holds for any input, tried on seeded mixtures of each format's own markup."""

import random
import re

import pytest

from eigenword.markup import SYNTAXES, ParsedDocument, parse
from markup.examples import BY_SYNTAX, CODE

ODDITIES = [*"\n\n\r\f\t\0\xa0\ufeff\ufffc😀\\\"'", "\r\n", "\n\n", "    ", "Long line. " * 20 + "So.\nAnd"]
ODDITIES += [f"\n{mark}eigenword: {word}\n" for mark in ("", "# ", "// ", "% ") for word in ("off", "on", "off-next")]


EDITED_FREELY = [syntax for syntax in SYNTAXES if syntax != "notebook"]


def fragments(syntax):
    examples = BY_SYNTAX.get(syntax) or [example for each in CODE.values() for example in each]
    sources = [source for source, _ in examples]
    lines = [line for source in sources for line in source.splitlines(keepends=True)]
    return sources + lines + re.findall(r"\w+|[^\w\s]+", " ".join(sources)) + ODDITIES * 3


def assert_sound(source, passages):
    assert [passage.start for passage in passages] == sorted({passage.start for passage in passages})
    for passage in passages:
        assert passage.text == " ".join(passage.text.split())
        spans = [passage.source_span(offset, offset + 1) for offset in range(len(passage.text))]
        assert spans == sorted(spans)
        assert all(passage.text[index] == "\ufffc" for index, _ in passage.code)
        assert all(0 <= start < end <= len(source) for start, end in spans)
        for character, (start, end) in zip(passage.text, spans, strict=True):
            if character.isalpha() and not re.search(r"[&\\=@]", source[max(0, start - 8) : end]):
                assert source[start:end] == character


@pytest.mark.parametrize("syntax", EDITED_FREELY)
def test_passages_are_ordered_and_inside_the_text(syntax):
    chance, parts = random.Random(syntax), fragments(syntax)
    for _ in range(100 if syntax in BY_SYNTAX else 20):
        source = "".join(chance.choices(parts, k=chance.randint(0, 25)))
        assert_sound(source, parse(source, syntax))


@pytest.mark.parametrize("syntax", EDITED_FREELY)
def test_an_edited_document_equals_a_fresh_one(syntax):
    chance, parts = random.Random(syntax), fragments(syntax)
    for _ in range(8 if syntax in BY_SYNTAX else 2):
        source = "\n".join(chance.choices(parts, k=chance.randint(0, 30)))
        document = ParsedDocument(source, syntax)
        for _ in range(20):
            start = chance.choice([0, len(source), *[chance.randint(0, len(source))] * 8])
            end = min(len(source), start + chance.choice([0, 0, 1, 1, 5, 40]))
            text = chance.choice(["", chance.choice(parts), chance.choice(parts)])
            source = source[:start] + text + source[end:]
            document.edit(start, end, text)
            assert (document.source, document.passages) == (source, parse(source, syntax))


def test_closing_a_fence_far_below_hides_all_between():
    source = "first\n\nsecond\n\n```\n\none\n\ntwo\n\nthree\n\n``\n\nlast"
    document = ParsedDocument(source, "markdown")
    assert len(document.passages) == 6
    document.edit(source.rindex("`"), source.rindex("`"), "`")
    assert [passage.text for passage in document.passages] == ["first", "second", "last"]


def test_an_edit_leaves_distant_blocks_unread():
    document = ParsedDocument("A paragraph of\ntwo lines.\n\n" * 50, "text")
    before = document.passages
    document.edit(700, 701, "x")
    assert sum(old is not new for old, new in zip(before, document.passages, strict=True)) <= 3


def test_a_very_long_paragraph_is_cut_where_edits_elsewhere_do_not_matter():
    source = " ".join(f"This is *sentence* number {number}." for number in range(600))
    passages = parse(source, "markdown")
    assert_sound(source, passages)
    texts = [passage.text for passage in passages]
    assert " ".join(texts) == source.replace("*", "")
    assert max(map(len, texts)) < 3000
    assert len({passage.text for passage in parse("One more. " + source, "markdown")} - set(texts)) == 1
