"""What 2 threads and 2 Dask workers gain, and a simulated estimate for many workers.

It runs the Python package: install it, or set PYTHONPATH and DC_LIBRARY. Times are by the wall
clock, so the machine must be quiet. They are means over seeds, as a tree's size varies by chance.
"""

import argparse
import heapq
import math
import os
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import libdc
from libdc import distributed
from libdc._jobs import Workshop

from .harness import Instance, Run, find_instances
from .report import Table, processor, ratio_text

Client: TypeAlias = Any

DEFAULTS = ("koerkel-ghosh/ga250a-1", "biqmac-rudy/g05_100.1")
MANY_WORKERS = (64, 1024)
# Shorter recorded jobs leave more to share out, and lose more warm starts.
RECORDED_SLICE_SECONDS = 0.02


@dataclass
class Job:
    """An interval's time slice, and the jobs of the intervals that it left open."""

    seconds: float = 0
    children: list["Job"] = field(default_factory=list)


@dataclass(frozen=True)
class Dispatch:
    """The seconds that a task adds to its job, and those for which it occupies the scheduler."""

    latency: float
    serial: float


def make_solver(
    path: Path, file_format: str, time_limit: float | None = None, seed: int = 0, threads: int = 1
) -> libdc.Solver:
    oracle = libdc.read(path, format=file_format)
    return libdc.Solver(oracle, time_limit=time_limit, seed=seed, threads=threads)


