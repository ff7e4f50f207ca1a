"""Solves a K-median on a TSPLIB file's points by Benders' method on HiGHS, on one thread.

The master has an opening y for each site and a cost for each client. A client's cut at a radius r
is cost >= r - sum(max(r - d, 0) y), and the deepest has the radius at which the nearest openings
add up to 1. Cuts are added to the linear program until none is violated, and then to the integer
program. Reading, the distances and their sorting are not timed.
"""

import sys
import time
from pathlib import Path

import highspy
import numpy as np
from numpy.typing import NDArray

from .harness import print_answer

Reals = NDArray[np.float64]
VIOLATION = 1e-6


def read_points(path: Path) -> Reals:
    lines = path.read_text().split("NODE_COORD_SECTION")[1].splitlines()
    return np.array([line.split()[1:] for line in lines if len(line.split()) == 3], dtype=float)


def floored_distances(points: Reals, point: Reals) -> Reals:
    distances: Reals = np.floor(np.sqrt(((points - point) ** 2).sum(axis=1)))
    return distances


class Master:
    """The columns are the openings, and then the clients' costs."""

    def __init__(self, points: Reals, k: int) -> None:
        self.n = n = len(points)
        self.nearest = np.empty((n, n), dtype=np.int32)
        self.distances = np.empty((n, n))
        for client in range(n):
            row = floored_distances(points, points[client])
            self.nearest[client] = np.argsort(row)
            self.distances[client] = row[self.nearest[client]]
        self.first_length = min(n, 4 * n // k + 16)
        self.sites = np.arange(n, dtype=np.int32)
        self.highs = highspy.Highs()
        options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.999}
        for name, value in options.items():
            self.highs.setOptionValue(name, value)
        self.highs.addVars(2 * n, np.zeros(2 * n), np.repeat([1, np.inf], n))
        self.highs.changeColsCost(n, self.sites + n, np.ones(n))
        self.highs.addRow(k, k, n, self.sites, np.ones(n))

    def radii(self, openings: Reals) -> tuple[Reals, int]:
        """Each client's radius, and a length of the sorted lists that holds them all."""
        length = self.first_length
        while True:
            served = np.cumsum(openings[self.nearest[:, :length]], axis=1) >= 1 - 1e-9
            if served[:, -1].all() or length == self.n:
                return self.distances[self.sites, served.argmax(axis=1)], length
            length = min(2 * length, self.n)

    def separate(self, openings: Reals, costs: Reals) -> tuple[float, int]:
        """Adds the violated cuts. Returns the openings' true cost, and how many there were."""
        radii, length = self.radii(openings)
        weights = np.maximum(radii[:, None] - self.distances[:, :length], 0)
        true_costs = radii - (weights * openings[self.nearest[:, :length]]).sum(axis=1)
        cut = np.flatnonzero(true_costs > costs + VIOLATION * (1 + true_costs))
        values = np.column_stack([np.ones(len(cut)), weights[cut]])
        columns = np.column_stack([cut + self.n, self.nearest[cut, :length]]).astype(np.int32)
        kept = values > 0
        starts = (np.cumsum(kept.sum(axis=1)) - kept.sum(axis=1)).astype(np.int32)
        limits = radii[cut], np.full(len(cut), np.inf)
        self.highs.addRows(len(cut), *limits, kept.sum(), starts, columns[kept], values[kept])
        return float(true_costs.sum()), len(cut)

    def solve(self, seconds: float) -> tuple[Reals, Reals] | None:
        """The openings and the costs, or None if the time ran out."""
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + max(seconds, 0))
        self.highs.run()
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        values = np.array(self.highs.getSolution().col_value)
        return values[: self.n], values[self.n :]


def main(path: str, k: str, time_limit: str) -> None:
    master = Master(read_points(Path(path)), int(k))
    start = time.perf_counter()
    deadline = start + float(time_limit)
    master.separate(np.full(master.n, int(k) / master.n), np.zeros(master.n))
    best, bound, nodes, integer = np.inf, 0.0, 0, False
    while best - bound >= 1 - VIOLATION and (point := master.solve(deadline - time.perf_counter())):
        openings, costs = point
        info = master.highs.getInfo()
        bound = max(bound, info.mip_dual_bound if integer else info.objective_function_value)
        nodes += info.mip_node_count if integer else 0
        whole = integer or np.abs(openings - np.round(openings)).max() < VIOLATION
        cost, cuts = master.separate(np.round(openings) if whole else openings, costs)
        best = min(best, cost) if whole else best
        if cuts == 0 and integer:
            bound = best
        elif cuts == 0:
            integer = True
            master.highs.changeColsIntegrality(master.n, master.sites, np.ones(master.n, np.uint8))
    status = "optimal" if best - bound < 1 else "limit"
    print_answer(status, best, bound, nodes, time.perf_counter() - start)


if __name__ == "__main__":
    main(*sys.argv[1:])
