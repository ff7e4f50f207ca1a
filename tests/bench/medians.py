"""K-median on TSPLIB maps with floored distances: libdc beside published times and a Benders loop.

A name is a map, such as rl1304, or a map and k, such as rl1304-500. Without names, the cases are
those that the paper solved in 30 s. The paper's times are from other hardware.
"""

import csv
import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .harness import Instance, Run, argument_parser, run_child, run_dcsolve
from .report import Table, mean_text, processor, ratio_text, seconds_text

QUICK_SECONDS = 30
HEADINGS = ("Map-k", "Value", "Published", "Gap, %", "libdc, s", "Paper, s", "Benders, s")


@dataclass(frozen=True)
class Case:
    """A row of medians.tsv. The paper's seconds are infinite if it left the case open."""

    instance: Instance
    k: int
    paper_seconds: float

    def is_met_by(self, run: Run, exact: bool) -> bool:
        """A bound never passes the published value, and only an open case's may be beaten."""
        published = self.instance.optimum
        if run.value is None or run.bound is None:
            return True
        if math.isinf(self.paper_seconds):
            return run.bound <= published
        return (
            run.bound <= published + 0.5
            and run.value >= published - 0.5
            and (not (exact and run.proved) or run.agrees_with(published))
        )


def find_cases(data: Path | None, names: Sequence[str]) -> list[Case]:
    if data is None or not (data / "medians.tsv").is_file():
        sys.exit("set DC_DATA_DIR or --data to the folder that holds medians.tsv")
    cases = []
    with (data / "medians.tsv").open(newline="") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            path = data / row["file"]
            name = f"{path.stem}-{row['k']}"
            seconds = math.inf if ">" in row["paper_seconds"] else float(row["paper_seconds"])
            if {name, path.stem} & set(names) or (not names and seconds <= QUICK_SECONDS):
                instance = Instance(name, path, "tsplib", float(row["value"]))
                cases.append(Case(instance, int(row["k"]), seconds))
    if not cases:
        sys.exit(f"{data / 'medians.tsv'} lists none of {', '.join(names)}")
    return cases


def run_benders(case: Case, time_limit: float) -> Run:
    arguments = [str(case.instance.path), str(case.k), str(time_limit)]
    command = [sys.executable, "-m", f"{__package__}.medians_benders", *arguments]
    return run_child(command, time_limit)


def gap_text(run: Run) -> str:
    if run.value is None or run.bound is None:
        return "none"
    return f"{100 * (run.value - run.bound) / run.value:.4f}"


def main() -> None:
    parser = argument_parser(__doc__, ())
    parser.add_argument("--relative-accuracy", type=float, default=0, help="such as 0.0005")
    parser.add_argument("--benders", action="store_true", help="run the loop on HiGHS too")
    options = parser.parse_args()
    exact = options.relative_accuracy == 0
    flags = ["--problem", "median", "--rounding", "floor"]
    flags += ["--relative-accuracy", str(options.relative_accuracy)]
    print(f"{processor()}; libdc's median of {options.repeats} runs\n")
    table = Table(*HEADINGS)
    paper_ratios, benders_ratios, faults = [], [], []
    for case in find_cases(options.data, options.names):
        ours = run_dcsolve(options, case.instance, *flags, "-k", str(case.k))
        theirs = run_benders(case, options.time_limit) if options.benders else None
        table.add(
            case.instance.name,
            "none" if ours.value is None else f"{ours.value:.0f}",
            f"{case.instance.optimum:.0f}",
            gap_text(ours),
            seconds_text(ours),
            "open" if math.isinf(case.paper_seconds) else ratio_text(case.paper_seconds),
            "" if theirs is None else seconds_text(theirs),
        )
        paper_ratios += [case.paper_seconds / ours.seconds] if exact else []
        benders_ratios += [] if theirs is None else [theirs.seconds / ours.seconds]
        faults += [
            f"{case.instance.name}: {case.instance.optimum} is published, but {solver} gave {run}"
            for solver, run, proves in (("libdc", ours, exact), ("Benders", theirs, True))
            if run is not None and not case.is_met_by(run, proves)
        ]
    for peer, ratios in (("the paper", paper_ratios), ("the Benders loop", benders_ratios)):
        if finite := [ratio for ratio in ratios if math.isfinite(ratio)]:
            print(f"\nGeometric mean of the time ratios to {peer}: {mean_text(finite)}.")
    print(f"A time-out counts as {options.time_limit:g} s.")
    if faults:
        sys.exit("\n".join(faults))
    print("Every answer agrees with the published value.")


if __name__ == "__main__":
    main()
