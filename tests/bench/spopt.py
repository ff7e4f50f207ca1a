"""A planner's four problems on the San Francisco table, beside PySAL spopt."""

import sys

from .harness import argument_parser, find_instances, run_child, run_dcsolve
from .report import Table, processor, ratio_text, seconds_text

SITES = 4
RADIUS = 5000
COLUMNS = ("--site-column=name", "--client-column=DestinationName", "--cost-column=distance")
# Each problem's flags, and its published optimum.
PROBLEMS = {
    "median": ((f"-k{SITES}",), 2848268129.7145104),
    "max-cover": ((f"-k{SITES}", f"--radius={RADIUS}"), 875247),
    "cover": ((f"--radius={RADIUS}",), 8),
    "center": ((f"-k{SITES}",), 7403.0638),
}
SOLVERS = ("CBC", "HiGHS")


def main() -> None:
    options = argument_parser(__doc__, tuple(PROBLEMS)).parse_args()
    pairs = find_instances(options.data, ["spopt-sf"])[0]
    print(f"{processor()}; the median of {options.repeats} runs of libdc\n")
    table = Table("Problem", "libdc", *(f"spopt, {name}" for name in SOLVERS), "Ratio", "Peak MB")
    limit = options.time_limit
    for problem in options.names:
        flags, optimum = PROBLEMS[problem]
        own = run_dcsolve(options, pairs, "--problem", problem, *COLUMNS, *flags)
        peer = [sys.executable, "-m", f"{__package__}.spopt_peer", str(pairs.path), problem]
        peers = [run_child([*peer, solver, str(limit)], limit) for solver in SOLVERS]
        best = min(peers, key=lambda run: run.seconds)
        memory = f"{own.peak_megabytes:.0f} and {best.peak_megabytes:.0f}"
        times = [seconds_text(run) for run in (own, *peers)]
        table.add(problem, *times, ratio_text(best.seconds / own.seconds), memory)
        for run in (own, *peers):
            if not run.agrees_with(optimum):
                sys.exit(f"{problem}: the optimum is {optimum}, but a solver gave {run}")


if __name__ == "__main__":
    main()
