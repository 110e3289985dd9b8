"""Draws the share of findings that are marked errors against their likelihood, as SVG on standard output."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

from eigenword.evaluation.chart import line_chart

_LEAST_FINDINGS = 10


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.calibration", description=__doc__)
    parser.add_argument("sets", nargs="+", type=Path, help="files of marked errors")
    lines = {}
    for path in parser.parse_args().sets:
        command = [sys.executable, "-m", "eigenword", "evaluate", "--format", "json", str(path)]
        bands = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)["calibration"]
        print(path.name, *bands, sep="\n", file=sys.stderr)
        points = [(band["likelihood"], band["precision"]) for band in bands if band["flags"] >= _LEAST_FINDINGS]
        lines[path.name.partition(".")[0]] = points
    print(line_chart(lines, title="Calibration", x_label="likelihood", y_label="share marked as errors", diagonal=True))


if __name__ == "__main__":
    main()
