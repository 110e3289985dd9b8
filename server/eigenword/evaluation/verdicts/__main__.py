"""Measures precision on the labelled collection, and records new verdicts. See docs/collection.md."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from tqdm import tqdm

from eigenword.checker import Checker
from eigenword.errors import EigenwordError
from eigenword.evaluation.verdicts.pooling import PooledFlag, load_flags, pool, save_flags
from eigenword.evaluation.verdicts.precision import report, words_in
from eigenword.evaluation.verdicts.sheet import has_unrecorded_labels, read_sheet, write_sheet
from eigenword.finding import DEFAULT_THRESHOLD
from eigenword.training.data.collection import PARTS, LabelledCollection, SourceDocument

_LEAST = 0.3


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        collection = LabelledCollection(arguments.collection, arguments.work / "collection")
        arguments.run(collection, arguments.sheet or arguments.work / "sheet.tsv", arguments)
    except (EigenwordError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    return 0


def _score(collection: LabelledCollection, sheet: Path, arguments: argparse.Namespace) -> None:
    _refuse_to_lose_labels(collection, sheet)
    parts = {
        part: collection.documents(part, arguments.share) for part in ([arguments.part] if arguments.part else PARTS)
    }
    for part in parts:
        collection.verdicts(part)  # for its check that they still fit the text
    flags = _flags([document for documents in parts.values() for document in documents], arguments)
    for part, documents in parts.items():
        words, sources = words_in(documents), len({document.source for document in documents})
        print(f"{part}: {words:,} words from {sources} sources")
        of_part = (flag for flag in flags if flag.document.source.part == part)
        print(*report(of_part, collection.labels, words, arguments.threshold), "", sep="\n")
    _refuse_to_lose_labels(collection, sheet)  # someone may have begun on it meanwhile
    if lines := write_sheet(sheet, (flag for flag in flags if flag.key not in collection.labels)):
        print(f"{sheet}: {lines:,} to label")


def _refuse_to_lose_labels(collection: LabelledCollection, sheet: Path) -> None:
    if has_unrecorded_labels(sheet, collection.labels):
        raise EigenwordError(f"{sheet}: it has labels that are not recorded; record them, or delete it")


def _flags(documents: Sequence[SourceDocument], arguments: argparse.Namespace) -> list[PooledFlag]:
    least, kinds = min(arguments.least, arguments.threshold), arguments.kinds
    if arguments.saved:
        saved = load_flags(arguments.saved, documents)
        return [flag for flag in saved if flag.likelihood >= least and (kinds is None or flag.kind in kinds)]
    progress = tqdm(documents, "checking", unit=" files", leave=False, disable=None)
    flags = pool(Checker(deep=arguments.deep), progress, least, kinds)
    save_flags(arguments.work / ("deep-flags.json" if arguments.deep else "flags.json"), documents, flags)
    return flags


def _record(collection: LabelledCollection, sheet: Path, _: argparse.Namespace) -> None:
    labels = read_sheet(sheet)
    new = len(labels.keys() - collection.labels.keys())
    changed = sum(collection.labels.get(key, label) != label for key, label in labels.items())
    collection.record(labels)
    print(f"{new:,} new verdicts, {changed:,} changed, {len(collection.labels):,} in all")


def _parser() -> argparse.ArgumentParser:
    shared = argparse.ArgumentParser(add_help=False)
    shared.add_argument("--collection", type=Path, default=Path("collection"), help="holds sources and verdicts")
    shared.add_argument("--work", type=Path, default=Path("build"), help="holds what is fetched and written")
    shared.add_argument("--sheet", type=Path, help="the flags to label (default: sheet.tsv in the work folder)")
    parser = argparse.ArgumentParser(prog=f"python -m {__package__}", description=__doc__)
    commands = parser.add_subparsers(required=True)
    score = commands.add_parser("score", parents=[shared], help="print precision, and write the flags to label")
    score.add_argument("--part", choices=PARTS, help="read only this part")
    score.add_argument("--share", type=float, default=1, help="read only this share of each source, from its start")
    origin = score.add_mutually_exclusive_group()
    origin.add_argument("--deep", action="store_true", help="check with the second opinion")
    origin.add_argument("--saved", type=Path, metavar="FILE", help="score the flags that an earlier run saved")
    score.add_argument("--kinds", type=lambda names: names.split(","), help="only these kinds, with commas between")
    score.add_argument("--threshold", type=float, default=DEFAULT_THRESHOLD, help="measure from this likelihood up")
    score.add_argument("--least", type=float, default=_LEAST, help="pool the flags from this likelihood up")
    score.set_defaults(run=_score)
    record = commands.add_parser("record", parents=[shared], help="add a sheet's labels to the verdicts")
    record.set_defaults(run=_record)
    return parser


if __name__ == "__main__":
    sys.exit(main())
