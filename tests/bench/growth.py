"""K-median on clustered points, to a proved 1%: time and memory from 10,000 to 1,000,000 points.

The points lie in 200 normal clusters of very different sizes and spreads. "In all" also has the
time to read the file, to index the points and to write the answer; so has "CPU", over all threads.
"""

import argparse
import os
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .harness import run_child
from .report import Table, processor

CLUSTERS = 200
SIZES = (
    *("10000-100", "30000-100", "100000-100", "300000-100", "1000000-100"),
    *("30000-300", "100000-1000", "300000-3000", "1000000-10000"),
)


def clustered(count: int) -> NDArray[np.float64]:
    """Every count has the same clusters."""
    random = np.random.default_rng(0)
    centres = 1000 * random.random((CLUSTERS, 2))
    spreads = np.exp(random.uniform(np.log(3), np.log(40), CLUSTERS))
    sizes = random.pareto(1.5, CLUSTERS) + 1
    cluster = random.choice(CLUSTERS, count, p=sizes / sizes.sum())
    return centres[cluster] + spreads[cluster, None] * random.standard_normal((count, 2))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("sizes", nargs="*", default=SIZES, help="POINTS-K (default: %(default)s)")
    add("--dcsolve", type=Path, required=True, help="the command to measure")
    add("--accuracy", type=float, default=0.01, help="the relative gap (default: %(default)s)")
    add("--threads", type=int, default=2, help="default: %(default)s")
    add("--time-limit", type=float, default=180, help="seconds a run (default: %(default)s)")
    options = parser.parse_args()

    print(f"{processor()}\n")
    table = Table("Points-k".ljust(13), "Seconds", "In all", "CPU", "MB", "Gap, %")
    for size in options.sizes:
        count, k = map(int, size.split("-"))
        with tempfile.NamedTemporaryFile(suffix=".csv") as file:
            np.savetxt(file.name, clustered(count), "%.4f", ",", header="x,y", comments="")
            command = [options.dcsolve.absolute(), file.name, "--problem", "median", "-k", k]
            command += ["--relative-accuracy", options.accuracy, "--threads", options.threads]
            command += ["--time-limit", options.time_limit, "--json"]
            start = os.times()
            run = run_child([*map(str, command)], options.time_limit)
            end = os.times()
        cpu = end.children_user + end.children_system - start.children_user - start.children_system
        gap = 100 * (1 - (run.bound or 0) / (run.value or np.inf))
        times = [f"{seconds:.3g}" for seconds in (run.seconds, end.elapsed - start.elapsed, cpu)]
        table.add(size, *times, f"{run.peak_megabytes:.0f}", f"{gap:.2f}")


if __name__ == "__main__":
    main()
