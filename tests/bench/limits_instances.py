"""A large generated problem of every family. Each takes a size, which is 1 by default."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import sqrt

import libdc
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.spatial.distance import cdist

Floats = NDArray[np.float64]
RANDOM = np.random.default_rng(1)


@dataclass(frozen=True)
class Problem:
    """`build` is the constructor's call, on data that is ready."""

    shape: str
    build: Callable[[], libdc.Oracle]
    k: int | None = None
    costs: Floats | None = None
    budget: float = 0


def side(default: int, size: float) -> int:
    """The side of a square matrix with `size` times the default's entries."""
    return round(default * sqrt(size))


def scattered(rows: int, columns: int, per_column: int) -> sparse.csr_array:
    """No pair comes twice, and with enough columns each row has an entry."""
    stride = rows // per_column
    places = RANDOM.integers(stride, size=(columns, per_column))
    places[:stride] = np.arange(min(stride, columns))[:, None]
    places += stride * np.arange(per_column)
    where = places.ravel(), np.repeat(np.arange(columns), per_column)
    matrix = sparse.coo_array((RANDOM.uniform(0.01, 0.9, places.size), where), (rows, columns))
    return matrix.tocsr()  # A COO matrix would be sorted again for each oracle.


def distances(n: int) -> Floats:
    points = RANDOM.random((n, 2)) * 1e4
    return np.asarray(cdist(points, points).round())


def dense(family: Callable[[Floats], libdc.Oracle], size: float) -> Problem:
    n = side(4000, size)
    return Problem(f"{n} x {n}", partial(family, RANDOM.uniform(0, 0.2, (n, n))), 50)


def wide(family: Callable[..., libdc.Oracle], k: int | None, size: float) -> Problem:
    n = round(1e5 * size) * 10
    return Problem(f"{n} x {n}, 10 a column", partial(family, scattered(n, n, 10)), k)


