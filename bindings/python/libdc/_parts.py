"""Reducers, bounders and branchers. Each works alone, and inside a solver."""

import ctypes
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from ._errors import CallbackError, StateError
from ._interval import Interval, copy_of
from ._native import DC, Handle, callback, lib, output
from ._oracle import Oracle, write_number

BranchRule: TypeAlias = Callable[[Interval], int | tuple[int, bool]]


class Reducer(Handle):
    """Shrinks an interval, by a rule such as "pp" or "correcting"."""

    _c_type = "dc_reducer"
    _free = lib.dc_reducer_free

    def __init__(self, oracle: Oracle, rule: str) -> None:
        self._open(lib.dc_reducer_create, oracle, rule)

    def reduce(self, interval: Interval, *, accuracy: float = 0) -> float:
        """Fixes elements in place, and returns how much of the accuracy it spent."""
        return float(output(ctypes.c_double, lib.dc_reducer_apply, self, interval, accuracy))


class Bounder(Handle):
    """Gives a value that no set of an interval beats, by a named rule or by a function."""

    _c_type = "dc_bounder"
    _free = lib.dc_bounder_free

    def __init__(self, oracle: Oracle, rule: str | Callable[[Interval], float]) -> None:
        self._n = oracle.n
        if isinstance(rule, str):
            self._open(lib.dc_bounder_create, oracle, rule)
            return

        def write(interval: int, target: Any) -> None:
            write_number(target, rule(copy_of(interval)))

        self._open(lib.dc_bounder_create_callback, oracle, callback("dc_bound_fn", write), None)

    def __call__(self, interval: Interval) -> float:
        return float(output(ctypes.c_double, lib.dc_bounder_apply, self, interval))

    @property
    def solution(self) -> tuple[list[int], float] | None:
        """The best set that the last call came across, and its value."""
        items, count, value = np.empty(self._n, np.int32), ctypes.c_int32(), ctypes.c_double()
        try:
            lib.dc_bounder_solution(self, items, len(items), count, value)
        except StateError:
            return None
        return items[: count.value].tolist(), value.value


def branch_callback(rule: BranchRule) -> Any:
    def write(interval: int, element: Any, first: Any) -> None:
        answer = rule(copy_of(interval))
        picked, included = answer if isinstance(answer, tuple) else (answer, True)
        write_number(element, picked)
        if element[0] != picked:
            raise CallbackError(f"the brancher picked {picked}, which is no element")
        first[0] = DC.IN if included else DC.OUT

    return callback("dc_branch_fn", write)


class Brancher(Handle):
    """Picks a free element, and whether the half that holds it is searched first."""

    _c_type = "dc_brancher"
    _free = lib.dc_brancher_free

    def __init__(self, oracle: Oracle, rule: str | BranchRule) -> None:
        if isinstance(rule, str):
            self._open(lib.dc_brancher_create, oracle, rule)
            return

        self._open(lib.dc_brancher_create_callback, oracle, branch_callback(rule), None)

    def __call__(self, interval: Interval) -> tuple[int, bool]:
        element, first = ctypes.c_int32(), ctypes.c_int32()
        lib.dc_brancher_apply(self, interval, element, first)
        return element.value, first.value == DC.IN
