"""Seeded instances in the manner of Uematsu, Umetani and Kawahara, and their files."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# The share of pairs with a nonzero entry.
DENSITY = {"facility": 1.0, "coverage": 0.15, "influence": 0.1}
DECIMALS = 6


@dataclass(frozen=True)
class Instance:
    """A row of the matrix is a client, and a column a candidate. With costs, k is the budget."""

    family: str
    k: int
    weights: NDArray[np.float64]
    matrix: NDArray[np.float64]
    costs: NDArray[np.float64] | None = None

    def value(self, solution: list[int]) -> float:
        chosen = self.matrix[:, solution]
        served = chosen.max(axis=1) if self.family == "facility" else 1 - (1 - chosen).prod(axis=1)
        return float(self.weights @ served)

    def write_for_driver(self, path: Path) -> None:
        sizes = np.array(self.matrix.shape, dtype=np.int32)
        arrays = (sizes, self.weights, self.matrix, self.costs)
        path.write_bytes(b"".join(array.tobytes() for array in arrays if array is not None))

    def write_for_submodst(self, path: Path) -> None:
        """Its influence reader takes candidates as columns, and the other two as rows."""
        rows = self.matrix if self.family == "influence" else self.matrix.T
        if self.family == "coverage":
            rows = np.vstack([self.weights, rows])
        np.savetxt(path, rows, fmt=f"%.{DECIMALS}f")


def generate(name: str) -> Instance:
    """Makes the instance FAMILY-CLIENTS-CANDIDATES-K, whose sizes are also its seed."""
    family, *sizes = name.split("-")
    clients, candidates, k = map(int, sizes)
    random = np.random.default_rng([clients, candidates, k])
    matrix = (random.random((clients, candidates)) < DENSITY[family]).astype(np.float64)
    weights = np.ones(clients)
    if family == "coverage":
        weights[:] = random.random(clients).round(DECIMALS)
    else:
        # No probability reaches 1, of which SubModST would take the logarithm of the complement.
        matrix *= random.integers(10**DECIMALS, size=matrix.shape) / 10**DECIMALS
    return Instance(family, k, weights, matrix)
