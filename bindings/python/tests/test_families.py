"""Each built-in function equals its formula, and its solver agrees with enumeration."""

from itertools import combinations

import libdc
import numpy as np
import pandas as pd
import pytest
from libdc._arrays import Matrix
from scipy import sparse

RANDOM = np.random.default_rng(1)
A = RANDOM.integers(1, 20, (7, 5)).astype(float)
W, F = RANDOM.integers(1, 5, 7), RANDOM.integers(1, 9, 5)
Q = RANDOM.integers(-5, 6, (5, 5))
COVARIANCE = A.T @ A
DISTANCES = np.linalg.norm(A[:, None, :2] - A[None, :5, 2:4], axis=2)
EDGES = [(0, 1), (1, 2), (2, 0), (3, 4), (1, 4), (0, 3), (2, 4)]
PARTS = np.array([[1, 0, 1, 0, 0], [1, 0, 0, 1, 0], [0, 1, 0, 1, 1]])

FAMILIES = {
    "facility": (lambda: libdc.facility(A - 9, weights=W), lambda s: W @ (A - 9)[:, s].max(1)),
    "coverage": (lambda: libdc.coverage(A > 12, weights=W), lambda s: W @ (A[:, s] > 12).any(1)),
    "influence": (
        lambda: libdc.influence(A / 20, weights=W),
        lambda s: W @ (1 - (1 - A[:, s] / 20).prod(1)),
    ),
    "feature": (
        lambda: libdc.feature(A, weights=W, shape="log1p"),
        lambda s: W @ np.log1p(A[:, s].sum(1)),
    ),
    "saturated": (
        lambda: libdc.saturated(A, 20, weights=W),
        lambda s: W @ A[:, s].sum(1).clip(max=20),
    ),
    "location": (
        lambda: libdc.location(A, fixed_costs=F, weights=W),
        lambda s: F[s].sum() + W @ A[:, s].min(1),
    ),
    "points": (
        lambda: libdc.location_from_points(A[:, :2], A[:5, 2:4], fixed_costs=F, weights=W),
        lambda s: F[s].sum() + W @ DISTANCES[:, s].min(1),
    ),
    "cover": (
        lambda: libdc.cover(libdc.location(A, fixed_costs=F), 16),
        lambda s: F[s].sum() if A[:, s].min(1).max() <= 16 else np.inf,
    ),
    "max_cover": (lambda: libdc.max_cover(A, 5, weights=W), lambda s: W @ (A[:, s].min(1) <= 5)),
    "center": (lambda: libdc.center(A), lambda s: A[:, s].min(1).max()),
    "set_cover": (
        lambda: libdc.set_cover(PARTS, costs=F),
        lambda s: F[s].sum() if PARTS[:, s].any(1).all() else np.inf,
    ),
    "set_partition": (
        lambda: libdc.set_partition(PARTS, costs=F),
        lambda s: F[s].sum() if (PARTS[:, s].sum(1) == 1).all() else np.inf,
    ),
    "logdet": (
        lambda: libdc.logdet(COVARIANCE),
        lambda s: np.linalg.slogdet(COVARIANCE[np.ix_(s, s)])[1],
    ),
    "design": (
        lambda: libdc.design(A.T, ridge=2),
        lambda s: np.linalg.slogdet(2 * np.eye(7) + A[:, s] @ A[:, s].T)[1],
    ),
    "quadratic": (
        lambda: libdc.quadratic(Q, linear=F, sense="minimize"),
        lambda s: Q[np.ix_(s, s)].sum() + F[s].sum(),
    ),
    "max_cut": (
        lambda: libdc.max_cut(5, EDGES, weights=W),
        lambda s: W @ [(a in s) != (b in s) for a, b in EDGES],
    ),
    "graph_cut": (
        lambda: libdc.graph_cut(A[:5], redundancy=0.5),
        lambda s: A[:5, s].sum() - 0.5 * A[np.ix_(s, s)].sum(),
    ),
    "weighted_sum": (
        lambda: libdc.weighted_sum([libdc.facility(A), libdc.linear(F)], [2, 3], monotone=True),
        lambda s: 2 * A[:, s].max(1).sum() + 3 * F[s].sum(),
    ),
    "negation": (
        lambda: -(libdc.facility(A) + libdc.linear(F)),
        lambda s: -A[:, s].max(1).sum() - F[s].sum(),
    ),
    "sum": (
        lambda: np.float64(2) * libdc.facility(A) - libdc.linear(F, constant=3),
        lambda s: 2 * A[:, s].max(1).sum() - F[s].sum() - 3,
    ),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_follows_its_formula(family):
    make, formula = FAMILIES[family]
    oracle, pairs = make(), [list(pair) for pair in combinations(range(5), 2)]
    values = [formula(pair) for pair in pairs]
    assert [oracle(pair) for pair in pairs] == pytest.approx(values)
    result = libdc.solve(oracle, 2)
    best = max(values) if oracle.sense == "maximize" else min(values)
    assert result.status == "optimal"
    assert [result.value, result.bound, formula(result.selected)] == pytest.approx([best] * 3)


def wide_indices(array):
    matrix = sparse.csr_array(array)
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int64), matrix.indptr.astype(np.int64)
    return matrix


