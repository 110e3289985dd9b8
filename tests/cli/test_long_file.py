"""A long file's passages are shared among the cores."""

import json
from dataclasses import asdict
from pathlib import Path

import eigenword
from eigenword.finding import KINDS

PROSE = sorted((Path(__file__).parents[1] / "core" / "prose").iterdir())
TERM_AT_BOTH_ENDS = "The `stat` call is cheap.\n\n{}\n\nWe stat the file. It takes a `Object`, and a mispelt word.\n"


def test_the_findings_are_those_of_one_core(project):
    text = TERM_AT_BOTH_ENDS.format("\n\n".join(file.read_text(encoding="utf-8") for file in PROSE))
    text += "All is well.\n\n" * 8000 + "The parcel came form the north.\n"
    assert len(text) > 200_000
    project.write("book.md", text)
    project.write("after.md", "It is bigger then mine.\n")
    *shared, after = project.findings("book.md", "after.md", "--threshold", "0.2", "--spelling")
    alone = eigenword.check(text, syntax="markdown", threshold=0.2, kinds=KINDS)
    fields = ("text", "replacements", "likelihood", "kind", "message", "safe")
    assert [[found[field] for field in fields] + [found["environment"]["text"]] for found in shared] == [
        json.loads(json.dumps([asdict(found)[field] for field in fields] + [found.environment.text])) for found in alone
    ]
    assert {"article", "spelling", "confusion"} <= {found["kind"] for found in shared}
    assert after["text"] == "then"
