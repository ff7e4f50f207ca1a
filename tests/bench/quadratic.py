"""The quadratic cost partition instances of Ghosh, Goldengorin and Sierksma's Tables 1 and 2.

A cell is named SIZE-DENSITY, and either part may be `all`: 200-30, 200-all, all-100.
Each solver gets the same instance. One that runs out of time shows the gap that it proved.
"""

import argparse
import math
import re
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .harness import TOLERANCE, Instance, Run, argument_parser, run_child, run_dcsolve
from .quadratic_instances import qubo_text
from .report import Table, mean_text, processor, ratio_text, seconds_text

SIZES = range(100, 501, 100)
DENSITIES = range(100, 0, -10)
METHODS = ("dc1999", "dca-msfr:3", "auto")
PEERS = ("highs", "scip", "scip-quadratic")
# The 1999 algorithm is also compared where its time is neither noise nor cut off.
FAIR_SECONDS = (1, 60)

Runs = dict[str, Run]


def parse_options() -> argparse.Namespace:
    parser = argument_parser(__doc__, ("all-all",))
    add = parser.add_argument
    solvers = ",".join(METHODS)
    add("--solvers", default=solvers, help=f"methods, or {', '.join(PEERS)} (default: {solvers})")
    add("--accuracies", default="0,0.05", help="relative, a table each (default: %(default)s)")
    add("--seed", type=int, default=1, help="of the instances (default: %(default)s)")
    add("--dominance", type=float, help="the diagonal dominance (default: random profits)")
    parser.set_defaults(time_limit=60, repeats=1)
    return parser.parse_args()


def cells_of(names: Sequence[str]) -> list[tuple[int, int]]:
    cells = []
    for name in names:
        parts = re.fullmatch(r"(all|[1-9]\d*)-(all|100|\d\d?)", name)
        if parts is None:
            sys.exit(f"a cell is SIZE-DENSITY, such as 200-30 or 200-all, not {name}")
        sizes = SIZES if parts[1] == "all" else [int(parts[1])]
        densities = DENSITIES if parts[2] == "all" else [int(parts[2])]
        cells += [(size, density) for size in sizes for density in densities]
    return list(dict.fromkeys(cells))


def solve(options: argparse.Namespace, path: Path, solver: str, accuracy: float) -> Run:
    if solver in PEERS:
        peer = [sys.executable, "-m", f"{__package__}.quadratic_peer", solver]
        return run_child([*peer, str(path), str(options.time_limit)], options.time_limit)
    instance = Instance(path.name, path, "qubo", math.nan)
    return run_dcsolve(options, instance, "--method", solver, "--relative-accuracy", str(accuracy))


def run_text(run: Run) -> str:
    if run.proved or not run.value or run.bound is None:
        return seconds_text(run)
    return f"gap {ratio_text(100 * (run.value - run.bound) / abs(run.value))}%"


def contradict(runs: Runs) -> bool:
    """Whether one solver found a set that another's bound rules out. The files minimise."""
    best = min((run.value for run in runs.values() if run.value is not None), default=math.inf)
    slack = TOLERANCE * max(1, abs(best))
    return any(run.bound is not None and run.bound > best + slack for run in runs.values())


def print_ratios(rows: Sequence[Runs], solver: str, where: str = "that auto proved") -> None:
    """A rival that ran out of time counts as taking the limit, so the ratios are at least these."""
    ratios = [row[solver].seconds / row["auto"].seconds for row in rows if row["auto"].proved]
    if ratios:
        print(
            f"{solver} over auto, on {len(ratios)} cells {where}: "
            f"geometric mean {mean_text(ratios)}, least {ratio_text(min(ratios))}."
        )


def print_summary(rows: Sequence[Runs], solvers: Sequence[str]) -> None:
    counts = (f"{solver} {sum(row[solver].proved for row in rows)}" for solver in solvers)
    print(f"\nCells proved, of {len(rows)}: {', '.join(counts)}.")
    if "auto" not in solvers:
        return
    for solver in solvers:
        if solver != "auto":
            print_ratios(rows, solver)
    if "dc1999" in solvers:
        least, most = FAIR_SECONDS
        fair = [r for r in rows if r["dc1999"].proved and least <= r["dc1999"].seconds <= most]
        print_ratios(fair, "dc1999", f"that auto proved and that take it {least} to {most} s")


def print_table(options: argparse.Namespace, path: Path, accuracy: float) -> list[str]:
    """Returns the contradictions. The peers only solve exactly."""
    solvers = [name for name in options.solvers.split(",") if accuracy == 0 or name not in PEERS]
    cells = cells_of(options.names)
    print(f"\nSeconds to prove an accuracy of {100 * accuracy:g}%\n")
    table = Table("Cell", "Best value", *solvers)
    rows, faults = [], []
    for size, density in cells:
        path.write_text(qubo_text(size, density, options.seed, options.dominance))
        runs = {solver: solve(options, path, solver, accuracy) for solver in solvers}
        values = [0 - run.value for run in runs.values() if run.value is not None]
        best = f"{max(values):.10g}" if values else "none"
        table.add(f"{size}-{density}", best, *map(run_text, runs.values()))
        rows.append(runs)
        if contradict(runs):
            faults.append(f"{size}-{density}: the solvers disagree: {runs}")
    print_summary(rows, solvers)
    return faults


def main() -> None:
    options = parse_options()
    print(f"{processor()}; seed {options.seed}; at most {options.time_limit:g} s a run")
    faults = []
    with tempfile.TemporaryDirectory() as folder:
        for accuracy in options.accuracies.split(","):
            faults += print_table(options, Path(folder) / "cell", float(accuracy))
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