LAYOUTS = [
    np.asfortranarray,
    lambda a: np.repeat(a[::-1], 2, axis=1)[::-1, ::2],
    lambda a: a.astype(np.float32),
    lambda a: a.astype(np.uint8),
    lambda a: a.astype(">f8"),
    lambda a: a.tolist(),
    lambda a: pd.DataFrame(a).convert_dtypes(),
    lambda a: sparse.coo_matrix(
        (np.tile(a.ravel() / 2, 2), np.tile(np.indices(a.shape).reshape(2, -1), 2))
    ),
    sparse.csc_matrix,
    sparse.lil_matrix,
    wide_indices,
]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("array", [A[:3], A[:5, :3]])
def test_layout_and_dtype_do_not_matter(layout, array):
    for make in libdc.facility, libdc.location:
        oracle = make(layout(array))
        assert [oracle([column]) for column in range(oracle.n)] == list(array.sum(0))


@pytest.mark.parametrize("layout", [np.asarray, np.asfortranarray, pd.DataFrame])
def test_a_dense_matrix_in_either_order_is_not_copied(layout):
    data = layout(A)
    assert np.shares_memory(Matrix(data, "data").arguments[-1], np.asarray(data))


def test_labels_come_back_and_series_join_by_name():
    costs = pd.DataFrame([[1, 5, 9], [9, 5, 1]], ["x", "y"], ["007", "b", "c"])
    oracle = libdc.location(costs, fixed_costs=pd.Series({"c": 50, "b": 40, "007": 1}))
    assert libdc.solve(oracle).labels == ["007"]
    assert list(libdc.fixed_costs(oracle)) == [1, 40, 50]
    assert oracle.indices(["c"]) == [2]
    assert [list(part) for part in libdc.assign(oracle, [0, 2])] == [[0, 2], [1, 1]]
    with pytest.raises(ValueError, match="fixed_costs has no label 'c'"):
        libdc.location(costs, fixed_costs=pd.Series({"d": 50, "b": 40, "007": 1}))


def test_the_hammer_polynomial_gives_the_value():
    oracle = libdc.location(A, fixed_costs=F)
    terms = libdc.hammer(oracle)
    assert sum(c for closed, c in terms.items() if {1, 3}.isdisjoint(closed)) == oracle([1, 3])


def test_a_large_sparse_matrix_stays_sparse():
    oracle = libdc.facility(sparse.diags(np.arange(50_000.0)))
    assert libdc.solve(oracle, 2, method="lazy-greedy").selected == [49_998, 49_999]


def test_a_low_rank_is_infeasible_but_a_tiny_determinant_is_not():
    factors = np.random.default_rng(0).normal(size=(32, 5))
    kernel = factors @ factors.T
    result = libdc.solve(libdc.logdet(kernel), 6)
    assert result.status == "infeasible" and "rank" in result.message
    assert libdc.solve(libdc.logdet(kernel + 0.1 * np.eye(32)), 30).status == "optimal"
