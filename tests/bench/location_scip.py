"""Solves one location file with SCIP, in the formulation of location_highs.py."""

import sys
import time
from pathlib import Path

import pyscipopt

from .harness import print_answer
from .location_files import read_location


def main(path: str, file_format: str, time_limit: str, capacity: str = "") -> None:
    problem = read_location(Path(path), file_format, capacity)
    model = pyscipopt.Model()
    model.hideOutput()
    model.setParam("limits/time", float(time_limit))
    opened = [model.addVar(vtype="B", obj=cost) for cost in problem.fixed_costs]
    limits = problem.limits
    kind = "B" if limits is not None and limits.single_source else "C"
    shares = [[model.addVar(vtype=kind, ub=1, obj=cost) for cost in row] for row in problem.costs]
    for assigned in shares:
        model.addCons(pyscipopt.quicksum(assigned) == 1)
        for share, site in zip(assigned, opened, strict=True):
            model.addCons(share <= site)
    if problem.open_count is not None:
        model.addCons(pyscipopt.quicksum(opened) == problem.open_count)
    if limits is not None:
        rooms = [float(room) * site for room, site in zip(limits.capacities, opened, strict=True)]
        for index, room in enumerate(rooms):
            loads = zip(limits.demands, shares, strict=True)
            model.addCons(pyscipopt.quicksum(float(d) * row[index] for d, row in loads) <= room)
        model.addCons(pyscipopt.quicksum(rooms) >= float(limits.demands.sum()))

    start = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - start

    status = {"timelimit": "limit"}.get(model.getStatus(), model.getStatus())
    print_answer(status, model.getPrimalbound(), model.getDualbound(), model.getNNodes(), seconds)


if __name__ == "__main__":
    main(*sys.argv[1:])
