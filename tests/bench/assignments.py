"""Quadratic assignment: libdc beside OR-Tools CP-SAT, each on one thread.

Times leave out reading, and building the peer's model.
"""

import sys
from importlib.metadata import version

from .harness import argument_parser, find_instances, run_dcsolve, run_peer
from .report import Table, mean_text, processor, ratio_text, seconds_text


def main() -> None:
    parser = argument_parser(__doc__, ("qaplib",))
    parser.add_argument("--method", default="auto", help="libdc's (default: %(default)s)")
    options = parser.parse_args()
    instances = find_instances(options.data, options.names)
    for instance in instances:
        if instance.format != "qaplib":
            sys.exit(f"{instance.name} is no QAPLIB file: its format is {instance.format}")

    print(f"{processor()}; OR-Tools {version('ortools')}; libdc's median of {options.repeats}\n")
    table = Table("Instance", "Nodes", "libdc, s", "CP-SAT, s", "Time ratio")
    ratios = []
    for instance in instances:
        ours = run_dcsolve(options, instance, "--method", options.method)
        theirs = run_peer("assignments_cpsat", instance, options.time_limit)
        for solver, run in (("libdc", ours), ("CP-SAT", theirs)):
            if not run.agrees_with(instance.optimum):
                sys.exit(f"{instance.name}: the optimum is {instance.optimum}; {solver} gave {run}")
        ratios.append(theirs.seconds / ours.seconds)
        times = map(seconds_text, (ours, theirs))
        table.add(instance.path.stem, str(ours.nodes), *times, ratio_text(ratios[-1]))
    print(f"\nGeometric mean: {mean_text(ratios)}. A time-out counts as {options.time_limit:g} s.")


if __name__ == "__main__":
    main()
