"""What became of each confusion set: a table that is kept beside the pack, and its summary for a person."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from eigenword.training.parts.differential.proposals import ConfusionSet
from eigenword.training.parts.differential.validation import SetResult, SetScores

REPORT = "sets-report.tsv"
_COLUMNS = ("set", "origin", "verdict", "occurrences", "environments", "held_back", *SetScores._fields[1:], "remark")


def write_report(folder: Path, results: Iterable[tuple[ConfusionSet, SetResult]], counts: Mapping[str, int]) -> None:
    rows: list[tuple[str, ...]] = [_COLUMNS]
    for (words, origin), (grammar, scores, remark) in results:
        stored = sum(len(table.keys) for table in grammar.by_window) if grammar else 0
        figures = (
            [str(scores[0]), *(f"{share:.4f}" for share in scores[1:])] if scores else [""] * len(SetScores._fields)
        )
        occurrences = " ".join(str(counts.get(word, 0)) for word in words)
        verdict = "kept" if grammar else "rejected"
        rows.append((" ".join(words), origin, verdict, occurrences, str(stored), *figures, remark))
    (folder / REPORT).write_bytes("".join("\t".join(row) + "\n" for row in rows).encode())


def read_report(file: Path) -> list[dict[str, str]]:
    header, *rows = (line.split("\t") for line in file.read_text(encoding="utf-8").split("\n")[:-1])
    return [dict(zip(header, row, strict=True)) for row in rows]


def summarise(row: Mapping[str, str]) -> str:
    said = [row["remark"]] if row["remark"] else []
    if row["held_back"]:
        accuracy, baseline, caught = (float(row[column]) for column in ("accuracy", "baseline", "caught"))
        held_back = f"accuracy {accuracy:.1%} on {int(row['held_back']):,} held back (commonest word {baseline:.0%})"
        said.append(held_back + (f", finds {caught:.0%} of slips" if row["verdict"] == "kept" else ""))
    return f"{row['verdict']:<8}  {row['set']:<24}  {'; '.join(said)}"
