"""Covering models. `distances` is a location oracle, or a matrix of clients by sites."""

from collections.abc import Callable

from .._arrays import Data, Matrix, vector
from .._native import lib
from .._oracle import Oracle, new_oracle
from . import from_matrix
from .location import client_count, location


def _as_oracle(distances: Data) -> Oracle:
    return distances if isinstance(distances, Oracle) else location(distances)


def _derived(create: Callable[..., None], source: Oracle, *arguments: object) -> Oracle:
    names = {"labels": source.labels, "client_labels": source.client_labels}
    return new_oracle(create, source, *arguments, **names)


def cover(distances: Data, radius: float) -> Oracle:
    """Minimises the fixed costs, or else the number, of sites that reach every client."""
    return _derived(lib.dc_cover_create, _as_oracle(distances), radius)


def max_cover(distances: Data, radius: float, *, weights: Data = None) -> Oracle:
    """Maximises the weight of the clients that have a site within the radius."""
    source = _as_oracle(distances)
    array = vector(weights, client_count(source), "weights", source.client_labels)
    return _derived(lib.dc_max_cover_create, source, radius, array)


def center(distances: Data) -> Oracle:
    """Minimises the largest distance from a client to its nearest site."""
    return _derived(lib.dc_center_create, _as_oracle(distances))


def set_cover(covers: Data, *, costs: Data = None) -> Oracle:
    """Minimises the cost of columns such that each row has a nonzero entry in at least one."""
    matrix = Matrix(covers, "covers")
    return from_matrix(lib.dc_set_cover_create, matrix, matrix.by_column(costs, "costs"))


def set_partition(covers: Data, *, costs: Data = None) -> Oracle:
    """Minimises the cost of columns such that each row has a nonzero entry in exactly one."""
    matrix = Matrix(covers, "covers")
    return from_matrix(lib.dc_set_partition_create, matrix, matrix.by_column(costs, "costs"))
