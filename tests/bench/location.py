"""Plant location and p-median: libdc beside HiGHS and SCIP, each on one thread.

Times leave out reading. Memory is the peak of the whole process, so a peer's includes Python.
Ratios are to the faster peer.
libdc's allowance is 4 times the cost matrix in doubles, plus 16 MB.
"""

import sys
from importlib.metadata import version

from .harness import argument_parser, find_instances, run_dcsolve, run_peer
from .location_files import READERS, read_location
from .report import Table, mean_text, processor, ratio_text, seconds_text

DEFAULTS = ("capa", "capb", "capc", "C1.1", "E5.1", "MO1", "MP1", "123UnifS", "pmed6", "pmed16")
HEADINGS = ("Instance", "Nodes", "libdc, s", "HiGHS, s", "SCIP, s", "Time ratio")
MEMORY_HEADINGS = ("libdc, MB", "Allowed, MB", "Peer, MB", "Memory ratio")


def main() -> None:
    options = argument_parser(__doc__, DEFAULTS).parse_args()
    instances = find_instances(options.data, options.names)
    for instance in instances:
        if instance.format not in READERS:
            sys.exit(f"{instance.name} is no location file: its format is {instance.format}")

    peers = f"HiGHS {version('highspy')}; PySCIPOpt {version('pyscipopt')}"
    print(f"{processor()}; {peers}; libdc's median of {options.repeats} runs\n")
    table = Table(*HEADINGS, *MEMORY_HEADINGS)
    time_ratios, memory_ratios, faults = [], [], []
    for instance in instances:
        ours = run_dcsolve(options, instance)
        highs = run_peer("location_highs", instance, options.time_limit)
        scip = run_peer("location_scip", instance, options.time_limit)
        theirs = min(highs, scip, key=lambda run: run.seconds)
        matrix_megabytes = read_location(instance.path, instance.format).costs.nbytes / 1e6
        time_ratios.append(theirs.seconds / ours.seconds)
        memory_ratios.append(theirs.peak_megabytes / ours.peak_megabytes)
        table.add(
            instance.name,
            str(ours.nodes),
            seconds_text(ours),
            seconds_text(highs),
            seconds_text(scip),
            ratio_text(time_ratios[-1]),
            f"{ours.peak_megabytes:.1f}",
            f"{4 * matrix_megabytes + 16:.1f}",
            f"{theirs.peak_megabytes:.0f}",
            ratio_text(memory_ratios[-1]),
        )
        faults += [
            f"{instance.name}: the optimum is {instance.optimum}, but {solver} gave {run}"
            for solver, run in (("libdc", ours), ("HiGHS", highs), ("SCIP", scip))
            if not run.agrees_with(instance.optimum)
        ]

    print(f"\nGeometric means: time {mean_text(time_ratios)}, memory {mean_text(memory_ratios)}.")
    print(f"A time-out counts as {options.time_limit:g} s.")
    if faults:
        sys.exit("\n".join(faults))
    print("Every answer agrees with the published optimum.")


if __name__ == "__main__":
    main()
