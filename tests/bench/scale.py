"""K-median on uniform points in the plane, to a proved 0.1%: time and memory as the points grow.

With --pam, FasterPAM gets as long as libdc took, for its distance matrix and for as many random
starts as fit (one at least), and its best value stands beside libdc's.
"""

import argparse
import tempfile
import time
from pathlib import Path

import kmedoids
import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from .harness import run_child
from .report import Table, processor

SIZES = ("1000-10", "1000-100", "3000-10", "3000-100", "3000-1000")
LARGE_SIZES = ("10000-10", "10000-100", "10000-1000")


def best_of_fasterpam(points: NDArray[np.float64], k: int, seconds: float) -> tuple[float, float]:
    """Its best value, and the time that it really took."""
    start = time.perf_counter()
    distances = cdist(points, points)
    values: list[float] = []
    while not values or time.perf_counter() - start < seconds:
        values.append(kmedoids.fasterpam(distances, k, random_state=len(values), n_cpu=1).loss)
    return min(values), time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("sizes", nargs="*", default=SIZES + LARGE_SIZES, help="POINTS-K (default: %(default)s)")
    add("--dcsolve", type=Path, required=True, help="the command to measure")
    add("--time-limit", type=float, default=60, help="seconds a run (default: %(default)s)")
    add("--pam", action="store_true", help="also run FasterPAM")
    options = parser.parse_args()

    print(f"{processor()}\n")
    pam_headings = ("FasterPAM", "Its time, s") if options.pam else ()
    table = Table("Points-k", "Seconds", "MB", "Gap, %", "Value", *pam_headings)
    for size in options.sizes:
        count, k = map(int, size.split("-"))
        points = np.random.default_rng(count).random((count, 2))
        with tempfile.NamedTemporaryFile(suffix=".csv") as file:
            np.savetxt(file.name, points, delimiter=",", header="x,y", comments="")
            command = [options.dcsolve.absolute(), file.name, "--problem", "median", "-k", k]
            command += ["--relative-accuracy", 0.001, "--time-limit", options.time_limit]
            run = run_child([*map(str, command), "--threads", "1", "--json"], options.time_limit)
        value = run.value if run.value is not None else np.inf
        gap = 100 * (1 - (run.bound or 0) / value)
        figures = [f"{run.seconds:.3g}", f"{run.peak_megabytes:.0f}", f"{gap:.3f}", f"{value:.4f}"]
        if options.pam:
            pam_value, pam_seconds = best_of_fasterpam(points, k, run.seconds)
            figures += [f"{pam_value:.4f}", f"{pam_seconds:.3g}"]
        table.add(size, *figures)


if __name__ == "__main__":
    main()
