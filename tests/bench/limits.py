"""Whether time_limit and memory_limit hold on a large problem of every family.

A case is NAME[@SIZE][/METHOD], such as logdet@0.25/greedy; SIZE scales the data. Times are the
thread's CPU seconds, so other work on the machine does not count. Needs Linux with glibc.

build      the constructor and the constraints, which no limit covers
step       the longest step, and `at` is the time spent before it
overshoot  the most by which a step ran past a time_limit of 10 ms; every other step has that limit
counted    the statistic `memory` of that run, in megabytes
resident   the real growth of the process in that run
limit      a memory_limit of half the count, for a second run, and `held` is the real growth in it
"""

import argparse
import ctypes
import math
import multiprocessing
import re
import resource
import time
from dataclasses import dataclass
from pathlib import Path

import libdc

from .limits_instances import PROBLEMS, Problem
from .report import Table, processor

SHORT_LIMIT = 0.01
# A case that takes this many more seconds than it should is ended.
GRACE_SECONDS = 20


@dataclass
class Trial:
    setup: float = 0
    longest: float = 0
    longest_at: float = 0
    overshoot: float = 0
    counted: float = 0
    resident: float = 0
    ending: str = ""


def megabytes(field: str) -> float:
    found = re.search(rf"{field}:\s*(\d+) kB", Path("/proc/self/status").read_text())
    return int(found[1]) / 1024 if found else math.nan


def reset_peak_memory() -> float:
    """Returns the resident size, once freed memory has gone back and cannot hide growth."""
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    return megabytes("VmRSS")


def search(problem: Problem, oracle: libdc.Oracle, seconds: float, **options: float | str) -> Trial:
    before = reset_peak_memory()
    start = time.thread_time()
    solver = libdc.Solver(oracle, problem.k)
    for name, value in options.items():
        solver[name] = value
    if problem.costs is not None:
        solver.add_budget(problem.costs, problem.budget)
    trial = Trial(setup=time.thread_time() - start)
    spent = 0.0
    short = True
    while spent < seconds:
        solver["time_limit"] = SHORT_LIMIT if short else math.inf
        start = time.thread_time()
        status = solver.step().status
        took = time.thread_time() - start
        if took > trial.longest:
            trial.longest, trial.longest_at = took, spent
        if short:
            trial.overshoot = max(trial.overshoot, took - SHORT_LIMIT)
        spent += took
        short = not short
        if status != "running" and "time_limit" not in repr(solver):
            break
    trial.resident = megabytes("VmHWM") - before
    result = solver.result
    trial.counted = result.statistics["memory"]
    trial.ending = f"{result.statistics['nodes']:.0f} nodes, gap {result.gap:.3g}"
    return trial


def measure(table: Table, case: str, seconds: float, with_limit: bool) -> None:
    sized, _, method = case.partition("/")
    name, _, size = sized.partition("@")
    problem = PROBLEMS[name](float(size or 1))
    start = time.thread_time()
    oracle = problem.build()
    build = time.thread_time() - start
    most = math.ceil(time.process_time() + 2 * seconds + GRACE_SECONDS)
    resource.setrlimit(resource.RLIMIT_CPU, (most, most))
    free = search(problem, oracle, seconds, method=method or "auto")
    times = build + free.setup, free.longest, free.longest_at, free.overshoot
    cells = [f"{figure:.2f}" for figure in times] + [f"{free.counted:.0f}", f"{free.resident:.0f}"]
    if with_limit:
        limit = free.counted / 2
        held = search(problem, oracle, seconds, method=method or "auto", memory_limit=limit)
        cells += [f"{limit:.0f}", f"{held.resident:.0f}"]
    else:
        cells += ["", ""]
    table.add(case, *cells, f"{problem.shape}: {free.ending}")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("cases", nargs="*", default=list(PROBLEMS), help=", ".join(PROBLEMS))
    parser.add_argument("--seconds", type=float, default=3, help="a run (default: %(default)s)")
    parser.add_argument("--one-run", action="store_true", help="skip the run under a memory_limit")
    arguments = parser.parse_args()
    print(processor())
    times = "build", "step", "at", "overshoot"
    table = Table("case".ljust(28), *times, "counted", "resident", "limit", "held", "problem")
    for case in arguments.cases:
        child = multiprocessing.get_context("fork").Process(
            target=measure, args=(table, case, arguments.seconds, not arguments.one_run)
        )
        child.start()
        child.join()
        if child.exitcode != 0:
            table.add(case, *[""] * 8, f"ended with status {child.exitcode}")


if __name__ == "__main__":
    main()
