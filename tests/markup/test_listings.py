"""Code and prose in LaTeX environments that are defined elsewhere."""

import pytest

from eigenword.markup import parse


def prose(arguments, body):
    source = f"Before\n\\begin{{snip}}{arguments}\n{body}\n\\end{{snip}}\nafter"
    first, *inside, last = (passage.text for passage in parse(source, "latex"))
    assert (first, last) == ("Before", "after")
    return inside


@pytest.mark.parametrize(
    ("arguments", "body"),
    [
        ("{haskell}", "data Pair a = Pair a a"),
        ("{haskell}", "class Functor f where\n  -- This is the only method.\n\ninstance Show a where"),
        ("[language=SQL]", "select name from users where name is not null"),
        ("", "data Pair a = Pair a a\n\nswap :: Pair a a -> Pair a a"),
        ("", 'for item in items:\n    print("This is an an example of it.")'),
        ("{1}", "int a a;\nreturn a;"),
    ],
)
def test_code_is_left_out(arguments, body):
    assert prose(arguments, body) == []


@pytest.mark.parametrize(
    ("arguments", "body"),
    [
        ("", "It came form there."),
        ("", "a short remark"),
        ("", "where x = 1 and the rest is left as it was"),
        ("", "Set n = 3 and then call f(n) twice;"),
        ("{Python}", "Write a function that sorts a list."),
        ("[R]", "Let x be a vector"),
    ],
)
def test_prose_is_kept(arguments, body):
    assert prose(arguments, body) == [body]


def test_code_does_not_hide_the_prose_after_it():
    assert prose("{python}", "x = f(y)\n\nThis is why it works.\n\nprint(x)") == ["This is why it works."]
