"""Solves one location file with HiGHS, on one thread, to a gap of 0.

The formulation is the strong one: a binary y[site], a continuous x[client, site] <= y[site] for
every pair, and each client's x summing to 1. With capacities, each site has a row for its
load, one more row asks for enough capacity in all, and under single sourcing x is binary.
Only the solve is timed, not reading or modelling.
"""

import sys
import time
from pathlib import Path

import highspy
import numpy as np
from numpy.typing import NDArray

from .harness import print_answer
from .location_files import Location, read_location


def _add_rows(
    highs: highspy.Highs,
    columns: NDArray[np.int32],
    coefficients: list[float],
    lower: float,
    upper: float,
) -> None:
    """Adds a row for each row of `columns`, all with the same coefficients and limits."""
    count, width = columns.shape
    starts = np.arange(count, dtype=np.int32) * width
    limits = np.full(count, lower), np.full(count, upper)
    values = np.tile(coefficients, count)
    highs.addRows(count, *limits, columns.size, starts, columns.ravel(), values)


def _add_model(highs: highspy.Highs, problem: Location) -> None:
    clients, sites = problem.costs.shape
    objective = np.concatenate([problem.fixed_costs, problem.costs.ravel()])
    columns = np.arange(objective.size, dtype=np.int32)
    opened, assigned = columns[:sites], columns[sites:]
    highs.addVars(objective.size, np.zeros(objective.size), np.ones(objective.size))
    highs.changeColsCost(objective.size, columns, objective)
    highs.changeColsIntegrality(sites, opened, np.ones(sites, dtype=np.uint8))
    _add_rows(highs, assigned.reshape(clients, sites), [1.0] * sites, 1.0, 1.0)
    pairs = np.column_stack([assigned, np.tile(opened, clients)])
    _add_rows(highs, pairs, [1.0, -1.0], -np.inf, 0.0)
    if problem.open_count is not None:
        count = float(problem.open_count)
        _add_rows(highs, opened.reshape(1, sites), [1.0] * sites, count, count)
    limits = problem.limits
    if limits is None:
        return
    for site, capacity in enumerate(limits.capacities):
        load = np.append(assigned[site::sites], opened[site]).reshape(1, clients + 1)
        _add_rows(highs, load, [*limits.demands, -capacity], -np.inf, 0.0)
    _add_rows(highs, opened.reshape(1, sites), [*limits.capacities], limits.demands.sum(), np.inf)
    if limits.single_source:
        highs.changeColsIntegrality(assigned.size, assigned, np.ones(assigned.size, dtype=np.uint8))


def main(path: str, file_format: str, time_limit: str, capacity: str = "") -> None:
    highs = highspy.Highs()
    options = {
        "output_flag": False,
        "threads": 1,
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.0,
        "time_limit": float(time_limit),
    }
    for name, value in options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            sys.exit(f"HiGHS refused {name} = {value}")
    _add_model(highs, read_location(Path(path), file_format, capacity))

    start = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - start

    ending = highs.getModelStatus().name
    status = {"kOptimal": "optimal", "kTimeLimit": "limit"}.get(ending, ending)
    info = highs.getInfo()
    print_answer(
        status, info.objective_function_value, info.mip_dual_bound, info.mip_node_count, seconds
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
