"""Every size or budget, what-if and alternatives, against enumeration."""

import math
from itertools import combinations

import libdc
import pytest

COSTS = [[4, 1, 7, 3, 9], [2, 8, 1, 6, 5], [9, 3, 5, 1, 2], [3, 3, 3, 8, 1]]
PAIRS = list(combinations(range(5), 2))


def cost(sites):
    return sum(min(row[site] for site in sites) for row in COSTS)


def values(study):
    return [answer.value for answer in study.answers]


def test_a_frontier_has_each_size_or_budget():
    solver = libdc.Solver(libdc.location(COSTS))
    study = libdc.frontier(solver, range(1, 7))
    assert values(study)[:5] == [min(map(cost, combinations(range(5), k))) for k in range(1, 6)]
    assert (study.status, study.answers[5].status) == ("optimal", "infeasible")
    assert [len(answer.selected) for answer in study.answers[:5]] == [1, 2, 3, 4, 5]
    assert values(libdc.frontier(solver, [2, 5], costs=2)) == values(study)[:2]


def test_what_if_reverses_each_decision():
    solver = libdc.Solver(libdc.location(COSTS), k=2)
    with pytest.raises(libdc.StateError, match="needs a solution"):
        libdc.what_if(solver)
    best = solver.solve()
    for answer in libdc.what_if(solver).answers:
        site = answer.subject
        expected = min(cost(pair) for pair in PAIRS if (site in pair) != (site in best.selected))
        assert (answer.value, answer.margin) == (expected, expected - best.value)


def test_alternatives_end_with_the_last_set():
    study = libdc.alternatives(libdc.Solver(libdc.location(COSTS), k=2), 20)
    assert (study.status, values(study)) == ("optimal", sorted(map(cost, PAIRS)))


def test_an_interrupt_stops_a_study():
    solver = libdc.Solver(libdc.location(COSTS))
    solver.interrupt()
    study = libdc.frontier(solver, [2])
    assert (study.status, study.answers[0].bound) == ("interrupted", -math.inf)


def test_a_failing_callback_raises_its_own_error():
    with pytest.raises(ZeroDivisionError):
        libdc.frontier(libdc.Solver(libdc.Oracle(lambda _: 1 / 0, 3)), [1, 2])
