"""Solves a qmst file with CP-SAT: a rooted tree by depths, and a variable for each two edges."""

import itertools
import math
import re
import sys
from pathlib import Path

from ortools.sat.python import cp_model

from .harness import print_answer


def build_model(text: str) -> cp_model.CpModel:
    """The model of a connected graph whose costs are whole."""
    edges = [(int(u), int(v)) for u, v in re.findall(r"\((\d+),(\d+)\)", text)]
    entries = re.findall(r"\[([\d,]+)\]\s*(-?\d+)", text)
    costs = {tuple(map(int, key.split(","))): int(cost) for key, cost in entries}
    n = max(map(max, edges))
    model = cp_model.CpModel()
    taken = {edge: model.new_bool_var("") for edge in edges}
    arcs = {arc: model.new_bool_var("") for u, v in edges for arc in ((u, v), (v, u))}
    depths = [model.new_int_var(0, n - 1, "") for _ in range(n + 1)]
    for u, v in edges:
        model.add(arcs[u, v] + arcs[v, u] == taken[u, v])
    for (u, v), arc in arcs.items():
        model.add(depths[v] >= depths[u] + 1).only_enforce_if(arc)
    for vertex in range(1, n + 1):
        model.add(sum(arc for (_, v), arc in arcs.items() if v == vertex) == int(vertex > 1))
    terms = [costs.get(edge, 0) * taken[edge] for edge in edges]
    partners: dict[tuple[int, int], list[cp_model.IntVar]] = {edge: [] for edge in edges}
    for one, other in itertools.combinations(edges, 2):
        both = model.new_bool_var("")
        model.add_bool_or([~taken[one], ~taken[other], both])
        for edge in (one, other):
            model.add_implication(both, taken[edge])
            partners[edge].append(both)
        terms.append((costs.get(one + other, 0) + costs.get(other + one, 0)) * both)
    for edge in edges:
        model.add(sum(partners[edge]) == (n - 2) * taken[edge])
    model.minimize(sum(terms))
    return model


def main() -> None:
    """Takes a file, its format and a time limit."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = float(sys.argv[3])
    status = solver.status_name(solver.solve(build_model(Path(sys.argv[1]).read_text())))
    value = solver.objective_value if status in ("OPTIMAL", "FEASIBLE") else math.inf
    state = "optimal" if status == "OPTIMAL" else "limit"
    print_answer(state, value, solver.best_objective_bound, solver.num_branches, solver.wall_time)


if __name__ == "__main__":
    main()
