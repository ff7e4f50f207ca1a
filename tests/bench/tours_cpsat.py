"""Solves one TSPLIB file with CP-SAT: a literal an arc, a circuit constraint and one worker."""

import math
import re
import sys
import time
from pathlib import Path

from ortools.sat.python import cp_model

from .harness import print_answer

Point = tuple[float, float]


def _radians(coordinate: float) -> float:
    degrees = math.trunc(coordinate)
    return 3.141592 * (degrees + 5 * (coordinate - degrees) / 3) / 180


def _distance(metric: str, one: Point, two: Point) -> int:
    if metric == "GEO":
        across = math.cos(_radians(one[1]) - _radians(two[1]))
        apart = math.cos(_radians(one[0]) - _radians(two[0]))
        together = math.cos(_radians(one[0]) + _radians(two[0]))
        return int(6378.388 * math.acos(((1 + across) * apart - (1 - across) * together) / 2) + 1)
    squared = (one[0] - two[0]) ** 2 + (one[1] - two[1]) ** 2
    if metric == "EUC_2D":
        return int(math.sqrt(squared) + 0.5)
    return math.ceil(math.sqrt({"ATT": squared / 10, "CEIL_2D": squared}[metric]))


def read_costs(path: Path) -> dict[tuple[int, int], int]:
    """The cost of each arc, for the layouts by rows and the metrics in the plane or on Earth."""
    head, body = path.read_text().split("_SECTION")[:2]
    keys = dict(re.findall(r"(\w+)\s*:\s*(\S+)", head))
    numbers = [float(word) for word in body.split() if not word[0].isalpha()]
    cities = range(int(keys["DIMENSION"]))
    pairs = [(i, j) for i in cities for j in cities]
    metric = keys["EDGE_WEIGHT_TYPE"]
    if metric != "EXPLICIT":
        points = list(zip(numbers[1::3], numbers[2::3], strict=True))
        return {(i, j): _distance(metric, points[i], points[j]) for i, j in pairs if i != j}
    signs = {
        "FULL_MATRIX": (-1, 0, 1),
        "UPPER_ROW": (1,),
        "UPPER_DIAG_ROW": (0, 1),
        "LOWER_ROW": (-1,),
        "LOWER_DIAG_ROW": (-1, 0),
    }[keys["EDGE_WEIGHT_FORMAT"]]
    listed = [(i, j) for i, j in pairs if (j > i) - (j < i) in signs]
    costs = {(i, j): int(cost) for (i, j), cost in zip(listed, numbers, strict=True) if i != j}
    return {(j, i): cost for (i, j), cost in costs.items()} | costs


def main(path: str, _file_format: str, time_limit: str) -> None:
    costs = read_costs(Path(path))
    model = cp_model.CpModel()
    used = {arc: model.new_bool_var("") for arc in costs}
    model.add_circuit([(i, j, literal) for (i, j), literal in used.items()])
    model.minimize(cp_model.LinearExpr.weighted_sum(list(used.values()), list(costs.values())))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = float(time_limit)

    start = time.perf_counter()
    status = solver.solve(model)
    seconds = time.perf_counter() - start

    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    value = solver.objective_value if found else math.inf
    verdict = "optimal" if status == cp_model.OPTIMAL else "limit"
    print_answer(verdict, value, solver.best_objective_bound, solver.num_branches, seconds)


if __name__ == "__main__":
    main(*sys.argv[1:])
