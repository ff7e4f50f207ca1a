"""The travelling salesperson."""

import ctypes

import numpy as np

from .._arrays import Inputs
from .._elements import counted, indices
from .._errors import ArgumentError
from .._frames import is_sparse, summed
from .._native import lib, output
from .._oracle import Oracle, new_oracle
from .._types import Data, Elements


def tour(costs: Data) -> Oracle:
    """Minimises a closed tour's length. costs[i, j] leads from i to j; infinity forbids it.

    A pair that a sparse matrix does not store cannot be used.
    """
    if is_sparse(costs):
        entries = summed(costs)
        costs = np.full(entries.shape, np.inf, np.result_type(entries.dtype, np.float64))
        costs[entries.row, entries.col] = entries.data
    inputs = Inputs()
    matrix = inputs.square(costs, "costs").row_major
    return new_oracle(lib.dc_tour_create, len(matrix), matrix, inputs=inputs)


def _city_count(oracle: Oracle) -> int:
    count: int = lib.dc_tour_city_count(oracle)
    if count < 0:
        raise ArgumentError(f"this is a {oracle.kind} oracle, not a tour")
    return count


def tour_element(oracle: Oracle, start: int, end: int) -> int:
    """The element that joins two cities, to force or forbid."""
    return int(output(ctypes.c_int32, lib.dc_tour_element, oracle, start, end))


def tour_order(oracle: Oracle, items: Elements) -> list[int]:
    """The cities in the order in which a solution visits them, from city 0."""
    cities = np.empty(_city_count(oracle), np.int32)
    lib.dc_tour_order(oracle, *counted(items, oracle.n), cities)
    return [int(city) for city in cities]


def tour_items(oracle: Oracle, cities: Elements) -> list[int]:
    """The elements of the tour through all cities in this order."""
    order, count = indices(cities, "cities"), _city_count(oracle)
    if len(order) != count:
        raise ArgumentError(f"a tour has {count} cities, not {len(order)}")
    items = np.empty(count, np.int32)
    lib.dc_tour_items(oracle, order, items)
    return [int(item) for item in items] if count > 1 else []
