"""Set covering and partitioning: libdc beside HiGHS and SCIP, each on one thread, to a gap of 0.

Times leave out reading and modelling. The peers' are CPU times. libdc's are by the wall clock,
which can only count against it.
"""

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from itertools import islice

import highspy
import numpy as np
import pyscipopt

from .harness import Instance, Run, argument_parser, find_instances, run_dcsolve
from .report import Table, mean_text, processor, ratio_text, seconds_text

DEFAULTS = ("orlib-scp", "orlib-spp")


@dataclass(frozen=True)
class Covering:
    """Each row lists its columns, and is to be covered once if `exact`, or else at least once."""

    costs: list[int]
    rows: list[list[int]]
    exact: bool


def read_covering(instance: Instance) -> Covering:
    words = map(int, instance.path.read_text().split())
    row_count, column_count = islice(words, 2)

    def read_list() -> list[int]:
        return [index - 1 for index in islice(words, next(words))]

    if instance.format == "orlib-scp":
        costs = list(islice(words, column_count))
        return Covering(costs, [read_list() for _ in range(row_count)], exact=False)
    problem = Covering([], [[] for _ in range(row_count)], exact=True)
    for column in range(column_count):
        problem.costs.append(next(words))
        for row in read_list():
            problem.rows[row].append(column)
    return problem


def cpu_seconds(solve: Callable[[], object]) -> float:
    start = time.process_time()
    solve()
    return time.process_time() - start


def run_highs(problem: Covering, time_limit: float) -> Run:
    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": time_limit}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    count = len(problem.costs)
    columns = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, columns, np.array(problem.costs, dtype=float))
    highs.changeColsIntegrality(count, columns, np.ones(count, dtype=np.uint8))
    upper = 1.0 if problem.exact else np.inf
    for row in problem.rows:
        highs.addRow(1.0, upper, len(row), np.array(row, dtype=np.int32), np.ones(len(row)))
    seconds = cpu_seconds(highs.run)
    proved = highs.getModelStatus().name == "kOptimal"
    info = highs.getInfo()
    return Run(proved, info.objective_function_value, info.mip_dual_bound, None, seconds, 0)


def run_scip(problem: Covering, time_limit: float) -> Run:
    model = pyscipopt.Model()
    model.hideOutput()
    model.setParam("limits/time", time_limit)
    chosen = [model.addVar(vtype="B", obj=cost) for cost in problem.costs]
    for row in problem.rows:
        covers = pyscipopt.quicksum(chosen[column] for column in row)
        model.addCons(covers == 1 if problem.exact else covers >= 1)
    seconds = cpu_seconds(model.optimize)
    proved = model.getStatus() == "optimal"
    return Run(proved, model.getPrimalbound(), model.getDualbound(), None, seconds, 0)


def main() -> None:
    options = argument_parser(__doc__, DEFAULTS).parse_args()
    instances = find_instances(options.data, options.names)
    for instance in instances:
        if instance.format not in DEFAULTS:
            sys.exit(f"{instance.name} is no covering file: its format is {instance.format}")

    print(f"{processor()}; HiGHS {version('highspy')}; PySCIPOpt {version('pyscipopt')}\n")
    table = Table("Instance", "Nodes", "libdc, s", "HiGHS, s", "SCIP, s", "Time ratio")
    ratios, faults = [], []
    for instance in instances:
        problem = read_covering(instance)
        runs = {
            "libdc": run_dcsolve(options, instance),
            "HiGHS": run_highs(problem, options.time_limit),
            "SCIP": run_scip(problem, options.time_limit),
        }
        ours = runs["libdc"]
        ratios.append(min(runs["HiGHS"].seconds, runs["SCIP"].seconds) / ours.seconds)
        times = map(seconds_text, runs.values())
        table.add(instance.name, str(ours.nodes), *times, ratio_text(ratios[-1]))
        faults += [
            f"{instance.name}: the optimum is {instance.optimum}, but {solver} gave {run}"
            for solver, run in runs.items()
            if not run.agrees_with(instance.optimum)
        ]

    print(f"\nGeometric mean against the faster peer: {mean_text(ratios)}.")
    if faults:
        sys.exit("\n".join(faults))
    print("Every answer agrees with the published optimum.")


if __name__ == "__main__":
    main()
