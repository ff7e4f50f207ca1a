"""Times constrained problems and sums beside HiGHS, by CPU time on one thread.

It fails if the answers differ, or unless: all that HiGHS finishes within the limit is finished; no
run takes over 3 times HiGHS's time plus 50 ms; and the geometric mean is 10 times faster. A run
that is not finished counts as taking the limit.
"""

import argparse
import math
import statistics
import sys
import time
from dataclasses import dataclass

import highspy
import libdc
import numpy as np

from .cliffs_instances import KINDS, Function, Row, draw

MOST_RATIO = 3
GRACE_SECONDS = 0.05
LEAST_MEAN_SPEEDUP = 10


@dataclass(frozen=True)
class Answer:
    """The value is None unless it is proved, and infinite if nothing is feasible."""

    value: float | None
    seconds: float


def _answer(value: float | None, start: float, limit: float) -> Answer:
    seconds = time.process_time() - start
    return Answer(None, limit) if value is None or seconds > limit else Answer(value, seconds)


def with_libdc(function: Function, rules: list[Row], limit: float) -> Answer:
    """The time includes making the solver, but not the oracle."""
    start = time.process_time()
    solver = libdc.Solver(function.oracle)
    for rule in rules:
        solver.add_constraint(rule.columns, rule.values, lower=rule.lower, upper=rule.upper)
    while solver.step().status == "running" and time.process_time() < start + limit:
        pass
    result = solver.result
    proved = {"optimal": result.value, "infeasible": math.inf}
    return _answer(proved.get(result.status), start, limit)


def with_highs(function: Function, rules: list[Row], limit: float) -> Answer:
    """The time leaves out building the model."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0.0)
    count, n = len(function.objective), function.oracle.n
    sign = -1 if function.maximize else 1
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, np.arange(count), sign * np.array(function.objective))
    highs.changeColsIntegrality(n, np.arange(n), np.ones(n, np.uint8))
    rows, matrix = function.rows + rules, function.matrix(rules)
    lower, upper = np.array([(row.lower, row.upper) for row in rows], float).T
    highs.addRows(len(rows), lower, upper, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
    start = time.process_time()
    # Its own limit is on the wall clock, which runs ahead on a busy machine.
    highs.cbMipInterrupt.subscribe(lambda call: call.interrupt(time.process_time() > start + limit))
    highs.run()
    proved = {"Optimal": sign * highs.getObjectiveValue(), "Infeasible": math.inf}
    return _answer(proved.get(highs.modelStatusToString(highs.getModelStatus())), start, limit)


def verdict(ours: Answer, theirs: Answer) -> str:
    """Empty if all is well."""
    if theirs.value is None:
        return ""
    if ours.value is None:
        return "open"
    if not math.isclose(ours.value, theirs.value, rel_tol=1e-6, abs_tol=1e-4):
        return "different"
    return "slow" if ours.seconds > MOST_RATIO * theirs.seconds + GRACE_SECONDS else ""


def main() -> None:
    """Prints a line for each kind, and then the three criteria."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", default=[""], help="parts of the kinds' names (default: all kinds)")
    add("--seeds", nargs="+", type=int, default=[0, 1, 2], help="default: %(default)s")
    add("--time-limit", type=float, default=2, help="CPU seconds a run (default: %(default)s)")
    add("--dcsolve", help=argparse.SUPPRESS)
    options = parser.parse_args()
    kinds = [kind for kind in KINDS if any(name in kind for name in options.names)]
    if not kinds:
        sys.exit(f"no such kind; there are {', '.join(KINDS)}")
    speedups, verdicts = [], []
    print("Milliseconds of libdc / of HiGHS, by seed")
    for kind in kinds:
        cells = []
        for seed in options.seeds:
            function, rules = draw(kind, seed)
            ours = with_libdc(function, rules, options.time_limit)
            theirs = with_highs(function, rules, options.time_limit)
            speedups.append(theirs.seconds / max(ours.seconds, 1e-6))
            verdicts.append(verdict(ours, theirs))
            cells.append(f"{1e3 * ours.seconds:7.1f} /{1e3 * theirs.seconds:5.0f} {verdicts[-1]:9}")
        print(f"{kind:32}", *cells, flush=True)
    mean = statistics.geometric_mean(speedups)
    print(f"{len(kinds)} kinds, {len(verdicts)} runs, {verdicts.count('different')} different")
    print(f"Open where HiGHS finished: {verdicts.count('open')}")
    print(f"Over {MOST_RATIO} times its time plus {GRACE_SECONDS} s: {verdicts.count('slow')}")
    print(f"Geometric mean: {mean:.1f} times faster")
    sys.exit(any(verdicts) or mean < LEAST_MEAN_SPEEDUP)


if __name__ == "__main__":
    main()
