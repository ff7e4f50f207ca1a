"""The common job in one call."""

from typing import Any

from ._errors import ArgumentError
from ._oracle import Oracle, Sense, SetFunction
from ._result import Result
from ._solver import Solver


def solve(
    oracle: Oracle, k: int | None = None, *, progress: bool = False, **keywords: Any
) -> Result:
    """Finds the best set in the oracle's own sense, with the keywords of `Solver`.

    `progress` shows a tqdm bar.
    """
    return Solver(oracle, k, **keywords).solve(progress=progress)


def _optimize(sense: Sense, f: SetFunction, n: int | None, keywords: dict[str, Any]) -> Result:
    if isinstance(f, Oracle):
        if f.sense != sense or n not in (None, f.n):
            raise ArgumentError(f"the oracle is to {f.sense}, over n = {f.n} elements")
        return solve(f, **keywords)
    if n is None:
        raise ArgumentError("a function needs n, the number of elements")
    names = keywords.keys() & {"gains", "add", "undo", "integer", "monotone"}
    oracle = Oracle(f, n, sense=sense, **{name: keywords.pop(name) for name in names})
    return solve(oracle, **keywords)


def maximize(f: SetFunction, n: int | None = None, k: int | None = None, **keywords: Any) -> Result:
    """Maximises an oracle, or a submodular f(items) over the subsets of range(n).

    The keywords are those of `solve` and `Oracle`.
    """
    return _optimize("maximize", f, n, {"k": k, **keywords})


def minimize(f: SetFunction, n: int | None = None, k: int | None = None, **keywords: Any) -> Result:
    """Minimises an oracle, or a supermodular f(items) over the subsets of range(n).

    The keywords are those of `solve` and `Oracle`.
    """
    return _optimize("minimize", f, n, {"k": k, **keywords})