def tall(family: Callable[..., libdc.Oracle], size: float) -> Problem:
    rows = round(20 * size) * 50_000
    return Problem(f"{rows} x 200, a quarter", partial(family, scattered(rows, 200, rows // 4)), 20)


def saturated(amounts: sparse.csr_array) -> libdc.Oracle:
    return libdc.saturated(amounts, np.ones(amounts.shape[0]))


def budget(k: int | None, size: float) -> Problem:
    plain = wide(libdc.feature, k, size)
    costs = RANDOM.uniform(1, 10, round(1e5 * size) * 10)
    return Problem(f"{plain.shape}, a budget", plain.build, k, costs, 2000)


def summed(size: float) -> Problem:
    n = round(1e5 * size) * 10
    terms = [libdc.feature(scattered(n, n, 10)), libdc.linear(-RANDOM.uniform(0, 9, n))]
    return Problem(f"{n} elements", partial(libdc.weighted_sum, terms))


def callback(size: float) -> Problem:
    n = round(1e5 * size)
    weights = RANDOM.random(n)

    def root(items: list[int]) -> float:
        return sqrt(weights[items].sum())

    return Problem(f"{n} elements", partial(libdc.Oracle, root, n, monotone=True), 20)


def median(size: float) -> Problem:
    n = side(5000, size)
    return Problem(f"{n} x {n}", partial(libdc.location, distances(n)), 100)


def plants(size: float) -> Problem:
    n = side(4000, size)
    return Problem(f"{n} x {n}", partial(libdc.location, distances(n), fixed_costs=np.full(n, 2e4)))


def sparse_plants(size: float) -> Problem:
    n = round(2e4 * size) * 50
    build = partial(
        libdc.location, scattered(n, n // 5, 50), fixed_costs=RANDOM.uniform(1, 9, n // 5)
    )
    return Problem(f"{n} x {n // 5}, 50 a column", build)


def points(k: int, size: float) -> Problem:
    n = round(20_000 * size)
    return Problem(f"{n} points", partial(libdc.location_from_points, RANDOM.random((n, 2))), k)


def covering(family: Callable[..., libdc.Oracle], k: int | None, size: float) -> Problem:
    n = side(5000, size)
    return Problem(f"{n} x {n}", partial(family, libdc.location(distances(n))), k)


def columns(family: Callable[..., libdc.Oracle], size: float) -> Problem:
    n = round(1e6 * size)
    build = partial(family, scattered(5000, n, 10), costs=RANDOM.integers(1, 100, n))
    return Problem(f"5000 x {n}, 10 a column", build)


def logdet(share: float, size: float) -> Problem:
    n = side(2000, size)
    factors = RANDOM.normal(size=(n, 50))
    covariance = factors @ factors.T / 50 + np.eye(n)
    return Problem(f"{n} x {n}", partial(libdc.logdet, covariance), round(share * n) or None)


def design(size: float) -> Problem:
    n = round(1e5 * size)
    return Problem(f"{n} x 100", partial(libdc.design, RANDOM.normal(size=(n, 100))), 200)


def qubo(size: float) -> Problem:
    n = side(4000, size)
    return Problem(f"{n} x {n}", partial(libdc.quadratic, RANDOM.integers(-99, 100, (n, n))))


def max_cut(size: float) -> Problem:
    n = round(1e6 * size)
    tails = np.repeat(np.arange(n), 3)
    edges = np.column_stack([tails, (tails + RANDOM.integers(1, n, 3 * n)) % n])
    return Problem(f"{n} vertices, {3 * n} edges", partial(libdc.max_cut, n, edges))


def graph_cut(size: float) -> Problem:
    n = side(4000, size)
    return Problem(f"{n} x {n}", partial(libdc.graph_cut, np.exp(-distances(n) / 1e3)), 50)


def tour(default: int, symmetric: bool, size: float) -> Problem:
    n = side(default, size)
    costs = distances(n) if symmetric else RANDOM.integers(1, 10**6, (n, n)).astype(np.float64)
    return Problem(f"{n} cities", partial(libdc.tour, costs))


def tree(size: float) -> Problem:
    n = round(90 * size**0.25)
    edges = np.column_stack(np.triu_indices(n, 1))
    count = len(edges)
    costs, pair_costs = RANDOM.integers(1, 100, count), RANDOM.integers(1, 20, (count, count))
    build = partial(libdc.spanning_tree, n, edges, costs=costs, pair_costs=pair_costs)
    return Problem(f"{n} vertices, {count} edges", build)


def assignment(size: float) -> Problem:
    n = side(256, size)
    flows = RANDOM.integers(100, size=(n, n))
    return Problem(f"{n} facilities", partial(libdc.assignment, flows, distances(n)))


def box(size: float) -> Problem:
    n = round(1000 * size)

    def height(point: Floats) -> float:
        return float(np.abs(point - 0.3).max())

    corners = -np.ones(n), np.ones(n)
    return Problem(f"{n} dimensions", partial(libdc.box, height, *corners, lipschitz=1))


def host(size: float) -> Problem:
    n = round(1e5 * size)
    objective = libdc.linear(RANDOM.random(n))
    return Problem(f"{n} elements", partial(libdc.problem, objective, lambda _: float(n)), 20)


PROBLEMS: dict[str, Callable[[float], Problem]] = {
    "facility": partial(dense, libdc.facility),
    "facility-sparse": partial(wide, libdc.facility, 1000),
    "coverage": partial(wide, libdc.coverage, 1000),
    "influence": partial(dense, libdc.influence),
    "influence-tall": partial(tall, libdc.influence),
    "feature": partial(wide, libdc.feature, 1000),
    "saturated": partial(wide, saturated, 1000),
    "budget": partial(budget, None),
    "budget-and-size": partial(budget, 1000),
    "sum": summed,
    "callback": callback,
    "median": median,
    "plants": plants,
    "plants-sparse": sparse_plants,
    "points": partial(points, 100),
    "points-few": partial(points, 5),
    "points-many": partial(points, 5000),
    "cover": partial(covering, partial(libdc.cover, radius=800), None),
    "max-cover": partial(covering, partial(libdc.max_cover, radius=800), 30),
    "center": partial(covering, libdc.center, 30),
    "set-cover": partial(columns, libdc.set_cover),
    "set-partition": partial(columns, libdc.set_partition),
    "logdet": partial(logdet, 0.05),
    "logdet-half": partial(logdet, 0.5),
    "logdet-free": partial(logdet, 0),
    "design": design,
    "qubo": qubo,
    "max-cut": max_cut,
    "graph-cut": graph_cut,
    "tour": partial(tour, 5000, True),
    "tour-lp": partial(tour, 1000, True),
    "tour-arcs": partial(tour, 5000, False),
    "tree": tree,
    "assignment": assignment,
    "box": box,
    "host": host,
}
