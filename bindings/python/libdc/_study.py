"""The questions that follow the first answer: every size or budget, what-if, and alternatives."""

import ctypes
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Inputs
from ._elements import counted
from ._errors import ArgumentError, StateError
from ._flows import listed_flows, sourcing_of
from ._interrupt import CtrlC, on_ctrl_c
from ._native import Handle, lib, listed, output
from ._result import Flow
from ._solver import _STATUSES, Solver
from ._types import Data, Elements


class Answer(NamedTuple):
    """One answer of a study. Its optimum lies between `value` and `bound`."""

    subject: float
    """The size or budget, the reversed element, or the alternative's place from 0."""
    status: str
    selected: list[int] | None
    labels: list[Any] | None
    value: float
    bound: float
    gap: float
    margin: float
    """What-if: how much better the reversal may become before the solution stops being optimal."""
    flows: list[Flow] | None = None
    """As a result's."""


class Study(NamedTuple):
    """`status` is "optimal" once every answer is proved, and a list of alternatives is whole."""

    status: str
    answers: list[Answer]
    notes: list[str]


class _Search(Handle):
    _c_type = "dc_study"
    _free = lib.dc_study_free

    def __init__(self, create: Callable[..., None], solver: Solver, *arguments: object) -> None:
        self._open(create, solver, *arguments)
        self._solver = solver

    def _step(self) -> str:
        try:
            return _STATUSES[output(ctypes.c_int32, lib.dc_study_step, self)]
        except CtrlC:
            self._solver.interrupt()
            return "running"

    def _answer(self, index: int, subject: float) -> Answer:
        state, value, bound, gap, margin = (
            output(ctypes.c_double, lib.dc_study_number, self, index, name)
            for name in ("state", "value", "bound", "gap", "margin")
        )
        selected = labels = None
        with suppress(StateError):
            selected = listed(lib.dc_study_solution, self, index).tolist()
        if selected is not None and self._solver._oracle.labels is not None:
            labels = [self._solver._oracle.labels[element] for element in selected]
        has_flows = selected is not None and sourcing_of(self._solver._oracle) is not None
        flows = listed_flows(lib.dc_study_flows, self, index) if has_flows else None
        status = _STATUSES[int(state)]
        return Answer(subject, status, selected, labels, value, bound, gap, margin, flows)

    def run(self, subjects: Iterable[float], notes: Iterable[str] = ()) -> Study:
        with on_ctrl_c(self._solver.interrupt):
            while (status := self._step()) == "running":
                pass
        pairs = zip(range(lib.dc_study_count(self)), subjects, strict=False)
        return Study(status, [self._answer(*pair) for pair in pairs], [*self._solver.notes, *notes])


def frontier(solver: Solver, limits: Iterable[float], *, costs: Data = None) -> Study:
    """The optimum for each exact size in `limits`, or with `costs` for each budget."""
    inputs, oracle = Inputs(), solver._oracle
    prices = inputs.vector(costs, oracle.n, "costs", oracle.labels)
    subjects = list(limits)
    if any(isinstance(limit, str | bool) for limit in subjects):
        raise ArgumentError("limits must be numbers, as in range(2, 9)")
    array = np.array([inputs.limit(limit, "limits") for limit in subjects], dtype=np.float64)
    search = _Search(lib.dc_study_frontier, solver, prices, array, len(array))
    return search.run(subjects, inputs.notes)


def what_if(solver: Solver, items: Elements | None = None) -> Study:
    """The optimum with the decision on each of `items` reversed; by default, on every element.

    The solver must have a solution.
    """
    n = solver._oracle.n
    array, count = counted(range(n) if items is None else items, n)
    return _Search(lib.dc_study_what_if, solver, array, count).run(array.tolist())


def alternatives(solver: Solver, count: int) -> Study:
    """The `count` best different sets, the optimum first."""
    return _Search(lib.dc_study_alternatives, solver, count).run(range(count))
