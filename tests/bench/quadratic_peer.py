"""Solves one qubo file with HiGHS or SCIP, on one thread, to a gap of 0.

HiGHS gets a continuous variable for each product, tied to its factors on the side that the
objective pushes it. SCIP gets that model ("scip"), or the products as they are ("scip-quadratic").
Only the solve is timed, not reading or modelling.
"""

import sys
import time
from pathlib import Path

import highspy
import pyscipopt

from .harness import print_answer

Terms = dict[tuple[int, int], float]


def read_terms(path: Path) -> tuple[int, Terms]:
    """The number of variables, and the coefficient of each product."""
    size, _, *words = path.read_text().split()
    terms = {}
    for row, column, entry in zip(words[::3], words[1::3], words[2::3], strict=True):
        i, j = sorted((int(row) - 1, int(column) - 1))
        terms[i, j] = float(entry) * (1 if i == j else 2)
    return int(size), terms


def solve_with_highs(size: int, terms: Terms, time_limit: float) -> None:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("time_limit", time_limit)
    chosen = [highs.addBinary(obj=terms.get((i, i), 0)) for i in range(size)]
    for (i, j), coefficient in terms.items():
        if i == j:
            continue
        product = highs.addVariable(0, 1, coefficient)
        if coefficient > 0:
            highs.addConstr(chosen[i] + chosen[j] - product <= 1)
        else:
            highs.addConstr(product - chosen[i] <= 0)
            highs.addConstr(product - chosen[j] <= 0)
    start = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - start
    ending, info = highs.getModelStatus().name, highs.getInfo()
    status = {"kOptimal": "optimal", "kTimeLimit": "limit"}.get(ending, ending)
    print_answer(
        status, info.objective_function_value, info.mip_dual_bound, info.mip_node_count, seconds
    )


def solve_with_scip(size: int, terms: Terms, time_limit: float, linear: bool) -> None:
    model = pyscipopt.Model()
    model.hideOutput()
    model.setParam("limits/time", time_limit)
    chosen = [model.addVar(vtype="B", obj=terms.get((i, i), 0)) for i in range(size)]
    products = [(chosen[i], chosen[j], weight) for (i, j), weight in terms.items() if i != j]
    if linear:
        for one, other, weight in products:
            product = model.addVar(ub=1, obj=weight)
            if weight > 0:
                model.addCons(one + other - product <= 1)
            else:
                model.addCons(product <= one)
                model.addCons(product <= other)
    else:
        total = pyscipopt.quicksum(weight * one * other for one, other, weight in products)
        model.addCons(total <= model.addVar(lb=None, obj=1))
    start = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - start
    status = "limit" if model.getStatus() == "timelimit" else model.getStatus()
    value, bound = (
        figure * float("inf") if model.isInfinity(abs(figure)) else figure
        for figure in (model.getPrimalbound(), model.getDualbound())
    )
    print_answer(status, value, bound, model.getNNodes(), seconds)


def main(peer: str, path: str, time_limit: str) -> None:
    size, terms = read_terms(Path(path))
    if peer == "highs":
        solve_with_highs(size, terms, float(time_limit))
    else:
        solve_with_scip(size, terms, float(time_limit), linear=peer == "scip")


if __name__ == "__main__":
    main(*sys.argv[1:])
