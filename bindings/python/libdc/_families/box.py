"""A real function on a box."""

import ctypes
import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from .._arrays import Inputs, floats
from .._elements import counted
from .._errors import CallbackError
from .._native import callback, lib, listed
from .._oracle import Oracle, Sense, new_oracle, sense_code, write_number
from .._types import Data, Elements, Floats

Regular: TypeAlias = Callable[[Floats, Floats], tuple[Data, float, float]]


def _regular_callback(regular: Regular, size: int) -> Any:
    def write(lower: Any, upper: Any, point: Any, value: Any, error: Any) -> None:
        where, best, most = regular(np.array(lower[:size]), np.array(upper[:size]))
        array = floats(where, "the callback's point")
        if len(array) != size:
            raise CallbackError(f"the callback gave {len(array)} coordinates, not {size}")
        ctypes.memmove(point, array.tobytes(), array.nbytes)
        write_number(value, best)
        write_number(error, most)

    return callback("dc_regular_fn", write)


def box(
    f: Callable[[Floats], float],
    lower: Data,
    upper: Data,
    *,
    sense: Sense = "minimize",
    lipschitz: float = math.inf,
    regular: Regular | None = None,
    halvings: int = 40,
) -> Oracle:
    """f(point) between two corners. Solve it to an `accuracy`, then call `box_point`.

    It needs a `lipschitz` constant, or `regular(lower, upper)`, which approximates f on a cell and
    returns the approximation's best point, its value there, and its largest error in the cell.
    """
    inputs = Inputs()
    start = inputs.table(lower, "lower", 1)
    size = len(start.values)
    end = inputs.vector(upper, size, "upper", start.rows, strict=False)

    def write(point: Any, target: Any) -> None:
        write_number(target, f(np.array(point[:size])))

    return new_oracle(
        lib.dc_box_create,
        *(size, start.row_major, end, sense_code(sense)),
        callback("dc_point_fn", write),
        *(regular and _regular_callback(regular, size), None, lipschitz, halvings),
        inputs=inputs,
    )


def box_point(oracle: Oracle, items: Elements) -> Floats:
    """The point that a solution stands for."""
    point: Floats = listed(lib.dc_box_point, oracle, *counted(items, oracle.n), dtype=np.float64)
    return point
