"""Covers, maximal covers and centers of many points: the plan and its proved gap after a time.

Each case has a process of its own and one thread. Times are CPU seconds, and include making the
oracle. A case is MAP:PROBLEM:RADIUS:K, where a map is 1,000 units wide and a 0 stands for none.
"""

import argparse
import math
import resource
import time
from concurrent.futures import ProcessPoolExecutor

import libdc
import numpy as np

from .report import Table, processor

CASES = (
    "uniform:cover:5:0",
    "uniform:cover:50:0",
    "clustered:cover:15:0",
    "globe:cover:100:0",
    "uniform:max-cover:15:1000",
    "clustered:max-cover:30:100",
    "globe:max-cover:100:10",
    "clustered:center:0:10",
    "uniform:center:0:100",
    "globe:center:0:3000",
)
KILOMETRES_A_UNIT = 11.12


def draw_map(kind: str, count: int, random: np.random.Generator) -> libdc.Oracle:
    """A clustered map has 60 towns of normal shape. The globe has those over 100 degrees."""
    points = 1000 * random.random((count, 2))
    if kind != "uniform":
        towns = random.integers(0, 60, count)
        spreads = random.uniform(5, 50, (60, 1))
        points = 1000 * random.random((60, 2))[towns]
        points += spreads[towns] * random.normal(size=(count, 2))
    if kind == "globe":
        return libdc.location_from_points(points / 10 + (-50, 130), metric="great-circle")
    return libdc.location_from_points(points)


def run_case(case: str, count: int, seconds: float) -> list[str]:
    kind, problem, radius_text, k = case.split(":")
    radius = float(radius_text) * (KILOMETRES_A_UNIT if kind == "globe" else 1)
    random = np.random.default_rng(count)
    start = time.process_time()
    distances = draw_map(kind, count, random)
    if problem == "cover":
        oracle = libdc.cover(distances, radius)
    elif problem == "center":
        oracle = libdc.center(distances)
    else:
        oracle = libdc.max_cover(distances, radius, weights=np.ceil(random.lognormal(3, 1, count)))
    solver = libdc.Solver(oracle, at_most=int(k) or None, threads=1)
    first_plan, longest_step = math.inf, 0.0
    now = time.process_time()
    for progress in solver.steps():
        before, now = now, time.process_time()
        longest_step = max(longest_step, now - before)
        if math.isfinite(progress.value):
            first_plan = min(first_plan, now - start)
        if now - start >= seconds:
            break
    result = solver.progress
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return [
        f"{result.value:.7g}",
        f"{result.bound:.7g}",
        f"{100 * abs(result.bound / result.value - 1):.2f}",
        f"{first_plan:.1f}",
        f"{now - start:.1f}",
        f"{1000 * longest_step:.0f}",
        f"{megabytes:.0f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("cases", nargs="*", default=CASES, help="default: %(default)s")
    add("--dcsolve", help=argparse.SUPPRESS)
    add("--points", type=int, default=100_000, help="default: %(default)s")
    add("--time-limit", type=float, default=10, help="CPU seconds a case (default: %(default)s)")
    options = parser.parse_args()

    print(f"{processor()}\n")
    headings = ("Value", "Bound", "Gap, %", "First plan, s", "Seconds", "Longest step, ms", "MB")
    table = Table("Case", *headings)
    for case in options.cases:
        with ProcessPoolExecutor(1) as child:
            figures = child.submit(run_case, case, options.points, options.time_limit).result()
        table.add(case, *figures)


if __name__ == "__main__":
    main()
