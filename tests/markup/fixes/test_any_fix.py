"""Every kind of correction, beside every construct of every format, leaves the rest of the document as it was.

EIGENWORD_FIX_ROUNDS=50 tries fifty times as many documents.
"""

import json
import os
import random
import re
import shutil
from collections import Counter
from itertools import pairwise

import pytest
import yaml

from eigenword.markup import parse, place_fixes
from markup.fixes.constructs import CONSTRUCTS
from markup.fixes.judges import JUDGES

ROUNDS = int(os.environ.get("EIGENWORD_FIX_ROUNDS", "1"))
DOCUMENTS, EDITS = 40, 8
WORDS = ["Alpha", "bravo", "charlie", "delta", "écho", "foxtrot", "golf"]
TOKEN = re.compile("|".join(WORDS) + "|[,\ufffc]")


def document(kind, chance):
    gaps, wrappers, frames = CONSTRUCTS[kind]
    frame, margin = chance.choice(frames)
    is_label = frame.count("§") > 1
    gaps = [" ", " ", "\n", "\n", ", ", " , ", ",", "-", *([] if is_label else chance.sample(gaps, 2) * 2)]
    gaps = [gap for gap in gaps if margin is not None or "\n" not in gap]
    parts = [part for word in WORDS for part in (chance.choice([" ", chance.choice(gaps)]), word)][1:]
    for first in () if is_label else chance.sample([0, 4, 8], chance.randint(0, 3)):
        first += chance.choice([0, 2])
        last = first + chance.choice([0, 2]) * (first % 4 == 0)
        opener, closer = chance.choice(wrappers).split("§")
        if margin is not None or "\n" not in opener:
            parts[first] = opener + parts[first]
            parts[last] += closer
            if kind == "rst" and parts[first - 1] == ",":  # after which docutils sees no markup
                parts[first - 1] = " "
    sentence = "".join(parts).replace("\n", f"\n{margin}")
    source = re.sub("≡(.)", lambda match: match[1] * len(sentence), frame).replace("§", sentence)
    if kind == "notebook":
        strings = chance.choice([source.splitlines(keepends=True), source, re.split(r"\b", source)])
        cells = [{"cell_type": "markdown", "source": strings}]
        return chance.choice(["", "\ufeff"]) + json.dumps(
            {"cells": cells}, indent=1, ensure_ascii=chance.random() < 0.5
        )
    return source.replace("\n", "\r\n") if kind != "shell" and chance.random() < 0.2 else source


def corrections(text):
    """A range of whole tokens and its new text, of each kind that a finding can have."""
    tokens = list(TOKEN.finditer(text))
    for token in tokens:
        if (word := token[0]).isalpha():
            news = [word.swapcase(), word.title(), word[1:], f"{word}'s", f"{word}s'", "a", "søn", f"{word},"]
            for new in [*news, f"{word} be", f"to {word}", f"{word[:2]} {word[2:]}", f"{word[:2]}-{word[2:]}"]:
                yield *token.span(), new
    for one, other in pairwise(tokens):
        a, gap, b = one[0], text[one.end() : other.start()], other[0]
        news = []
        if gap == " " and "," not in a + b:
            news = [f"{b} {a}", f"{a}, {b}", f"{a} to {b}"]
            if (a + b).isalpha():
                news += [a, b, b.title(), a + b, f"{a}-{b}", f"{b.title()} {a.lower()}"]
        elif b == "," and (gap == " " or (not gap and text.startswith(" ", other.end()))):
            news = [a + b if gap else a]
        elif gap in ("-", ":") or (a == "," and not gap):
            news = [f"{a} {b}", f"{a}{gap} {b}"]
        for new in news * 3:
            yield one.start(), other.end(), new


def spaced(text):
    return " ".join(text.replace("’", "'").split())


def broken_words(source, passages):
    """How many have markup within them."""
    spans = (each.source_span(*word.span()) for each in passages for word in re.finditer(r"[^\W_]+", each.text))
    return sum(bool(re.search(r"[]*_<{}`[]", source[start:end])) for start, end in spans)


def marks(kind, source):
    """All that may be markup, but for what a correction brings or a space takes along."""
    if kind in ("c", "text"):
        source = re.sub(r"\n *(?:[>*]|//) ", "", source)
    source = re.sub(r"&nbsp;|&#\d+;|\\[ ,']|~|@tie|\\nbsp|\{nbsp\}|\\n|\\u00..|\{\}", "", source)
    return Counter(re.findall(r"[^\w\s,'’:\"-]", source))


def assert_unharmed(kind, source, fixed, old, new, is_safe):
    if kind not in JUDGES:
        assert marks(kind, fixed) == marks(kind, source)
        return
    (structure, text), (new_structure, new_text) = JUDGES[kind](source), JUDGES[kind](fixed)
    if is_safe or kind not in ("shell", "yaml"):  # there an unsafe fix may change a string, but never ends it
        is_swap = sorted(old.lower().split()) == sorted(new.lower().split()) and old.lower() != new.lower()
        assert new_structure == structure or (is_swap and sorted(repr(new_structure)) == sorted(repr(structure)))
    if text and spaced(text).count(old) == 1:
        assert spaced(new_text) == spaced(text).replace(old, new)


def is_valid(kind, source):
    """What is broken to begin with proves nothing."""
    try:
        structure = JUDGES[kind](source)[0] if kind in JUDGES else None
    except yaml.YAMLError:
        return False
    return kind != "rst" or not any(node[0] in ("system_message", "problematic") for node in structure)


@pytest.mark.parametrize("kind", CONSTRUCTS)
def test_no_fix_damages_its_document(kind):
    if kind == "shell" and (os.name == "nt" or not shutil.which("bash")):
        pytest.skip("bash is not installed")
    syntax, chance, outcomes = "markdown" if kind == "front matter" else kind, random.Random(kind), Counter()
    for _ in range(ROUNDS * DOCUMENTS // (4 if kind == "shell" else 1)):
        source = document(kind, chance)
        passages = parse(source, syntax) if is_valid(kind, source) else []
        choices = [(passage, *each) for passage in passages for each in corrections(passage.text)]
        for passage, start, end, new in chance.sample(choices, min(EDITS, len(choices))):
            fixes = place_fixes(source, passage, start, end, [new])
            left, right = passage.source_span(start, end)
            assert fixes.start <= left < right <= fixes.end
            outcomes["safe" if fixes.is_safe else "offered" if fixes.replacements else "withheld"] += 1
            for replacement in fixes.replacements:
                fixed = source[: fixes.start] + replacement + source[fixes.end :]
                print(repr(source), repr(fixed), sep="\n")
                intended = passage.text[:start] + new + passage.text[end:]
                texts = [intended if each is passage else each.text for each in passages]
                again = parse(fixed, syntax)
                assert spaced(" ".join(each.text for each in again)) == spaced(" ".join(texts))
                assert broken_words(fixed, again) <= broken_words(source, passages)
                assert_unharmed(kind, source, fixed, passage.text[start:end], new, fixes.is_safe)
    assert outcomes["safe"] > outcomes.total() / 10
    assert outcomes["withheld"] < outcomes.total() / 2
