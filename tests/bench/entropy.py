"""Maximum-entropy sampling: the value and the proved gap for each size that optima.tsv lists."""

import csv
import sys
from pathlib import Path

from .harness import TOLERANCE, Instance, Run, argument_parser, find_instances, run_dcsolve
from .report import Table, processor, seconds_text

HEADINGS = ("Instance", "k", "Listed", "Value", "Gap", "Nodes", "Seconds")


def listed_rows(data: Path, path: Path) -> list[dict[str, str]]:
    """The rows of optima.tsv for one file, a size each."""
    with (data / "optima.tsv").open(newline="") as table:
        return [row for row in csv.DictReader(table, delimiter="\t") if data / row["file"] == path]


def contradicts(run: Run, listed: float, is_optimum: bool) -> bool:
    """A best known value may be beaten, but no bound may fall below it."""
    if is_optimum:
        return not run.agrees_with(listed)
    return run.bound is not None and run.bound < listed - TOLERANCE * abs(listed)


def main() -> None:
    options = argument_parser(__doc__, ("mesp",)).parse_args()
    paths = dict.fromkeys(instance.path for instance in find_instances(options.data, options.names))
    print(f"{processor()}; the median of {options.repeats} runs\n")
    table = Table(*HEADINGS)
    beaten, faults = [], []
    for path in paths:
        for row in listed_rows(options.data, path):
            listed, size = float(row["value"]), row["k"]
            run = run_dcsolve(options, Instance(path.stem, path, row["format"], listed), "-k", size)
            if run.value is None or run.bound is None:
                faults.append(f"{path.stem}, k = {size}: no answer")
                continue
            figures = (f"{listed:.6f}", f"{run.value:.6f}", f"{run.bound - run.value:.3g}")
            table.add(path.stem, size, *figures, str(run.nodes), seconds_text(run))
            if contradicts(run, listed, row["standing"] != "best known"):
                faults.append(f"{path.stem}, k = {size}: {listed} is listed, but libdc gave {run}")
            elif run.value > listed + TOLERANCE * abs(listed):
                beaten.append(f"{path.stem} at k = {size}")

    print(f"\nBetter than the best known value: {', '.join(beaten) or 'none'}.")
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
