"""Linear constraints against the documented rule, in rational arithmetic."""

import itertools
import math
import random
from fractions import Fraction

import libdc
import numpy as np
import pytest


def solve(profits, row, lower=-math.inf, upper=math.inf, **keywords):
    solver = libdc.Solver(libdc.linear(profits), **keywords)
    solver.add_constraint(range(len(row)), row, lower=lower, upper=upper)
    return solver.solve()


def meets(row, chosen, upper):
    members = list(itertools.compress(row, chosen))
    cap = 100 * max(1, min(abs(a) for a in row if a))
    cancelling = min(
        sum(a for a in members if a > 0),
        sum(-a for a in members if a < 0),
        sum(min(abs(a), cap) for a in members if a % 1),
    )
    tolerance = 1e-12 * abs(upper) + 1e-10 * cancelling
    return sum(map(Fraction, members)) <= Fraction(upper) + Fraction(tolerance)


@pytest.mark.parametrize("seed", range(4))
def test_the_optimum_is_that_of_the_documented_rule(seed):
    draw = random.Random(seed)
    for _ in range(40):
        row = [draw.randint(-999, 999) / 100 for _ in range(4)]
        huge = draw.choice([1, draw.random()]) * 10.0 ** draw.randint(6, 20)
        row += [huge, -huge, draw.choice([1e-12, 1e-17, 1e-300])]
        profits = [draw.randint(1, 20) for _ in row]
        upper = math.fsum(draw.sample(row, 4)) - draw.choice([0, 0, 1e-13, 1e-7, 1e-3])
        optimum = max(
            (
                sum(itertools.compress(profits, chosen))
                for chosen in itertools.product([0, 1], repeat=len(row))
                if meets(row, chosen, upper)
            ),
            default=-math.inf,
        )
        result = solve(profits, row, upper=upper)
        assert result.value == result.bound == optimum, (row, upper)


def test_a_tiny_coefficient_leaves_the_tolerance_alone():
    row = [0.1, 0.2, -0.3, 1e-19]
    assert solve([1, 1, 1, -1], row, lower=0, upper=0).selected == [0, 1, 2]
    assert solve([1, 1, 1, -1], row, lower=0, upper=0, force=[0, 1, 2]).status == "optimal"


@pytest.mark.parametrize("level", [0, 4, 273.15, 2020, 5.8e4])
@pytest.mark.parametrize("scale", [1e-9, 1, 1e3])
def test_all_items_together_have_their_mean(level, scale):
    ratings = (level + np.array([0.1, 0.2, 0.3, 0.2, 0.7, -0.3])) * scale
    assert solve(np.ones(6), ratings - ratings.mean(), lower=0, upper=0).value == 6


@pytest.mark.parametrize("huge", [1e9 + 0.5, 1e15 + 0.5, 1e18, 1e90])
def test_huge_coefficients_that_cancel_leave_the_others_in_force(huge):
    row = [2.5, huge, 4.25, -huge, 3.1]
    assert solve([3, 9, 5, 9, 4], row, upper=9.85).value == 30
    assert solve([3, 9, 5, 9, 4], row, upper=9.84).value == 27


@pytest.mark.parametrize(("huge", "small"), [(1e6 + 0.5, 2e-7), (1e9 + 0.5, 1e-3), (1e13 + 0.5, 5)])
def test_a_huge_pair_leaves_a_lone_small_coefficient_in_force(huge, small):
    assert solve([1, 1, 1], [huge, -huge, small], upper=0).value == 2


def test_tiny_coefficients_count_where_the_set_has_no_others():
    assert solve([1, 1, 1, 0, 0], [6e-17, 6e-17, 6e-17, 0.2, 0.3], upper=6e-17).value == 1


def test_a_huge_limit_is_exact_for_whole_numbers_unless_it_was_rounded():
    assert solve([9, 1, 1], [1e15, 1, 2], upper=1e15 + 2).value == 10
    assert solve([9, 1, 1], [1e30, 1, 2], upper=1e30 + 3).value == 11


def test_a_solution_that_needs_a_large_tolerance_gets_a_note():
    result = solve([1, 1], [1e13, 2.5], upper=1e13 + 2)
    assert result.value == 2
    assert "passes a limit of constraint 0 (counting from 0) by 0.5" in result.notes[0]
    assert not solve([1, 1], [0.1, 0.2], upper=0.3).notes
