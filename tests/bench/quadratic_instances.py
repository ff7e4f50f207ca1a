"""Writes a random quadratic cost partition instance of the papers, in the format qubo.

The problem is to maximise the profits of the chosen vertices less the penalties of the edges
between them. The file minimises the negative of that. Penalties are whole numbers from 1 to 100,
and profits from 0 to 100 (Ghosh, Goldengorin and Sierksma, section 5.3).

A diagonal dominance sets each profit to that share of the vertex's penalties: 0.5 is max-cut, and
from 1 on every vertex is chosen. The 1999 paper calls 0.4 to 0.6 hard, which fits this scale. Its
formula has a further factor of 2, by which 0.5 would already choose every vertex.
"""

import argparse
import itertools
import random
import sys

HIGHEST_WEIGHT = 100


def qubo_text(size: int, density: float, seed: int = 1, dominance: float | None = None) -> str:
    """The density is the percentage of the pairs that are edges."""
    # Only random() is promised to give the same numbers in every version of Python.
    draw = random.Random(seed).random
    pairs = sorted(itertools.combinations(range(size), 2), key=lambda _: draw())
    edges = pairs[: round(density / 100 * len(pairs))]
    penalties = {edge: 1 + int(draw() * HIGHEST_WEIGHT) for edge in edges}
    profits: list[float] = [int(draw() * (HIGHEST_WEIGHT + 1)) for _ in range(size)]
    if dominance is not None:
        totals = [0] * size
        for edge, penalty in penalties.items():
            for vertex in edge:
                totals[vertex] += penalty
        profits = [dominance * total for total in totals]
    # The format counts an entry off the diagonal twice.
    entries = {edge: penalty / 2 for edge, penalty in penalties.items()}
    entries |= {(vertex, vertex): 0 - profit for vertex, profit in enumerate(profits)}
    lines = [f"{i + 1} {j + 1} {entry:.12g}\n" for (i, j), entry in sorted(entries.items())]
    return f"{size} {len(lines)}\n{''.join(lines)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("size", type=int, help="the number of vertices")
    add("density", type=float, help="the percentage of the pairs that are edges")
    add("--seed", type=int, default=1, help="default: %(default)s")
    add("--dominance", type=float, help="default: random profits")
    options = parser.parse_args()
    if options.size < 1 or not 0 <= options.density <= 100:
        parser.error("the size is 1 or more, and the density from 0 to 100")
    sys.stdout.write(qubo_text(options.size, options.density, options.seed, options.dominance))


if __name__ == "__main__":
    main()
