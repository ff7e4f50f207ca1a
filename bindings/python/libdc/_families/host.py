"""Data correcting on a problem of the host's own, which need not be submodular."""

from collections.abc import Callable
from typing import Any, TypeAlias

from .._elements import counted
from .._errors import CallbackError
from .._interval import Interval, copy_of
from .._native import callback, lib
from .._oracle import Oracle, new_oracle, write_number
from .._parts import BranchRule, branch_callback
from .._types import Elements

Relax: TypeAlias = Callable[[Interval], float | tuple[float, Elements | None]]
Repaired: TypeAlias = Elements | tuple[Elements, float] | None
Repair: TypeAlias = Callable[[Interval, list[int] | None], Repaired]


def _write_set(found: Any, n: int, items: Any, count: Any) -> None:
    chosen = [] if found is None else counted(found, n, "the callback's set")[0].tolist()
    if len(chosen) > n:
        raise CallbackError(f"the callback gave {len(chosen)} items, of {n} elements")
    for place, item in enumerate(chosen):
        items[place] = item
    count[0] = -1 if found is None else len(chosen)


def _relax_callback(relax: Relax, n: int) -> Any:
    def write(interval: int, bound: Any, items: Any, count: Any) -> None:
        answer = relax(copy_of(interval))
        figure, found = answer if isinstance(answer, tuple) else (answer, None)
        write_number(bound, figure)
        _write_set(found, n, items, count)

    return callback("dc_relax_fn", write)


def _repair_callback(repair: Repair, n: int) -> Any:
    def write(interval: int, items: Any, count: Any, proximity: Any) -> None:
        answer: Any = repair(copy_of(interval), None if count[0] < 0 else items[: count[0]])
        if isinstance(answer, tuple) and len(answer) == 2 and hasattr(answer[0], "__iter__"):
            write_number(proximity, answer[1])
            answer = answer[0]
        _write_set(answer, n, items, count)

    return callback("dc_repair_fn", write)


def problem(
    objective: Oracle,
    relax: Relax,
    *,
    repair: Repair | None = None,
    branch: BranchRule | None = None,
) -> Oracle:
    """Optimises any objective, such as `Oracle(f, n)`, by Algorithm DC; see <dc/host.h>.

    `relax(interval)` returns a bound, or `(bound, items)`. `repair(interval, items)` returns a
    feasible set, `(set, proximity)` or None. `branch(interval)` is as for a `Brancher`.
    """
    if not isinstance(objective, Oracle):
        raise TypeError("the objective must be an oracle; wrap a function with libdc.Oracle")
    callbacks = (
        _relax_callback(relax, objective.n),
        repair and _repair_callback(repair, objective.n),
        branch and branch_callback(branch),
    )
    return new_oracle(lib.dc_host_create, objective, *callbacks, None, labels=objective.labels)
