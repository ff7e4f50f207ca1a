"""Covering models. `distances` is a location oracle, or a matrix of clients by sites."""

from collections.abc import Callable

from .._arrays import Inputs, Matrix
from .._native import lib
from .._oracle import Oracle, new_oracle
from .._types import Data
from . import from_matrix
from .location import client_count, location


def _as_oracle(distances: Data) -> Oracle:
    return distances if isinstance(distances, Oracle) else location(distances)


def _derived(
    create: Callable[..., None], source: Oracle, inputs: Inputs, *arguments: object
) -> Oracle:
    names = {"labels": source.labels, "client_labels": source.client_labels}
    return new_oracle(create, source, *arguments, inputs=inputs, **names)


def cover(distances: Data, radius: float) -> Oracle:
    """Minimises the fixed costs, or else the number, of sites that reach every client."""
    source = _as_oracle(distances)
    inputs = Inputs(source._unit)
    return _derived(lib.dc_cover_create, source, inputs, inputs.limit(radius, "radius"))


def max_cover(distances: Data, radius: float, *, weights: Data = None) -> Oracle:
    """Maximises the weight of the clients that have a site within the radius."""
    source = _as_oracle(distances)
    inputs = Inputs(source._unit)
    reach = inputs.limit(radius, "radius")
    array = inputs.vector(weights, client_count(source), "weights", source.client_labels)
    return _derived(lib.dc_max_cover_create, source, inputs, reach, array)


def center(distances: Data) -> Oracle:
    """Minimises the largest distance from a client to its nearest site."""
    return _derived(lib.dc_center_create, _as_oracle(distances), Inputs())


def set_cover(covers: Data, *, costs: Data = None) -> Oracle:
    """Minimises the cost of columns such that each row has a nonzero entry in at least one."""
    matrix = Matrix(covers, "covers")
    return from_matrix(lib.dc_set_cover_create, matrix, matrix.by_column(costs, "costs"))


def set_partition(covers: Data, *, costs: Data = None) -> Oracle:
    """Minimises the cost of columns such that each row has a nonzero entry in exactly one."""
    matrix = Matrix(covers, "covers")
    return from_matrix(lib.dc_set_partition_create, matrix, matrix.by_column(costs, "costs"))
