"""A planner's further questions on 1,000 random points: every k, and a double cover."""

import resource
import subprocess
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from os import environ
from pathlib import Path
from sys import path
from types import ModuleType
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from .harness import argument_parser
from .report import Table, processor

Points: TypeAlias = NDArray[np.float64]
Result = TypeVar("Result")

COUNT = 1000
SIZES = range(1, 21)


def draw_points(layout: str, seed: int) -> Points:
    """Rows of x, y and weight, in a square of side 1,000."""
    random = np.random.default_rng(seed)
    points = 1000 * random.random((COUNT, 2))
    if layout == "clustered":
        points = points[random.integers(0, 12, COUNT)] + random.normal(0, 40, (COUNT, 2))
    return np.column_stack([points.round(2), random.integers(1, 100, COUNT)])


def csv_of(points: Points) -> bytes:
    return ("x,y,weight\n" + "".join(f"{x},{y},{weight}\n" for x, y, weight in points)).encode()


def command_seconds(dcsolve: Path, points: Points, k: str) -> float:
    command = [str(dcsolve.absolute()), "-", "--problem", "median", "--threads", "1", "-k", k]
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, input=csv_of(points), capture_output=True, check=True)
    return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


def timed(work: Callable[[], Result]) -> tuple[float, Result]:
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def compare_frontiers(libdc: ModuleType, dcsolve: Path) -> None:
    table = Table("Points", "20 solves, s", "Frontier", "Given the optima", "Roots", "As commands")
    for layout in "clustered", "uniform":
        totals = np.zeros(6)
        for seed in 1, 2, 3:
            points = draw_points(layout, seed)
            totals[4] += command_seconds(dcsolve, points, f"{SIZES[0]}-{SIZES[-1]}")
            totals[5] += sum(command_seconds(dcsolve, points, str(k)) for k in SIZES)
            oracle = libdc.read_bytes(csv_of(points), format="csv", problem="median")
            solver = libdc.Solver(oracle, threads=1)
            seconds, study = timed(partial(libdc.frontier, solver, SIZES))
            totals[1] += seconds
            for k, answer in zip(SIZES, study.answers, strict=True):
                solve = partial(libdc.solve, oracle, k, threads=1)
                totals[0] += timed(solve)[0]
                totals[2] += timed(partial(solve, start=answer.selected))[0]
                totals[3] += timed(partial(solve, node_limit=1))[0]
        figures = totals[0], *totals[1:4] / totals[0], totals[4] / totals[5]
        table.add(layout, *(f"{one:.2f}" for one in figures))


def compare_covers(libdc: ModuleType, limit: float) -> None:
    optimize = import_module("scipy.optimize")
    table = Table("Points", "Radius", "libdc", "Bound", "s", "HiGHS", "Bound", "s")
    for layout, radius in ("clustered", 100), ("uniform", 100), ("uniform", 160):
        points = draw_points(layout, 1)
        oracle = libdc.read_bytes(
            csv_of(points), format="csv", problem="cover", radius=radius, times=2
        )
        seconds, own = timed(partial(libdc.solve, oracle, threads=1, time_limit=limit))
        near = np.hypot(*(points[:, None, :2] - points[:, :2]).T) <= radius
        rows = optimize.LinearConstraint(near.astype(float), lb=2)
        model = {"integrality": 1, "bounds": optimize.Bounds(0, 1), "constraints": rows}
        peer_seconds, peer = timed(
            partial(optimize.milp, np.ones(COUNT), options={"time_limit": limit}, **model)
        )
        figures = radius, own.value, own.bound, seconds, peer.fun, peer.mip_dual_bound, peer_seconds
        table.add(layout, *(f"{one:.3g}" for one in figures))


def main() -> None:
    options = argument_parser(__doc__, ["frontier", "cover"]).parse_args()
    environ["DC_LIBRARY"] = str(options.dcsolve.absolute().with_name("libdc.so"))
    path.insert(0, str(Path(__file__).parents[2] / "bindings" / "python"))
    libdc = import_module("libdc")
    print(f"{processor()}\n")
    if "frontier" in options.names:
        compare_frontiers(libdc, options.dcsolve)
    if "cover" in options.names:
        compare_covers(libdc, options.time_limit)


if __name__ == "__main__":
    main()
