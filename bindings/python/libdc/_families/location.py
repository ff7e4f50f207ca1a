"""Open some sites, and serve each client from its cheapest open site."""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np

from .._arrays import Data, Elements, Floats, Indices, Matrix, axis_labels, counted, floats, vector
from .._errors import ArgumentError
from .._interval import Interval
from .._native import callback, lib
from .._oracle import Oracle, new_oracle
from . import from_matrix


def location(costs: Data, *, fixed_costs: Data = None, weights: Data = None) -> Oracle:
    """Minimises fixed plus service costs, from a row for each client and a column for each site.

    A pair is unusable if it is infinite, or absent from a sparse matrix.
    """
    matrix = Matrix(costs, "costs")
    rest = matrix.by_column(fixed_costs, "fixed_costs"), matrix.by_row(weights, "weights")
    return from_matrix(lib.dc_location_create, matrix, *rest)


def _points(data: Data, name: str) -> Floats:
    points = floats(data, name, 2)
    if points.shape[1] != 2:
        raise ArgumentError(f"{name} must have 2 columns, not {points.shape[1]}")
    return points


def location_from_points(
    clients: Data,
    sites: Data = None,
    *,
    metric: Literal["euclidean", "great-circle"] = "euclidean",
    fixed_costs: Data = None,
    weights: Data = None,
) -> Oracle:
    """The same from rows of (x, y) or (latitude, longitude). Sites default to the clients."""
    client_points, client_labels = _points(clients, "clients"), axis_labels(clients, 0)
    site_points = None if sites is None else _points(sites, "sites")
    site_count = len(client_points if site_points is None else site_points)
    labels = client_labels if sites is None else axis_labels(sites, 0)
    return new_oracle(
        lib.dc_location_create_points,
        len(client_points),
        site_count,
        metric,
        client_points,
        site_points,
        vector(fixed_costs, site_count, "fixed_costs", labels),
        vector(weights, len(client_points), "weights", client_labels),
        labels=labels,
        client_labels=client_labels,
    )


def client_count(oracle: Oracle) -> int:
    """The number of clients of a location, facility or coverage oracle."""
    count: int = lib.dc_location_client_count(oracle)
    if count < 0:
        raise ArgumentError(f"a {oracle.kind} oracle has no clients")
    return count


def fixed_costs(oracle: Oracle) -> Floats:
    """What it costs to open each site."""
    costs = np.empty(oracle.n)
    lib.dc_location_fixed_costs(oracle, costs)
    return costs


def assign_with(
    assign: Callable[..., None], oracle: Oracle, sites: Elements, clients: int
) -> tuple[Indices, Floats]:
    best, amounts = np.empty(clients, np.int32), np.empty(clients)
    assign(oracle, *counted(sites), best, amounts)
    return best, amounts


def assign(oracle: Oracle, sites: Elements) -> tuple[Indices, Floats]:
    """Each client's cheapest of these sites (-1 if none is usable), and its weighted cost."""
    return assign_with(lib.dc_location_assign, oracle, sites, client_count(oracle))


def hammer(oracle: Oracle, interval: Interval | None = None) -> dict[tuple[int, ...], float]:
    """The Hammer polynomial: a coefficient counts when all of its sites are closed."""
    terms = {}

    def receive(sites: Any, degree: int, coefficient: float) -> None:
        terms[tuple(sites[:degree])] = coefficient

    lib.dc_location_hammer(oracle, interval, callback("dc_term_fn", receive), None)
    return terms
