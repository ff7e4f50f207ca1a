"""What the benchmarks share: runs in a child process on one thread, and their results."""

import argparse
import csv
import json
import math
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

# Some published values are rounded.
TOLERANCE = 1e-7
# A child keeps its own time limit; this much later it is stopped from outside.
GRACE_SECONDS = 30
# The exit statuses of `timeout` after it sent SIGTERM, and SIGKILL.
STOPPED = (124, 137)
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


@dataclass(frozen=True)
class Instance:
    """A row of optima.tsv."""

    name: str
    path: Path
    format: str
    optimum: float


@dataclass(frozen=True)
class Run:
    """A solver's answer. One that ran out of time counts as taking the time limit."""

    proved: bool
    value: float | None
    bound: float | None
    nodes: int | None
    seconds: float
    peak_megabytes: float

    def agrees_with(self, optimum: float, tolerance: float = TOLERANCE) -> bool:
        """Whether a proof is of this optimum, or an open gap holds it."""
        slack = tolerance * abs(optimum)
        if self.proved:
            return self.value is not None and abs(self.value - optimum) <= slack
        if self.value is None or self.bound is None:
            return True
        return min(self.value, self.bound) - slack <= optimum <= max(self.value, self.bound) + slack


def argument_parser(description: str | None, defaults: Sequence[str]) -> argparse.ArgumentParser:
    """The flags that every benchmark takes."""
    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument
    add("names", nargs="*", default=defaults, help="files or sets (default: %(default)s)")
    add("--dcsolve", type=Path, required=True, help="the command to measure")
    add("--data", type=Path, default=os.getenv("DC_DATA_DIR"), help="default: $DC_DATA_DIR")
    add("--time-limit", type=float, default=120, help="seconds a run (default: %(default)s)")
    add("--repeats", type=int, default=5, help="runs of libdc (default: %(default)s)")
    return parser


def find_instances(data: Path | None, names: Sequence[str]) -> list[Instance]:
    """Looks up files, with or without their folder and `.txt`, or whole folders."""
    if data is None or not (data / "optima.tsv").is_file():
        sys.exit("set DC_DATA_DIR or --data to the folder that holds optima.tsv")
    with (data / "optima.tsv").open(newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    instances = []
    for name in names:
        matches = [row for row in rows if name in _names_of(Path(row["file"]))]
        if not matches:
            sys.exit(f"{data / 'optima.tsv'} lists no file or set called {name}")
        for row in matches:
            path = data / row["file"]
            short_name = path.name.removesuffix(".txt")
            instances.append(Instance(short_name, path, row["format"], float(row["value"])))
    return instances


def _names_of(file: Path) -> set[str]:
    return {str(file), str(file.parent), file.name, file.name.removesuffix(".txt")}


def run_child(command: Sequence[str], time_limit: float) -> Run:
    """Runs a command that prints its answer in the form of `dcsolve --json`.

    Linux counts a parent's memory toward the peak of the child that it starts, so the child is
    started by GNU time, which is small, and not by Python.
    """
    gnu_time = shutil.which("time")
    if gnu_time is None:
        sys.exit("the benchmarks need GNU time (Debian's package: time)")
    with tempfile.NamedTemporaryFile("r") as report:
        measure = [gnu_time, "--format=%M", f"--output={report.name}"]
        stop = ["timeout", "--foreground", "--kill-after=5", str(time_limit + GRACE_SECONDS)]
        child = subprocess.run(
            [*measure, *stop, *command],
            env=os.environ | ONE_THREAD,
            capture_output=True,
            text=True,
            check=False,
        )
        *_, kilobytes = report.read().split()
    megabytes = int(kilobytes) * 1024 / 1e6
    if child.returncode in STOPPED:
        return Run(False, None, None, None, time_limit, megabytes)
    if child.returncode != 0:
        sys.exit(f"{' '.join(command)} ended with status {child.returncode}:\n{child.stderr}")
    answer = json.loads(child.stdout)
    if answer["status"] not in ("optimal", "within_accuracy", "limit"):
        sys.exit(f"{' '.join(command)} ended as {answer['status']}")
    proved = answer["status"] != "limit"
    seconds = min(answer["seconds"], time_limit) if proved else time_limit
    return Run(proved, answer["value"], answer["bound"], answer["nodes"], seconds, megabytes)


def run_dcsolve(options: argparse.Namespace, instance: Instance, *flags: str) -> Run:
    """The median time and the highest memory of several runs."""
    command = [str(options.dcsolve.absolute()), str(instance.path), "--format", instance.format]
    command += ["--json", "--time-limit", str(options.time_limit), "--threads", "1", *flags]
    runs = [run_child(command, options.time_limit)]
    while len(runs) < options.repeats and runs[-1].proved:
        runs.append(run_child(command, options.time_limit))
    return replace(
        runs[-1],
        seconds=statistics.median(run.seconds for run in runs),
        peak_megabytes=max(run.peak_megabytes for run in runs),
    )


def run_peer(module: str, instance: Instance, time_limit: float, *more: str) -> Run:
    """Runs `python -m bench.MODULE FILE FORMAT TIME_LIMIT ...`, which ends with print_answer."""
    arguments = [str(instance.path), instance.format, str(time_limit), *more]
    return run_child([sys.executable, "-m", f"{__package__}.{module}", *arguments], time_limit)


def print_answer(status: str, value: float, bound: float, nodes: int, seconds: float) -> None:
    """Prints a peer's answer for run_child."""
    figures = {"value": value, "bound": bound, "nodes": nodes, "seconds": seconds}
    known = {name: figure if math.isfinite(figure) else None for name, figure in figures.items()}
    print(json.dumps({"status": status, **known}))