def seconds_of(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def median_seconds(action: Callable[[], object], repeats: int) -> float:
    return statistics.median(seconds_of(action) for _ in range(repeats))


def seconds_to_proof(instance: Instance, solve: Callable[[], libdc.Result]) -> float:
    """Infinite if the time ran out."""
    start = time.perf_counter()
    result = solve()
    run = Run(result.status == "optimal", result.value, result.bound, None, 0, 0)
    if not run.agrees_with(instance.optimum):
        sys.exit(f"{instance.name}: {result} contradicts the optimum, {instance.optimum}")
    return time.perf_counter() - start if run.proved else math.inf


def record(build: Callable[[], libdc.Solver], time_limit: float) -> Job | None:
    """Solves by jobs of one interval, a generation at a time, as a large cluster would."""
    workshop, splitter, root = Workshop(build), build(), Job()
    end = time.monotonic() + time_limit

    def run(job: Job, content: bytes) -> bytes:
        start = time.thread_time()
        outcome = workshop.run(content, RECORDED_SLICE_SECONDS if time.monotonic() < end else 0)
        job.seconds = time.thread_time() - start
        return outcome.result

    jobs, contents = [root], [splitter.split_job() or b""]
    with ThreadPoolExecutor(2) as threads:
        while jobs and time.monotonic() < end:
            results = threads.map(run, jobs, contents)
            parents, jobs, contents = jobs, [], []
            for parent, result in zip(parents, results, strict=True):
                splitter.load_job(result)  # It keeps the best solution, and passes it on.
                for content in iter(splitter.split_job, None):
                    parent.children.append(Job())
                    contents.append(content)
                jobs += parent.children
                if time.monotonic() >= end:
                    threads.shutdown(cancel_futures=True)
                    return None
    return None if jobs else root


def simulate(root: Job, workers: int, dispatch: Dispatch) -> float:
    """The seconds to the end, if each job goes to the first free worker once its parent is back."""
    ready, free = [(0.0, id(root), root)], [0.0] * workers
    scheduler = 0.0
    while ready:
        released, _, job = heapq.heappop(ready)
        start = max(released, free[0], scheduler)
        scheduler = start + dispatch.serial
        end = start + dispatch.latency + job.seconds
        heapq.heapreplace(free, end)
        for child in job.children:
            heapq.heappush(ready, (end, id(child), child))
    return max(free)


def measure_dispatch(client: Client) -> Dispatch:
    batch = 200
    latency = median_seconds(lambda: client.submit(abs, 0, pure=False).result(), 21)
    return Dispatch(
        latency, seconds_of(lambda: client.gather(client.map(abs, range(batch)))) / batch
    )


def print_trivial_losses(client: Client) -> None:
    costs = [[(7 * row + 13 * site) % 23 for site in range(12)] for row in range(12)]
    build = partial(libdc.location, costs, fixed_costs=10)
    alone = median_seconds(lambda: libdc.Solver(build()).solve(), 201)
    threads = median_seconds(lambda: libdc.Solver(build(), threads=2).solve(), 201)
    dask = median_seconds(lambda: distributed.solve(build, client=client), 201)
    print(f"A trivial instance takes {1e3 * alone:.2f} ms. On 2 threads it loses ", end="")
    print(f"{1e3 * (threads - alone):.2f} ms, and through Dask {1e3 * (dask - alone):.2f} ms.\n")


def speed_up_text(alone: float, seconds: float) -> str:
    return ratio_text(alone / seconds) if math.isfinite(alone + seconds) else "-"


def measure(instance: Instance, client: Client, limit: float, seeds: int, table: Table) -> float:
    """Adds a row, and returns the seconds on one thread."""
    times: list[list[float]] = [[], [], []]
    for seed in range(seeds):
        build = partial(make_solver, instance.path, instance.format, time_limit=limit, seed=seed)
        ways: list[Callable[[], libdc.Result]] = [build().solve, build(threads=2).solve]
        ways.append(partial(distributed.solve, build, client=client))
        for runs, solve in zip(times, ways, strict=True):
            runs.append(seconds_to_proof(instance, solve))
    alone, *others = map(statistics.fmean, times)
    cells = [text for mean in others for text in (f"{mean:.3g}", speed_up_text(alone, mean))]
    table.add(instance.name, f"{alone:.3g}", *cells)
    return alone


def print_estimates(times: dict[Instance, float], dask: Dispatch, limit: float) -> None:
    print(
        "\nSIMULATED speed-ups, not measured: recorded jobs of one interval, replayed in the order"
    )
    print("of their dependencies, with free dispatch and with the cost of an empty Dask task here")
    print(f"({1e3 * dask.latency:.1f} ms there and back, one every {1e3 * dask.serial:.1f} ms).\n")
    costs = {"free": Dispatch(0, 0), "Dask": dask}
    cases = [(workers, name) for name in costs for workers in MANY_WORKERS]
    table = Table("Instance", "All jobs, s", *(f"{count:,}, {name}" for count, name in cases))
    for instance, alone in times.items():
        build = partial(make_solver, instance.path, instance.format)
        root = record(build, limit) if alone < math.inf else None
        if root is None:
            table.add(instance.name, "unfinished", *("-" for _ in cases))
            continue
        cells = [speed_up_text(alone, simulate(root, count, costs[name])) for count, name in cases]
        table.add(instance.name, f"{simulate(root, 1, costs['free']):.3g}", *cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", default=DEFAULTS, help="files or sets (default: %(default)s)")
    add("--data", type=Path, default=os.getenv("DC_DATA_DIR"), help="default: $DC_DATA_DIR")
    add("--time-limit", type=float, default=60, help="seconds a run (default: %(default)s)")
    add("--seeds", type=int, default=3, help="runs of each kind (default: %(default)s)")
    add("--no-estimates", action="store_true", help="leave out the simulation")
    options = parser.parse_args()
    instances, limit = find_instances(options.data, options.names), options.time_limit
    print(f"{processor()}\n")
    start = time.perf_counter()
    with distributed.local_client(2) as client:
        client.run(distributed.solve, libdc.linear, [1])  # Imports the package.
        print(f"The cluster started in {time.perf_counter() - start:.1f} s, left out below.")
        dask = measure_dispatch(client)
        print_trivial_losses(client)
        headings = "1 thread, s", "2 threads, s", "Speed-up", "2 workers, s", "Speed-up"
        table = Table("Instance", *headings)
        times = {one: measure(one, client, limit, options.seeds, table) for one in instances}
    if not options.no_estimates:
        print_estimates(times, dask, limit)


if __name__ == "__main__":
    main()
