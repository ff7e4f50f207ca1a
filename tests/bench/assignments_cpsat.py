"""Solves one QAPLIB file with CP-SAT on one worker.

Each facility's location is a variable, and all differ. Each pair of facilities with a flow looks
its cost up in a table of their two locations.
"""

import math
import sys
import time
from itertools import combinations, product
from pathlib import Path

from ortools.sat.python import cp_model

from .harness import print_answer

Matrix = list[list[int]]


def read_matrices(path: Path) -> tuple[Matrix, Matrix]:
    """The sparser matrix comes first, as it decides the number of tables."""
    n, *numbers = map(int, path.read_text().split())
    rows = [numbers[start : start + n] for start in range(0, 2 * n * n, n)]
    flows, distances = sorted((rows[:n], rows[n:]), key=lambda m: -sum(r.count(0) for r in m))
    return flows, distances


def build_model(flows: Matrix, distances: Matrix) -> cp_model.CpModel:
    n = len(flows)
    model = cp_model.CpModel()
    location = [model.new_int_var(0, n - 1, "") for _ in range(n)]
    model.add_all_different(location)
    terms = []

    def add_term(variables: list[cp_model.IntVar], table: list[tuple[int, ...]]) -> None:
        costs = sorted({row[-1] for row in table})
        terms.append(model.new_int_var_from_domain(cp_model.Domain.from_values(costs), ""))
        model.add_allowed_assignments([*variables, terms[-1]], table)

    for i in range(n):
        if flows[i][i]:
            add_term([location[i]], [(j, flows[i][i] * distances[j][j]) for j in range(n)])
    for i, k in combinations(range(n), 2):
        if flows[i][k] or flows[k][i]:
            add_term(
                [location[i], location[k]],
                [
                    (j, m, flows[i][k] * distances[j][m] + flows[k][i] * distances[m][j])
                    for j, m in product(range(n), repeat=2)
                    if j != m
                ],
            )
    model.minimize(sum(terms))
    return model


def main(path: str, _file_format: str, time_limit: str) -> None:
    model = build_model(*read_matrices(Path(path)))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = float(time_limit)

    start = time.perf_counter()
    status = solver.solve(model)
    seconds = time.perf_counter() - start

    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    print_answer(
        "optimal" if status == cp_model.OPTIMAL else "limit",
        solver.objective_value if found else math.inf,
        solver.best_objective_bound,
        solver.num_branches,
        seconds,
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
