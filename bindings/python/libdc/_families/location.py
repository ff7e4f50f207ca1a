"""Open some sites, and serve each client from its cheapest open site."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._arrays import Inputs, Matrix, Table
from .._elements import counted
from .._errors import ArgumentError
from .._frames import are_names
from .._interval import Interval
from .._native import callback, lib
from .._oracle import Oracle, new_oracle
from .._types import Data, Elements, Floats, Indices
from . import from_matrix


def location(costs: Data, *, fixed_costs: Data = None, weights: Data = None) -> Oracle:
    """Minimises fixed plus service costs, from a row for each client and a column for each site.

    A pair is unusable if it is infinite, or absent from a sparse matrix.
    """
    matrix = Matrix(costs, "costs")
    rest = matrix.by_column(fixed_costs, "fixed_costs"), matrix.by_row(weights, "weights")
    return from_matrix(lib.dc_location_create, matrix, *rest)


def _points(inputs: Inputs, data: Data, name: str, metric: str) -> Table:
    values, rows, columns = points = inputs.table(data, name)
    if values.shape[1] != 2:
        raise ArgumentError(f"{name} must have 2 columns, not {values.shape[1]}")
    if not str(metric).startswith("great-circle") or columns is None:
        return points
    first, second = (str(column).lower() for column in columns)
    if ("lon" in first or "lng" in first) and "lat" in second:
        inputs.note(f"The columns of {name} are read as longitude and latitude, by their names.")
        return Table(values[:, ::-1], rows, columns[::-1])
    return points


def location_from_points(
    clients: Data,
    sites: Data = None,
    *,
    metric: str = "euclidean",
    fixed_costs: Data = None,
    weights: Data = None,
) -> Oracle:
    """The same from rows of (x, y) or (latitude, longitude). Sites default to the clients.

    The metric is "euclidean" or "great-circle". An ending "-floor", "-nearest" or "-ceiling" rounds
    each distance to a whole number.
    """
    inputs = Inputs()
    served = _points(inputs, clients, "clients", metric)
    serving = served if sites is None else _points(inputs, sites, "sites", metric)
    if are_names(served.columns) and set(served.columns or ()) == set(serving.columns or ()):
        axes = inputs.order(serving.columns, served.columns, "sites")
        serving = Table(serving.values[:, axes], serving.rows)
    return new_oracle(
        lib.dc_location_create_points,
        len(served.values),
        len(serving.values),
        metric,
        served.row_major,
        None if sites is None else serving.row_major,
        inputs.vector(fixed_costs, len(serving.values), "fixed_costs", serving.rows),
        inputs.vector(weights, len(served.values), "weights", served.rows),
        inputs=inputs,
        labels=serving.rows,
        client_labels=served.rows,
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
    assign(oracle, *counted(sites, oracle.n, "sites"), best, amounts)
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
