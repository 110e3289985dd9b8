import pytest

from eigenword.errors import EigenwordError
from eigenword.markup import MAX_CHARACTERS, MAX_NESTING, ParsedDocument, parse


def test_too_large_a_document_is_refused():
    with pytest.raises(EigenwordError, match="too large"):
        parse("a" * (MAX_CHARACTERS + 1), "text")


@pytest.mark.parametrize(("syntax", "opener"), [("markdown", ">"), ("latex", "\\a{"), ("typst", "[")])
def test_too_deep_a_document_is_refused(syntax, opener):
    with pytest.raises(EigenwordError, match="nested too deeply"):
        parse(opener * (MAX_NESTING + 1), syntax)


def test_a_refused_edit_changes_nothing():
    document = ParsedDocument("one\n\ntwo", "markdown")
    with pytest.raises(EigenwordError):
        document.edit(5, 5, ">" * (MAX_NESTING + 1))
    document.edit(0, 0, "n")
    assert document.passages == parse("none\n\ntwo", "markdown")


@pytest.mark.parametrize(
    ("syntax", "opener", "closer", "depth"),
    [
        ("markdown", "[", "", 200_000),
        ("markdown", "> ", "", 50_000),
        ("latex", "\\emph{", "}", 30_000),
        ("html", "<div>", "</div>", 100_000),
        ("typst", "#emph[", "]", 30_000),
    ],
)
def test_prose_is_found_at_any_depth_within_the_limit(syntax, opener, closer, depth):
    [passage] = parse(opener * depth + "deep down" + closer * depth, syntax)
    assert passage.text == "deep down"
