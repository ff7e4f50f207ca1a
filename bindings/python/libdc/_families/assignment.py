"""Quadratic assignment. Element facility * n + location puts that facility there."""

import math

from .._arrays import Data, Elements, indices, square_floats
from .._errors import ArgumentError
from .._native import lib
from .._oracle import Oracle, new_oracle


def assignment(flows: Data, distances: Data, *, linear: Data = None) -> Oracle:
    """Minimises the sum of flows[i, j] * distances[p[i], p[j]], plus that of linear[i, p[i]]."""
    first = square_floats(flows, "flows")
    second = square_floats(distances, "distances", len(first))
    third = None if linear is None else square_floats(linear, "linear", len(first))
    return new_oracle(lib.dc_assignment_create, len(first), first, second, third)


def general_assignment(costs: Data) -> Oracle:
    """Minimises the sum of costs[e, f] over the ordered pairs of a permutation's elements."""
    matrix = square_floats(costs, "costs")
    n = math.isqrt(len(matrix))
    if n * n != len(matrix):
        raise ArgumentError(f"costs must have n * n rows, not {len(matrix)}")
    return new_oracle(lib.dc_assignment_create_general, n, matrix)


def permutation(items: Elements) -> list[int]:
    """Each facility's location in a solution."""
    chosen = sorted(indices(items).tolist())
    locations = [item - facility * len(chosen) for facility, item in enumerate(chosen)]
    if sorted(locations) != list(range(len(chosen))):
        raise ArgumentError("the items are no permutation")
    return locations
