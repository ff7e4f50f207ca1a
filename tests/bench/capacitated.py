"""Location with capacities: libdc beside HiGHS and SCIP, each on one thread.

A name is a sourcing (split or single), a folder or a file of capacitated.tsv. Times leave out
reading. Ratios are to the faster peer, and the second peer stops at the first one's time.
"""

import argparse
import csv
import sys
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from .harness import TOLERANCE, Instance, Run, argument_parser, run_dcsolve, run_peer
from .report import Table, mean_text, processor, ratio_text, seconds_text

# The published values of the plc files have fewer true digits.
PLC_TOLERANCE = 1e-5
HEADINGS = ("Instance", "Nodes", "libdc, s", "Gap", "MB")
PEER_HEADINGS = ("HiGHS, s", "SCIP, s", "Time ratio")


@dataclass(frozen=True)
class Case:
    """A row of capacitated.tsv. `capacity` is empty unless the file leaves it open."""

    instance: Instance
    sourcing: str
    capacity: str


def find_cases(data: Path | None, names: list[str]) -> list[Case]:
    if data is None or not (data / "capacitated.tsv").is_file():
        sys.exit("set DC_DATA_DIR or --data to the folder that holds capacitated.tsv")
    with (data / "capacitated.tsv").open(newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    cases: list[Case] = []
    for name in names:
        count = len(cases)
        for row in rows:
            file = Path(row["file"])
            if name in (row["sourcing"], str(file), str(file.parent), file.name, file.stem):
                label = f"{file.stem} {row['capacity']}".strip()
                instance = Instance(label, data / file, row["format"], float(row["value"]))
                cases.append(Case(instance, row["sourcing"], row["capacity"]))
        if len(cases) == count:
            sys.exit(f"{data / 'capacitated.tsv'} lists no sourcing, folder or file called {name}")
    return cases


def gap_text(run: Run) -> str:
    if run.value is None or run.bound is None:
        return "no plan"
    return "0" if run.proved else f"{1 - run.bound / run.value:.2%}"


def run_case(options: argparse.Namespace, case: Case) -> dict[str, Run]:
    flags = ["--sourcing", case.sourcing, *(["--capacity", case.capacity] if case.capacity else [])]
    runs = {"libdc": run_dcsolve(options, case.instance, *flags)}
    limit = options.time_limit if options.peer_time_limit is None else options.peer_time_limit
    if limit > 0:
        runs["HiGHS"] = run_peer("location_highs", case.instance, limit, case.capacity)
        limit = max(runs["HiGHS"].seconds, min(limit, 1))
        runs["SCIP"] = run_peer("location_scip", case.instance, limit, case.capacity)
    return runs


def main() -> None:
    parser = argument_parser(__doc__, ("split", "single"))
    parser.add_argument(
        "--peer-time-limit", type=float, help="default: the time limit; 0 leaves the peers out"
    )
    options = parser.parse_args()
    cases = find_cases(options.data, options.names)

    peers = f"HiGHS {version('highspy')}; PySCIPOpt {version('pyscipopt')}"
    print(f"{processor()}; {peers}; libdc's median of {options.repeats} runs\n")
    table = Table(*HEADINGS, *(() if options.peer_time_limit == 0 else PEER_HEADINGS))
    ratios: dict[str, list[float]] = {}
    faults = []
    for case in cases:
        instance = case.instance
        runs = run_case(options, case)
        ours, *theirs = runs.values()
        cells = [str(ours.nodes), seconds_text(ours), gap_text(ours), f"{ours.peak_megabytes:.1f}"]
        if theirs:
            ratio = min(run.seconds for run in theirs) / ours.seconds
            for group in (instance.path.parent.name, f"all {case.sourcing}"):
                ratios.setdefault(group, []).append(ratio)
            cells += [*map(seconds_text, theirs), ratio_text(ratio)]
        table.add(instance.name, *cells)
        tolerance = PLC_TOLERANCE if instance.format == "plc" else TOLERANCE
        faults += [
            f"{instance.name}: the published value is {instance.optimum}, but {solver} gave {run}"
            for solver, run in runs.items()
            if not run.agrees_with(instance.optimum, tolerance)
        ]

    print()
    for group in sorted(ratios):
        print(f"Geometric mean of the time ratio, {group}: {mean_text(ratios[group])}.")
    print("A time-out counts as its time limit.")
    if faults:
        sys.exit("\n".join(faults))
    print("Every answer agrees with the published value.")


if __name__ == "__main__":
    main()
