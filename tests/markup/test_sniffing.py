"""What a file's own text says about its type and its language."""

import pytest

from eigenword.markup import document_language, is_plain_prose, syntax_for_script


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("#!/bin/sh\n", "shell"),
        ("#! /usr/bin/python3.12 -u", "python"),
        ("#!/usr/bin/env -S A=1 node --flag", "javascript"),
        ("#!/usr/bin/env Rscript\r\n", "r"),
        ("#!/usr/bin/awk -f", "shell"),
        ("#![no_std]", None),
        ("# A heading", None),
    ],
)
def test_a_script_is_known_by_its_first_line(line, expected):
    assert syntax_for_script(line) == expected


@pytest.mark.parametrize(
    ("syntax", "source", "expected"),
    [
        ("markdown", "\ufeff---\r\ntitle: a\r\nlang: 'en_gb'\r\n---", "en-GB"),
        ("quarto", '+++\nlanguage = "da"\n+++', "da"),
        ("markdown", "---\ntitle: a\n---\nlang: da", None),
        ("markdown", "---\nlanguage: python\nparams:\n  lang: da\n---", None),
        ("html", "<!DOCTYPE html>\n<html class=a\nlang=da-DK>", "da-DK"),
        ("html", '<html lang="{{ lang }}"><p lang="fr">', None),
        ("xml", '<?xml version="1.0"?>\n<!-- a -->\n<book xml:lang="da">', "da"),
        ("dita", '<topic><p xml:lang="da">', None),
        ("latex", "\\usepackage[english,danish]{babel}", "da"),
        ("latex", "\\usepackage[main=british,french]{babel}", "en-GB"),
        ("latex", "\\documentclass[12pt,danish]{book}\n\\usepackage{babel}", "da"),
        ("latex", "\\setmainlanguage[variant=us]{english}", "en-US"),
        ("latex", "% \\usepackage[danish]{babel}", None),
        ("org", "#+TITLE: a\n#+LANGUAGE: da", "da"),
        ("asciidoc", "= A\n:lang: fr", "fr"),
        ("rst", ":orphan:\n:lang: da\n\nText", "da"),
        ("rst", ".. literalinclude:: a\n   :language: sh", None),
        ("typst", '#set text(region: "gb", font: ("a"), lang: "en")', "en-GB"),
        ("texinfo", "@documentlanguage pt_BR", "pt-BR"),
        ("mail", "From: a\nContent-Language: da-DK\n\nHej", "da-DK"),
        ("text", "lang: da", None),
    ],
)
def test_a_document_names_its_language(syntax, source, expected):
    assert document_language(source, syntax) == expected


@pytest.mark.parametrize(
    "text",
    [
        "The parcel came form the north.\n",
        "the parcel came form the north\n",
        "Dear Anna,\n\nWe met in 2019, at 10:30 (I think).\nNote: it's on https://example.org now.\n\n- one\n- two\n",
    ],
)
def test_sentences_are_plain_prose(text):
    assert is_plain_prose(text)


@pytest.mark.parametrize(
    "text",
    [
        '{\n  "The parcel came form the north.": 1\n}\n',
        'msgid "The parcel came form the north."\nmsgstr ""\n',
        "greeting = The parcel came form the north.\n",
        "id,text\n1,The parcel came form the north.\n",
        "1\tThe parcel came form the north.\n",
        "<string>The parcel came form the north.</string>\n",
        'print("The parcel came form the north.")\n',
        'echo "The parcel came form the north."\n',
        "# The parcel came form the north.\n#speed 1\n",
        ".TH A 1\nThe parcel came form the north.\n",
        "2024-01-01 10:00 The parcel came form the north.\n",
        "",
    ],
)
def test_code_and_data_are_not(text):
    assert not is_plain_prose(text)
