"""Solves one problem on the San Francisco table with PySAL spopt: FILE PROBLEM SOLVER LIMIT."""

import csv
import math
import sys
import time
from pathlib import Path

import numpy as np
import pulp
from spopt.locate import LSCP, MCLP, PCenter, PMedian

from .harness import print_answer
from .spopt import RADIUS, SITES


def main() -> None:
    path, problem, solver, limit = sys.argv[1:]
    with Path(path).open(newline="") as table:
        rows = list(csv.DictReader(table))
    demand = {row["DestinationName"]: float(row["demand"]) for row in rows}
    distance = {(row["DestinationName"], row["name"]): float(row["distance"]) for row in rows}
    sites = dict.fromkeys(row["name"] for row in rows)
    costs = np.array([[distance[client, site] for site in sites] for client in demand])
    weights = np.array(list(demand.values()))
    builders = {
        "median": lambda: PMedian.from_cost_matrix(costs, weights, SITES),
        "max-cover": lambda: MCLP.from_cost_matrix(costs, weights, RADIUS, SITES),
        "cover": lambda: LSCP.from_cost_matrix(costs, RADIUS),
        "center": lambda: PCenter.from_cost_matrix(costs, SITES),
    }
    engine = {"CBC": pulp.PULP_CBC_CMD, "HiGHS": pulp.HiGHS}[solver]
    start = time.perf_counter()
    model = builders[problem]().solve(
        engine(msg=False, gapRel=0, timeLimit=float(limit)), results=False
    )
    seconds = time.perf_counter() - start
    value = model.problem.objective.value()
    if model.problem.sol_status == pulp.LpSolutionOptimal:
        print_answer("optimal", value, value, 0, seconds)
    else:
        print_answer("limit", value, math.nan, 0, seconds)


if __name__ == "__main__":
    main()
