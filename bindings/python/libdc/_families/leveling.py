"""The leveling bound for a quadratic 0-1 program of the host's own."""

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np

from .._arrays import Inputs
from .._native import callback, lib, output
from .._oracle import write_number
from .._types import Data, Floats


def leveling_bound(
    least: Callable[[Floats, int | None], float],
    matrix: Data,
    ones: int,
    *,
    iterations: int = 100,
    spread: float = 0,
) -> float:
    """Bounds x'(matrix)x from below, where every solution x has exactly `ones` ones.

    `least(costs, forced)` returns the least linear cost of a solution that has the element
    `forced`, or of any if that is None; infinity if there is none. See <dc/leveling.h>.
    """
    array = Inputs().square(matrix, "the matrix").row_major

    def write(costs: Any, n: int, forced: int, target: Any) -> None:
        write_number(target, least(np.array(costs[:n]), None if forced < 0 else forced))

    rest = callback("dc_linear_fn", write), None, iterations, spread
    return float(output(ctypes.c_double, lib.dc_leveling_bound, len(array), ones, array, *rest))
