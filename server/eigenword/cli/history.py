"""Write the slips that a git repository's authors have mended, as marked errors in JSON lines.

They are the sentences changed by one or two small edits, in commits whose subject says typo or the like, or that
touch only a few lines. `eigenword evaluate` and a recipe's `errors` read them.
"""

import argparse
import re
import sys
from pathlib import Path

from tqdm import tqdm

from eigenword.cli.terminal import complain, counted
from eigenword.evaluation.history.git import CommitLog
from eigenword.evaluation.history.mining import FEW_LINES, how_chosen, mine
from eigenword.training.data.marked.jsonl import as_line

_SUBJECT = r"\b(typos?|typograph\w*|(mis-?)?spel(l|t)\w*|gramm[ae]r|grammatical\w*|proof-?read\w*|copy-?edit\w*)\b"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("repo", type=Path, metavar="REPO", help="a clone, or a folder inside one")
    add("--revision", default="HEAD", metavar="REV", help="the newest commit to read (default: HEAD)")
    add(
        "--subject",
        type=_pattern,
        default=_SUBJECT,
        metavar="REGEX",
        help="what the subject of a commit that mends slips holds, in any case (default: typo, spelling and the like)",
    )
    add(
        "--lines",
        type=int,
        default=FEW_LINES,
        metavar="N",
        help=f"also read each commit that changes N lines or fewer, whatever its subject (default: {FEW_LINES})",
    )


def run(arguments: argparse.Namespace) -> int:
    repository = CommitLog(arguments.repo, arguments.revision)
    if repository.is_shallow:
        complain(f"{arguments.repo}: the clone is shallow, so older commits are left out; run git fetch --unshallow")
    total, sentences, mending = repository.count_commits(), 0, set()
    is_watched = sys.stderr.isatty() and not sys.stdout.isatty()
    with (
        repository.blobs() as blobs,
        tqdm(repository.commits(), total=total, unit="commit", delay=1, leave=False, disable=not is_watched) as commits,
    ):
        chosen = ((each, how) for each in commits if (how := how_chosen(each, arguments.subject, arguments.lines)))
        for marked in mine(chosen, blobs, repository.name, lambda error: complain(f"skipped {error}")):
            print(as_line(marked))
            sentences += 1
            mending.add(marked.commit)
    print(
        f"{counted(sentences, 'sentence')} mended in {len(mending):,} of {counted(total, 'commit')}.", file=sys.stderr
    )
    return 0


def _pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text, re.IGNORECASE)
    except (re.error, RecursionError, OverflowError) as error:
        raise argparse.ArgumentTypeError(f"not a regular expression: {error}") from error
