"""Quadratic assignment. Element facility * n + location puts that facility there."""

import math

from .._arrays import Inputs
from .._elements import indices
from .._errors import ArgumentError
from .._native import lib
from .._oracle import Oracle, new_oracle
from .._types import Data, Elements


def assignment(flows: Data, distances: Data, *, linear: Data = None) -> Oracle:
    """Minimises the sum of flows[i, j] * distances[p[i], p[j]], plus that of linear[i, p[i]]."""
    inputs = Inputs()
    facilities = inputs.square(flows, "flows")
    n = len(facilities.values)
    locations = inputs.square(distances, "distances", n)
    costs = None
    if linear is not None:
        costs = inputs.aligned(linear, "linear", n, facilities.columns, locations.columns)
    arguments = n, facilities.row_major, locations.row_major, costs
    return new_oracle(lib.dc_assignment_create, *arguments, inputs=inputs)


def general_assignment(costs: Data) -> Oracle:
    """Minimises the sum of costs[e, f] over the ordered pairs of a permutation's elements."""
    inputs = Inputs()
    matrix = inputs.square(costs, "costs").row_major
    n = math.isqrt(len(matrix))
    if n * n != len(matrix):
        raise ArgumentError(f"costs must have n * n rows, not {len(matrix)}")
    return new_oracle(lib.dc_assignment_create_general, n, matrix, inputs=inputs)


def permutation(items: Elements) -> list[int]:
    """Each facility's location in a solution."""
    chosen = sorted(indices(items).tolist())
    locations = [item - facility * len(chosen) for facility, item in enumerate(chosen)]
    if sorted(locations) != list(range(len(chosen))):
        raise ArgumentError("the items are no permutation")
    return locations
