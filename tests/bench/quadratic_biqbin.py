"""Max-cut on Biq Mac's rudy graphs, beside serial BiqBin.

Give it a BiqBin binary and its file of parameters. Each solver's own clock is used.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from .harness import ONE_THREAD, Instance, Run, argument_parser, find_instances, run_dcsolve
from .report import Table, mean_text, processor, ratio_text, seconds_text

HEADINGS = ("Instance", "Optimum", "Nodes", "Seconds", "BiqBin nodes", "BiqBin seconds", "Ratio")
ANSWER = re.compile(r"Nodes = (\d+).*Maximum value = (\S+).*Wall clock time = (\S+)", re.DOTALL)


def run_biqbin(options: argparse.Namespace, instance: Instance) -> Run:
    """BiqBin writes a file beside its input, so it gets a copy."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copyfile(instance.path, f"{folder}/graph")
        try:
            child = subprocess.run(
                [options.biqbin.resolve(), "graph", options.parameters.resolve()],
                cwd=folder,
                env=os.environ | ONE_THREAD,
                capture_output=True,
                text=True,
                timeout=options.time_limit,
                check=False,
            )
        except subprocess.TimeoutExpired:
            return Run(False, None, None, None, options.time_limit, 0)
    answer = ANSWER.search(child.stdout)
    if answer is None:
        sys.exit(f"BiqBin proved nothing on {instance.name}:\n{child.stdout}{child.stderr}")
    return Run(True, float(answer[2]), float(answer[2]), int(answer[1]), float(answer[3]), 0)


def main() -> None:
    parser = argument_parser(__doc__, ("biqmac-rudy",))
    parser.add_argument("--biqbin", type=Path, required=True, help="the binary")
    parser.add_argument("--parameters", type=Path, required=True, help="its file `params`")
    options = parser.parse_args()
    instances = find_instances(options.data, options.names)
    if any(instance.format != "rudy" for instance in instances):
        sys.exit("BiqBin reads only rudy files")
    print(f"{processor()}; the median of {options.repeats} runs of libdc, and one of BiqBin\n")
    table = Table(*HEADINGS)
    ratios: dict[str, list[float]] = {}
    faults = []
    for instance in instances:
        ours, theirs = run_dcsolve(options, instance), run_biqbin(options, instance)
        ratio = theirs.seconds / ours.seconds
        ratios.setdefault(instance.path.stem, []).append(ratio)
        figures = [text for run in (ours, theirs) for text in (str(run.nodes), seconds_text(run))]
        table.add(instance.name, f"{instance.optimum:g}", *figures, ratio_text(ratio))
        for solver, run in (("libdc", ours), ("BiqBin", theirs)):
            if not run.agrees_with(instance.optimum):
                faults.append(f"{instance.name}: {solver} gave {run}")
    print("\nGeometric means of the ratio; a run that was cut off counts as taking the limit:")
    for name, of_set in ratios.items():
        print(f"{name}: {mean_text(of_set)}")
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
