"""Constrained problems and sums, each as a libdc oracle and as a textbook mixed-integer program.

A kind is a function crossed with a rule. In a program the first n columns are the elements, and all
columns lie between 0 and 1.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import libdc
import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import sparse

Array = NDArray[np.floating[Any]]


@dataclass(frozen=True)
class Row:
    """lower <= values . x[columns] <= upper."""

    columns: NDArray[np.int64]
    values: Array
    lower: float = -np.inf
    upper: float = np.inf


@dataclass
class Function:
    """An oracle, with its program, and about how many elements a good set has."""

    oracle: libdc.Oracle
    maximize: bool
    objective: list[float]
    picks: int
    rows: list[Row] = field(default_factory=list)

    def add_column(self, value: float) -> int:
        """Returns the new column's index."""
        self.objective.append(value)
        return len(self.objective) - 1

    def add_row(self, terms: dict[int, float], lower: float, upper: float) -> None:
        """Takes the coefficients by column."""
        values = np.array(list(terms.values()), float)
        self.rows.append(Row(np.array(list(terms), np.int64), values, lower, upper))

    def add_clients(self, costs: Array) -> "Function":
        """A column for each pair, which needs its site."""
        for client in costs:
            pairs = [self.add_column(cost) for cost in client]
            self.add_row(dict.fromkeys(pairs, 1.0), 1, 1)
            for site, pair in enumerate(pairs):
                self.add_row({pair: 1, site: -1}, -np.inf, 0)
        return self

    def add_saturations(self, shares: Array, worths: Array) -> "Function":
        """A column for each row: how much of its worth the chosen shares reach."""
        for row, worth in zip(shares, worths, strict=True):
            terms = {int(element): -min(row[element], 1) for element in np.flatnonzero(row)}
            self.add_row({self.add_column(worth): 1, **terms}, -np.inf, 0)
        return self

    def matrix(self, rules: list[Row]) -> sparse.csr_matrix:
        """The program's rows, and then the rules."""
        rows = self.rows + rules
        starts = np.cumsum([0] + [len(row.columns) for row in rows])
        columns = np.concatenate([row.columns for row in rows] + [np.zeros(0, np.int64)])
        values = np.concatenate([row.values for row in rows] + [np.zeros(0)])
        return sparse.csr_matrix((values, columns, starts), (len(rows), len(self.objective)))


def wholes(random: Generator, low: int, high: int, *shape: int) -> Array:
    return random.integers(low, high, shape).astype(float)


def distances(random: Generator, clients: int, sites: int) -> Array:
    offsets = random.random((clients, 1, 2)) - random.random((sites, 2))
    return np.asarray(np.rint(500 * np.hypot(offsets[..., 0], offsets[..., 1])))


def _median(random: Generator) -> Function:
    costs = distances(random, 90, 56)
    return Function(libdc.location(costs), False, [0.0] * 56, 9).add_clients(costs)


def _plants(random: Generator) -> Function:
    costs, fixed = distances(random, 70, 64), wholes(random, 80, 400, 64)
    oracle = libdc.location(costs, fixed_costs=fixed)
    return Function(oracle, False, list(fixed), 14).add_clients(costs)


def _coverage(random: Generator) -> Function:
    reach, worths = 1.0 * (distances(random, 320, 140) < 55), wholes(random, 1, 60, 320)
    oracle = libdc.coverage(reach, weights=worths)
    return Function(oracle, True, [0.0] * 140, 16).add_saturations(reach, worths)


def _saturated(random: Generator) -> Function:
    amounts = wholes(random, 1, 8, 60, 70) * (random.random((60, 70)) < 0.07)
    caps = wholes(random, 4, 13, 60)
    function = Function(libdc.saturated(amounts, caps), True, [0.0] * 70, 14)
    return function.add_saturations(amounts / caps[:, None], caps)


def _set_cover(random: Generator) -> Function:
    covers, costs = random.random((50, 130)) < 0.1, wholes(random, 5, 80, 130)
    function = Function(libdc.set_cover(covers, costs=costs), False, list(costs), 20)
    for row in covers:
        function.add_row(dict.fromkeys(np.flatnonzero(row).tolist(), 1.0), 1, np.inf)
    return function


def _linear(random: Generator) -> Function:
    profits = wholes(random, 10, 200, 80)
    return Function(libdc.linear(profits), True, list(profits), 24)


def _quadratic(random: Generator) -> Function:
    pairs = np.triu(wholes(random, -25, 26, 48, 48) * (random.random((48, 48)) < 0.15), 1)
    alone = wholes(random, -10, 30, 48)
    function = Function(libdc.quadratic(pairs, linear=alone), True, list(alone), 12)
    for first, second in np.argwhere(pairs).tolist():
        both = function.add_column(pairs[first, second])
        if pairs[first, second] > 0:
            function.add_row({both: 1, first: -1}, -np.inf, 0)
            function.add_row({both: 1, second: -1}, -np.inf, 0)
        else:
            function.add_row({both: -1, first: 1, second: 1}, -np.inf, 1)
    return function


def _median_plus_linear(random: Generator) -> Function:
    costs, fixed = distances(random, 80, 70), wholes(random, 80, 400, 70)
    oracle = libdc.location(costs) + libdc.linear(fixed, sense="minimize")
    return Function(oracle, False, list(fixed), 12).add_clients(costs)


