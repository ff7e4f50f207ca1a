"""Problems that are not submodular agree with enumeration, or with a known optimum."""

import math
from itertools import combinations, permutations

import libdc
import numpy as np
import pytest
from scipy import sparse

RANDOM = np.random.default_rng(7)
A, B, C = RANDOM.integers(1, 30, (3, 5, 5))
ORDERS = [list(order) for order in permutations(range(5))]


def quadratic_cost(matrix, items):
    return matrix[np.ix_(items, items)].sum()


@pytest.mark.parametrize("costs", [A, A.T, A + A.T])
def test_a_tour_is_the_shortest(costs):
    def length(order):
        return costs[order, np.roll(order, -1)].sum()

    oracle = libdc.tour(costs)
    result = libdc.solve(oracle)
    order = libdc.tour_order(oracle, result.selected)
    assert result.value == length(order) == min(map(length, ORDERS))
    assert sorted(libdc.tour_items(oracle, order)) == result.selected
    assert libdc.tour_element(oracle, *order[:2]) in result.selected
    with pytest.raises(libdc.ArgumentError, match="5 cities"):
        libdc.tour_items(oracle, [0, 1])


def test_a_sparse_tour_uses_only_stored_arcs():
    assert libdc.solve(libdc.tour(sparse.csr_matrix(np.triu(A)))).status == "infeasible"


def test_both_forms_of_assignment_find_the_best_permutation():
    def cost(order):
        return (A * B[np.ix_(order, order)]).sum() + C[range(5), order].sum()

    general = np.kron(A, B) + np.diag(C.ravel())
    for oracle in libdc.assignment(A, B, linear=C), libdc.general_assignment(general):
        result = libdc.solve(oracle)
        assert result.value == cost(libdc.permutation(result.selected)) == min(map(cost, ORDERS))
    with pytest.raises(libdc.ArgumentError, match="distances"):
        libdc.assignment(A, B[:4, :4])


def test_a_tree_is_the_cheapest():
    edges = [(0, 1), (1, 2), (0, 2), (2, 3), (0, 3)]
    trees = [list(s) for s in combinations(range(5), 3) if s not in [(0, 1, 2), (2, 3, 4)]]
    result = libdc.solve(libdc.spanning_tree(4, edges, costs=B[0], pair_costs=A))
    assert result.value == min(quadratic_cost(A, s) + B[0, s].sum() for s in trees)
    assert libdc.solve(libdc.spanning_tree(5, edges)).status == "infeasible"


def test_leveling_rises_from_the_decomposition_bound_and_stays_true():
    sets = [list(s) for s in combinations(range(5), 3)]

    def least(costs, forced):
        return min(costs[s].sum() for s in sets if forced is None or forced in s)

    first, later = (libdc.leveling_bound(least, A + A.T, 3, iterations=i) for i in (1, 20))
    rows = np.array([least(row, element) for element, row in enumerate(A + A.T)])
    assert first == pytest.approx(least(rows, None))
    assert first <= later <= min(quadratic_cost(A + A.T, s) for s in sets)
    with pytest.raises(ZeroDivisionError):
        libdc.leveling_bound(lambda *_: 1 / 0, A, 3)


@pytest.mark.parametrize("accuracy", [0, 20])
def test_a_problem_of_ones_own_is_solved_to_its_accuracy(accuracy):
    matrix = A - 15

    def relax(sets):
        return quadratic_cost(matrix.clip(0), sets.included + sets.free), sets.included

    def repair(sets, items):
        return items, abs(matrix[sets.free]).sum() + abs(matrix[:, sets.free]).sum()

    objective = libdc.Oracle(lambda items: quadratic_cost(matrix, items), 5, integer=True)
    best = max(objective(s) for k in range(6) for s in combinations(range(5), k))
    for rest in (
        {},
        {"repair": repair, "branch": lambda sets: sets.free[-1]},
        {"repair": lambda *_: None},
    ):
        result = libdc.solve(libdc.problem(objective, relax, **rest), accuracy=accuracy)
        assert result.value <= best <= result.bound <= result.value + accuracy
    with pytest.raises(libdc.CallbackError, match="9 items"):
        libdc.solve(libdc.problem(objective, lambda _: (1e9, range(9))))


def test_a_box_gives_the_lowest_point():
    def f(point):
        return math.dist(point, (0.3, -1.1)) + 2

    def flat(lower, upper):
        return lower, f(lower), math.dist(lower, upper)

    for means in {"lipschitz": 1}, {"regular": flat}:
        oracle = libdc.box(f, [-1, -2], [1, 3], **means)
        result = libdc.solve(oracle, accuracy=1e-4)
        assert result.bound <= 2 <= result.value <= result.bound + 1e-4
        assert libdc.box_point(oracle, result.selected) == pytest.approx([0.3, -1.1], abs=1e-4)
    assert libdc.solve(libdc.box(f, [-1, -2], [1, 3], lipschitz=1, halvings=3)).status == "limit"
    with pytest.raises(ZeroDivisionError):
        libdc.solve(libdc.box(lambda _: 1 / 0, [0], [1], lipschitz=1))
