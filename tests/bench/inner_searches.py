"""What 2 threads and 2 Dask workers gain where an inner search does the work.

It runs the Python package: install it, or set PYTHONPATH and DC_LIBRARY. Times are by the wall
clock, so the machine must be quiet. The three ways take turns, and each one's median counts.
"""

import argparse
import statistics
import sys
from collections.abc import Callable
from functools import partial

import libdc
from libdc import distributed

from .parallel import Client, seconds_of
from .quadratic_instances import qubo_text
from .regression import uniform
from .report import Table, processor


def partition(text: bytes) -> libdc.Solver:
    return libdc.Solver(libdc.read_bytes(text))


def coverage(size: int, k: int) -> libdc.Solver:
    return libdc.Solver(libdc.coverage(uniform(size, size) < 0.1), k=k)


def facility(size: int, k: int) -> libdc.Solver:
    return libdc.Solver(libdc.facility(uniform(size, size)), k=k, method="lazy")


# A name starts with the part that does the work.
INSTANCES: dict[str, Callable[[], libdc.Solver]] = {
    "conflict-cover 330-40": partial(partition, qubo_text(330, 40).encode()),
    "conflict-cover 1000-75": partial(partition, qubo_text(1000, 75).encode()),
    "few-picks 300-10": partial(coverage, 300, 10),
    "lazy 100-8": partial(facility, 100, 8),
}


def measure(name: str, client: Client, repeats: int) -> list[float]:
    build, results = INSTANCES[name], []

    def on_threads(threads: int) -> float:
        solver = build()
        solver["threads"] = threads
        return seconds_of(lambda: results.append(solver.solve()))

    def on_workers() -> float:
        return seconds_of(lambda: results.append(distributed.solve(build, client=client)))

    turns = [(on_threads(1), on_threads(2), on_workers()) for _ in range(repeats)]
    values = [result.value for result in results]
    if {result.status for result in results} != {"optimal"} or max(values) - min(values) > 1e-6:
        sys.exit(f"{name}: the answers differ: {results}")
    return [statistics.median(times) for times in zip(*turns, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[""], help="their starts (default: all)")
    parser.add_argument("--repeats", type=int, default=3, help="default: %(default)s")
    options = parser.parse_args()
    print(processor(), "\n")
    table = Table(
        "Instance".ljust(22), "1 thread, s", "2 threads, s", "Speed-up", "2 workers, s", "Speed-up"
    )
    with distributed.local_client(2) as client:
        for name in (name for name in INSTANCES if name.startswith(tuple(options.names))):
            alone, *shared = measure(name, client, options.repeats)
            cells = [text for s in shared for text in (f"{s:.1f}", f"{alone / s:.2f}")]
            table.add(name, f"{alone:.1f}", *cells)


if __name__ == "__main__":
    main()
