"""Tours: libdc beside OR-Tools CP-SAT, each on one thread; or time against accuracy.

Times leave out reading, and building the peer's model.
"""

import argparse
import sys
from importlib.metadata import version

from .harness import Instance, Run, argument_parser, find_instances, run_dcsolve, run_peer
from .report import Table, mean_text, processor, ratio_text, seconds_text

DEFAULTS = ("tsplib-atsp", "tsplib-tsp")
# The chapter gives each accuracy as a share of the optimum.
PERCENTAGES = (0, 1, 2, 5, 10)


def checked(instance: Instance, solver: str, run: Run, accuracy: float = 0) -> Run:
    """Ends the benchmark if an answer contradicts the published optimum."""
    if run.proved and accuracy > 0 and run.value is not None and run.bound is not None:
        right = run.bound <= instance.optimum <= run.value <= run.bound + accuracy
    else:
        right = run.agrees_with(instance.optimum)
    if not right:
        sys.exit(f"{instance.name}: the optimum is {instance.optimum}, but {solver} gave {run}")
    return run


def compare(options: argparse.Namespace, instances: list[Instance]) -> None:
    print(f"{processor()}; OR-Tools {version('ortools')}; libdc's median of {options.repeats}\n")
    table = Table("Instance", "Nodes", "libdc, s", "CP-SAT, s", "Time ratio")
    ratios = []
    for instance in instances:
        ours = run_dcsolve(options, instance, "--method", options.method)
        theirs = run_peer("tours_cpsat", instance, options.time_limit)
        ratios.append(theirs.seconds / ours.seconds)
        table.add(
            instance.name,
            str(ours.nodes),
            seconds_text(checked(instance, "libdc", ours)),
            seconds_text(checked(instance, "CP-SAT", theirs)),
            ratio_text(ratios[-1]),
        )
    print(f"\nGeometric mean: {mean_text(ratios)}. A time-out counts as {options.time_limit:g} s.")


def trade_accuracy(options: argparse.Namespace, instances: list[Instance]) -> None:
    print(f"{processor()}; {options.method}: seconds (nodes) at each accuracy\n")
    table = Table("Instance", *(f"{percentage}%" for percentage in PERCENTAGES))
    for instance in instances:
        cells = []
        for percentage in PERCENTAGES:
            accuracy = instance.optimum * percentage / 100
            flags = ("--method", options.method, "--accuracy", str(accuracy))
            run = checked(instance, "libdc", run_dcsolve(options, instance, *flags), accuracy)
            cells.append(f"{seconds_text(run)} ({run.nodes})")
        table.add(instance.name, *cells)


def main() -> None:
    parser = argument_parser(__doc__, DEFAULTS)
    parser.add_argument("--method", default="auto", help="libdc's (default: %(default)s)")
    parser.add_argument("--accuracies", action="store_true", help="time against accuracy, no peer")
    options = parser.parse_args()
    instances = find_instances(options.data, options.names)
    (trade_accuracy if options.accuracies else compare)(options, instances)


if __name__ == "__main__":
    main()
