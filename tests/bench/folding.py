"""Times sums beside the built-in oracles that they equal, by CPU time on one thread.

It fails if the answers differ, or a sum takes over 1.2 times its oracle's time. Each time is the
least of several runs, which alternate. It includes making the solver and so folding the sum.
"""

import argparse
import math
import sys
import time
from collections.abc import Callable

import libdc
import numpy as np
from numpy.random import Generator

from .cliffs_instances import distances, wholes

MOST_RATIO = 1.2

# The sum, the oracle, and the most elements to choose.
Pair = tuple[libdc.Oracle, libdc.Oracle, int | None]


def _location_plus_linear(random: Generator, n: int) -> Pair:
    costs, fixed = distances(random, 2 * n, n), wholes(random, 200, 900, n)
    total = libdc.location(costs) + libdc.linear(fixed, sense="minimize")
    return total, libdc.location(costs, fixed_costs=fixed), None


def _scaled_location(random: Generator, n: int) -> Pair:
    costs = distances(random, 2 * n, n)
    return 3 * libdc.location(costs), libdc.location(3 * costs), 8


def _scaled_location_plus_linear(random: Generator, n: int) -> Pair:
    costs, fixed = distances(random, 2 * n, n), wholes(random, 600, 2700, n)
    total = 3 * libdc.location(costs) + libdc.linear(fixed, sense="minimize")
    return total, libdc.location(3 * costs, fixed_costs=fixed), None


def _scaled_sum(random: Generator, n: int) -> Pair:
    costs, fixed = distances(random, 2 * n, n), wholes(random, 200, 900, n)
    total = 3 * (libdc.location(costs) + libdc.linear(fixed, sense="minimize"))
    return total, libdc.location(3 * costs, fixed_costs=3 * fixed), None


def _two_locations(random: Generator, n: int) -> Pair:
    days, nights = distances(random, n, n), distances(random, n, n)
    total = libdc.location(days) + 2 * libdc.location(nights)
    return total, libdc.location(np.vstack([days, 2 * nights])), 8


def _two_coverages(random: Generator, n: int) -> Pair:
    reach, worths = 1.0 * (distances(random, 4 * n, n) < 70), wholes(random, 1, 60, 4 * n)
    first = libdc.coverage(reach[:n], weights=worths[:n])
    second = libdc.coverage(reach[n:], weights=worths[n:])
    return first + second, libdc.coverage(reach, weights=worths), 8


def _cover_plus_linear(random: Generator, n: int) -> Pair:
    covers = np.hstack([np.eye(n, dtype=bool), random.random((n, 2 * n)) < 4 / n])
    costs, extras = wholes(random, 5, 80, 3 * n), wholes(random, 0, 20, 3 * n)
    total = libdc.set_cover(covers, costs=costs) + libdc.linear(extras, sense="minimize")
    return total, libdc.set_cover(covers, costs=costs + extras), None


def _two_saturated(random: Generator, n: int) -> Pair:
    amounts = wholes(random, 1, 8, 2 * n, n) * (random.random((2 * n, n)) < 4 / n)
    caps = wholes(random, 4, 13, 2 * n)
    total = libdc.saturated(amounts[:n], caps[:n]) + libdc.saturated(amounts[n:], caps[n:])
    return total, libdc.saturated(amounts, caps), 6


def _quadratic_plus_linear(random: Generator, n: int) -> Pair:
    pairs = np.triu(wholes(random, -25, 0, n, n) * (random.random((n, n)) < 5 / n), 1)
    alone = wholes(random, 0, 50, n)
    return libdc.quadratic(pairs) + libdc.linear(alone), libdc.quadratic(pairs, linear=alone), None


PAIRS: list[Callable[[Generator, int], Pair]] = [
    *(_location_plus_linear, _scaled_location, _scaled_location_plus_linear, _scaled_sum),
    *(_two_locations, _two_coverages, _cover_plus_linear, _two_saturated, _quadratic_plus_linear),
]


def compare(pair: Pair, repeats: int) -> tuple[float, float]:
    """The seconds of the sum and of the oracle."""
    seconds, values = [math.inf, math.inf], [0.0, 0.0]
    for _ in range(repeats):
        for side, oracle in enumerate(pair[:2]):
            start = time.process_time()
            values[side] = libdc.solve(oracle, at_most=pair[2]).value
            seconds[side] = min(seconds[side], time.process_time() - start)
    if not math.isclose(*values):
        sys.exit(f"the sum's optimum is {values[0]}, and the oracle's is {values[1]}")
    return seconds[0], seconds[1]


def main() -> None:
    """Prints a line for each pair, and then the highest ratio."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--sizes", nargs="+", type=int, default=[50, 150, 400], help="default: %(default)s")
    add("--repeats", type=int, default=15, help="default: %(default)s")
    add("--seed", type=int, default=0, help="default: %(default)s")
    add("--dcsolve", help=argparse.SUPPRESS)
    options = parser.parse_args()
    ratios = []
    print("Milliseconds of the sum / of the oracle, by size")
    for make in PAIRS:
        cells = []
        for n in options.sizes:
            total, single = compare(make(np.random.default_rng(options.seed), n), options.repeats)
            ratios.append(total / single)
            cells.append(f"{1e3 * total:8.2f} /{1e3 * single:7.2f} = {ratios[-1]:.2f}")
        print(f"{make.__name__[1:]:28}", *cells, flush=True)
    print(f"Highest ratio: {max(ratios):.2f}")
    sys.exit(max(ratios) > MOST_RATIO)


if __name__ == "__main__":
    main()