def _two_medians(random: Generator) -> Function:
    days, nights = distances(random, 45, 48), distances(random, 35, 48)
    oracle = libdc.location(days) + 2 * libdc.location(nights)
    return Function(oracle, False, [0.0] * 48, 8).add_clients(days).add_clients(2 * nights)


def _coverage_less_linear(random: Generator) -> Function:
    reach, worths = 1.0 * (distances(random, 180, 90) < 70), wholes(random, 1, 12, 180)
    costs = wholes(random, 4, 36, 90)
    oracle = libdc.coverage(reach, weights=worths) - libdc.linear(costs)
    return Function(oracle, True, list(-costs), 12).add_saturations(reach, worths)


def _coverage_plus_saturated(random: Generator) -> Function:
    reach, worths = 1.0 * (distances(random, 120, 70) < 70), wholes(random, 1, 12, 120)
    amounts = wholes(random, 1, 8, 30, 70) * (random.random((30, 70)) < 0.07)
    caps = wholes(random, 4, 13, 30)
    oracle = libdc.coverage(reach, weights=worths) + libdc.saturated(amounts, caps)
    function = Function(oracle, True, [0.0] * 70, 12).add_saturations(reach, worths)
    return function.add_saturations(amounts / caps[:, None], caps)


def _median_less_coverage(random: Generator) -> Function:
    costs = distances(random, 60, 50)
    reach, worths = 1.0 * (random.random((80, 50)) < 0.06), wholes(random, 1, 50, 80)
    oracle = libdc.location(costs) - 2 * libdc.coverage(reach, weights=worths)
    function = Function(oracle, False, [0.0] * 50, 9).add_clients(costs)
    return function.add_saturations(reach, -2 * worths)


def _free(_random: Generator, _n: int, _picks: int) -> list[Row]:
    return []


def _count(_random: Generator, n: int, picks: int) -> list[Row]:
    return [Row(np.arange(n), np.ones(n), upper=picks)]


def _budget(random: Generator, n: int, picks: int) -> list[Row]:
    return [Row(np.arange(n), random.uniform(1, 9, n), upper=3.5 * picks)]


def _three_budgets(random: Generator, n: int, picks: int) -> list[Row]:
    return [Row(np.arange(n), wholes(random, 1, 60, n), upper=24 * picks) for _ in range(3)]


def _equation(random: Generator, n: int, picks: int) -> list[Row]:
    return [Row(np.arange(n), wholes(random, 10, 90, n), 45 * picks + 1, 45 * picks + 1)]


def _floor(random: Generator, n: int, picks: int) -> list[Row]:
    demand = Row(np.arange(n), wholes(random, 10, 90, n), lower=64 * picks)
    return [demand, *_count(random, n, picks)]


def _quotas(random: Generator, n: int, picks: int) -> list[Row]:
    groups = np.array_split(random.permutation(n), picks // 2)
    return [Row(group, np.ones(len(group)), 1, 2) for group in groups]


def _conflicts(random: Generator, n: int, picks: int) -> list[Row]:
    pairs = [random.choice(n, 2, replace=False) for _ in range(2 * n)]
    return [Row(pair, np.ones(2), upper=1) for pair in pairs] + _count(random, n, picks)


def _implications(random: Generator, n: int, picks: int) -> list[Row]:
    pairs = [random.choice(n, 2, replace=False) for _ in range(n // 2)]
    return [Row(pair, np.array([1.0, -1.0]), upper=0) for pair in pairs] + _budget(random, n, picks)


def _twice(random: Generator, n: int, picks: int) -> list[Row]:
    groups = [random.choice(n, 3 * n // picks, replace=False) for _ in range(2 * picks)]
    return [Row(group, np.ones(len(group)), lower=2) for group in groups] + _count(random, n, picks)


def _balance(random: Generator, n: int, picks: int) -> list[Row]:
    even = Row(np.arange(n), random.choice([-1.0, 1.0], n), 0, 0)
    leaning = Row(np.arange(n), wholes(random, -1, 2, n), 1, 2)
    return [even, leaning, *_count(random, n, picks)]


Rule = Callable[[Generator, int, int], list[Row]]
RULES: list[Rule] = [
    *(_budget, _three_budgets, _equation, _floor),
    *(_quotas, _conflicts, _implications, _twice),
]
CROSSES: list[tuple[Callable[[Generator], Function], list[Rule]]] = [
    *((function, RULES) for function in (_median, _plants, _coverage, _set_cover, _linear)),
    (_saturated, [_budget, _equation, _quotas, _conflicts]),
    (_quadratic, [_budget, _equation, _quotas, _conflicts]),
    (_median_plus_linear, [_free, _quotas]),
    (_two_medians, [_count, _budget]),
    (_coverage_less_linear, [_free, _conflicts]),
    (_coverage_plus_saturated, [_count, _budget]),
    (_median_less_coverage, [_balance, _budget]),
]
KINDS = {
    f"{function.__name__[1:]}:{rule.__name__[1:]}": (function, rule)
    for function, rules in CROSSES
    for rule in rules
}


def draw(kind: str, seed: int) -> tuple[Function, list[Row]]:
    """A function and its constraints."""
    random = np.random.default_rng([seed, *kind.encode()])
    make_function, make_rule = KINDS[kind]
    function = make_function(random)
    return function, make_rule(random, function.oracle.n, function.picks)
