"""Greedy facility location beside submodlib-py and apricot-select, and on a large sparse matrix.

Each run is a child process on one thread. Its time covers building the function from a matrix that
is already in memory, and choosing. Every choice is valued here, by the same formula.
"""

import argparse
import ctypes
import importlib
import json
import math
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .harness import ONE_THREAD

Reals = NDArray[np.float64]
Indices = NDArray[np.int32]

DIMENSIONS = 16
ENTRIES_A_COLUMN = 10
# The peers round to single precision, which may break a near tie the other way.
VALUE_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Matrix:
    """A square matrix of similarities: dense, or triplets."""

    size: int
    values: Reals
    rows: Indices | None = None
    columns: Indices | None = None

    def value_of(self, chosen: list[int]) -> float:
        """The sum over rows of the best similarity to a chosen column."""
        if self.rows is None or self.columns is None:
            return float(self.values[:, chosen].max(axis=1).sum())
        taken = np.isin(self.columns, chosen)
        best = np.zeros(self.size)
        np.maximum.at(best, self.rows[taken], self.values[taken])
        return float(best.sum())


@dataclass(frozen=True)
class Choice:
    """The chosen columns, and a bound on the optimum if the solver gives one."""

    columns: list[int]
    bound: float = math.inf


def dense_matrix(size: int) -> Matrix:
    """A Gaussian kernel on points that lie about 50 centres."""
    random = np.random.default_rng(1)
    centres = random.normal(size=(50, DIMENSIONS))
    points = centres[random.integers(50, size=size)] + random.normal(size=(size, DIMENSIONS))
    halves = (points**2).sum(axis=1) / 2
    values = points @ points.T
    values -= halves[:, None]
    values -= halves[None, :]
    values /= DIMENSIONS
    return Matrix(size, np.exp(values, out=values))


def sparse_matrix(size: int) -> Matrix:
    """Each column has one random row in each of several equal bands of rows."""
    random = np.random.default_rng(1)
    band = size // ENTRIES_A_COLUMN
    rows = random.integers(band, size=(size, ENTRIES_A_COLUMN), dtype=np.int32)
    rows += band * np.arange(ENTRIES_A_COLUMN, dtype=np.int32)
    columns = np.repeat(np.arange(size, dtype=np.int32), ENTRIES_A_COLUMN)
    return Matrix(size, random.random(rows.size), rows.ravel(), columns)


def _address(array: Reals | Indices | None) -> ctypes.c_void_p:
    return ctypes.c_void_p(None if array is None else array.ctypes.data)


def choose_with_libdc(matrix: Matrix, count: int, options: argparse.Namespace) -> Choice:
    """Calls the shared library as any host would."""
    library = ctypes.CDLL(str(options.library.absolute()))
    library.dc_last_error.restype = ctypes.c_char_p
    library.dc_solver_bound.restype = ctypes.c_double

    def call(name: str, *arguments: object) -> None:
        if library[name](*arguments) != 0:
            sys.exit(f"{name}: {library.dc_last_error().decode()}")

    oracle, solver, found = ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_int32()
    shape = (matrix.size, matrix.size, ctypes.c_int64(matrix.values.size))
    arrays = map(_address, (matrix.rows, matrix.columns, matrix.values))
    chosen = np.zeros(count, dtype=np.int32)
    call("dc_facility_create", *shape, *arrays, None, ctypes.byref(oracle))
    call("dc_solver_create", oracle, ctypes.byref(solver))
    call("dc_solver_set_text", solver, b"method", options.method.encode())
    call("dc_solver_set_number", solver, b"time_limit", ctypes.c_double(options.time_limit))
    call("dc_solver_set_size", solver, count, count)
    call("dc_solver_run", solver)
    call("dc_solver_solution", solver, _address(chosen), count, ctypes.byref(found))
    bound = library.dc_solver_bound(solver)
    library.dc_solver_free(solver)
    library.dc_oracle_free(oracle)
    return Choice([int(column) for column in chosen], bound)


def choose_with_submodlib(matrix: Matrix, count: int, _: argparse.Namespace) -> Choice:
    """Its lazy greedy on a dense kernel."""
    function = importlib.import_module("submodlib").FacilityLocationFunction(
        n=matrix.size, mode="dense", sijs=matrix.values, separate_rep=False
    )
    picks = function.maximize(budget=count, optimizer="LazyGreedy", show_progress=False)
    return Choice([int(column) for column, _gain in picks])


def choose_with_apricot(matrix: Matrix, count: int, _: argparse.Namespace) -> Choice:
    """Its lazy greedy. It takes candidates as rows, but the matrix is symmetric."""
    selection = importlib.import_module("apricot").FacilityLocationSelection(
        count, metric="precomputed", optimizer="lazy"
    )
    return Choice([int(column) for column in selection.fit(matrix.values).ranking])


SOLVERS: dict[str, Callable[[Matrix, int, argparse.Namespace], Choice]] = {
    "libdc": choose_with_libdc,
    "submodlib-py": choose_with_submodlib,
    "apricot-select": choose_with_apricot,
}


def peak_megabytes() -> float:
    """This process's own peak, as Linux reports it."""
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def run_here(options: argparse.Namespace) -> None:
    """Prints one solver's figures. A small run first loads its modules."""
    choose = SOLVERS[options.child]
    choose(dense_matrix(200), 5, options)
    matrix = (sparse_matrix if options.sparse else dense_matrix)(options.n)
    before = peak_megabytes()
    seconds = []
    for _ in range(options.repeats):
        start = time.process_time()
        choice = choose(matrix, options.k, options)
        seconds.append(time.process_time() - start)
    figures = {"seconds": statistics.median(seconds), "megabytes": peak_megabytes() - before}
    print(json.dumps({**figures, "value": matrix.value_of(choice.columns), "bound": choice.bound}))


def compare(names: list[str]) -> None:
    """Prints a table, and fails if the values differ."""
    print("| Solver | CPU seconds | Peak MB beyond the input | Value | Bound |")
    print("|---|--:|--:|--:|--:|")
    values = []
    for name in names:
        command = [sys.executable, "-m", f"{__package__}.greedy", *sys.argv[1:], "--child", name]
        threads = ONE_THREAD | {"NUMBA_NUM_THREADS": "1"}
        output = subprocess.check_output(command, env=os.environ | threads, text=True)
        run = json.loads(output.splitlines()[-1])
        bound = f"{run['bound']:.3f}" if math.isfinite(run["bound"]) else "none"
        cells = (f"{run['seconds']:.2f}", f"{run['megabytes']:.0f}", f"{run['value']:.3f}", bound)
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
        values.append(run["value"])
    if max(values) - min(values) > VALUE_TOLERANCE * max(values):
        sys.exit("the solvers' values differ")


def main() -> None:
    """Reads the flags."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--library", type=Path, required=True, help="libdc.so")
    add("-n", type=int, default=10_000, help="rows and columns (default: %(default)s)")
    add("-k", type=int, default=100, help="columns to choose (default: %(default)s)")
    add("--sparse", action="store_true", help="a sparse matrix, for libdc alone")
    add("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS), help="default: all")
    add("--method", default="lazy-greedy", help="libdc's method (default: %(default)s)")
    add("--time-limit", type=float, default=120, help="for libdc (default: %(default)s)")
    add("--repeats", type=int, default=3, help="runs of each (default: %(default)s)")
    add("--child", choices=SOLVERS, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child is not None:
        run_here(options)
    else:
        compare(["libdc"] if options.sparse else options.solvers)


if __name__ == "__main__":
    main()
