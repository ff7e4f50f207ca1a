"""The common job in one call."""

from typing import Any

from ._arrays import Data, Elements
from .errors import ArgumentError
from .oracle import Oracle, Sense, SetFunction, function
from .result import Result
from .solver import Solver


def solve(
    oracle: Oracle,
    k: int | None = None,
    *,
    at_least: int | None = None,
    at_most: int | None = None,
    costs: Data = None,
    budget: float | None = None,
    force: Elements = (),
    forbid: Elements = (),
    start: Elements | None = None,
    progress: bool = False,
    **options: float | str | None,
) -> Result:
    """Finds the best set: of exactly k elements, or of `at_least` to `at_most`.

    The chosen elements' `costs` stay within `budget`. `start` is a known solution, and `progress`
    shows a tqdm bar. Other keywords are options, such as `accuracy`, `time_limit` and `method`.
    """
    solver = Solver(oracle, k, **options)
    if at_least is not None or at_most is not None:
        if k is not None:
            raise ArgumentError("give either k, or at_least and at_most")
        solver.set_size(at_least or 0, at_most)
    if (costs is None) != (budget is None):
        raise ArgumentError("costs and budget go together")
    if budget is not None:
        solver.add_budget(costs, budget)
    solver.force(force)
    solver.forbid(forbid)
    if start is not None:
        solver.offer(start)
    return solver.solve(progress=progress)


def _optimize(sense: Sense, f: SetFunction, n: int | None, keywords: dict[str, Any]) -> Result:
    if isinstance(f, Oracle):
        if f.sense != sense or n not in (None, f.n):
            raise ArgumentError(f"the oracle is to {f.sense}, over n = {f.n} elements")
        return solve(f, **keywords)
    if n is None:
        raise ArgumentError("a function needs n, the number of elements")
    names = keywords.keys() & {"gains", "incremental", "monotone", "integer"}
    oracle = function(f, n, sense, **{name: keywords.pop(name) for name in names})
    return solve(oracle, **keywords)


def maximize(f: SetFunction, n: int | None = None, k: int | None = None, **keywords: Any) -> Result:
    """Maximises an oracle, or a submodular f(items) over the subsets of range(n).

    The keywords are those of `solve` and `function`.
    """
    return _optimize("maximize", f, n, {"k": k, **keywords})


def minimize(f: SetFunction, n: int | None = None, k: int | None = None, **keywords: Any) -> Result:
    """Minimises an oracle, or a supermodular f(items) over the subsets of range(n).

    The keywords are those of `solve` and `function`.
    """
    return _optimize("minimize", f, n, {"k": k, **keywords})
