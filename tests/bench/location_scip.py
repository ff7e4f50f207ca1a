"""Solves one location file with SCIP, in the formulation of location_highs.py."""

import sys
import time
from pathlib import Path

import pyscipopt

from .harness import print_answer
from .location_files import read_location


def main(path: str, file_format: str, time_limit: str) -> None:
    problem = read_location(Path(path), file_format)
    model = pyscipopt.Model()
    model.hideOutput()
    model.setParam("limits/time", float(time_limit))
    opened = [model.addVar(vtype="B", obj=cost) for cost in problem.fixed_costs]
    for costs in problem.costs:
        assigned = [model.addVar(ub=1, obj=cost) for cost in costs]
        model.addCons(pyscipopt.quicksum(assigned) == 1)
        for share, site in zip(assigned, opened, strict=True):
            model.addCons(share <= site)
    if problem.open_count is not None:
        model.addCons(pyscipopt.quicksum(opened) == problem.open_count)

    start = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - start

    status = {"timelimit": "limit"}.get(model.getStatus(), model.getStatus())
    print_answer(status, model.getPrimalbound(), model.getDualbound(), model.getNNodes(), seconds)


if __name__ == "__main__":
    main(*sys.argv[1:])
