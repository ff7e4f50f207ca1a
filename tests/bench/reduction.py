"""Khumawala's rules and RP beside Tables 3 and 4 of Ghosh, Goldengorin and Sierksma.

A cell holds free sites and nonlinear terms, with the chapter's figures in brackets. The parts are
called in the shared library of dcsolve's build. Then the papers' presets are timed against `auto`.
"""

import ctypes
import math
import sys
from ctypes import byref, c_double, c_int32, c_void_p
from pathlib import Path

import numpy as np

from .harness import Instance, argument_parser, find_instances, run_dcsolve
from .location_files import read_location
from .report import Table, processor, seconds_text

REDUCERS = ("khumawala", "rp-khachaturov-minoux", "rp-erlenkotter")
METHODS = ("auto", "dca-splp", "dca-splp-erlenkotter", "bilde-krarup-a", "bilde-krarup-b")
DEFAULTS = ("cap71", "cap101", "cap131", "cap134", "B1.1", "C1.1", "D5.1", "E5.1", "MO1")
# Terms before; then free sites and terms after each of procedures a, b and c.
PRINTED = {
    "cap71": (699, "4, 6", "0, 0", "0, 0"),
    "cap72": (699, "6, 12", "0, 0", "0, 0"),
    "cap73": (699, "6, 13", "3, 2", "3, 2"),
    "cap74": (699, "2, 1", "0, 0", "0, 0"),
    "cap101": (1147, "9, 24", "0, 0", "0, 0"),
    "cap102": (1147, "13, 33", "3, 2", "0, 0"),
    "cap103": (1147, "14, 38", "0, 0", "0, 0"),
    "cap104": (1147, "12, 29", "0, 0", "0, 0"),
    "cap131": (2389, "34, 163", "32, 135", "8, 8"),
    "cap132": (2389, "27, 112", "25, 92", "5, 3"),
    "cap133": (2389, "25, 101", "19, 60", "10, 11"),
    "cap134": (2389, "19, 62", "0, 0", "0, 0"),
}
DC_FREE = 2
TERM_CALLBACK = ctypes.CFUNCTYPE(c_int32, c_void_p, c_void_p, c_int32, c_double)


class Library:
    """The few calls that the table needs."""

    def __init__(self, dcsolve: Path) -> None:
        folders = dcsolve.absolute().parents
        found = [folder / "libdc.so" for folder in folders if (folder / "libdc.so").exists()]
        if not found:
            sys.exit(f"no folder above {dcsolve} holds libdc.so; build the shared library")
        self._dc = ctypes.CDLL(str(found[0]))

    def _call(self, name: str, *arguments: object) -> None:
        status = getattr(self._dc, name)(*arguments)
        if status != 0:
            sys.exit(f"{name} failed with status {status}")

    def _create(self, name: str, *arguments: object) -> c_void_p:
        handle = c_void_p()
        self._call(name, *arguments, byref(handle))
        return handle

    def _count_terms(self, oracle: c_void_p, interval: c_void_p) -> int:
        """The chapter leaves out the infinite term, which forbids closing every site."""
        counted = []

        def receive(_user: int, _sites: int, degree: int, coefficient: float) -> int:
            counted.append(degree >= 2 and math.isfinite(coefficient))
            return 0

        self._call("dc_location_hammer", oracle, interval, TERM_CALLBACK(receive), None)
        return sum(counted)

    def core(self, instance: Instance, reducer_name: str | None) -> tuple[int, int]:
        """The free sites and the nonlinear terms that a reducer leaves."""
        reader = self._create("dc_reader_create")
        oracle = self._create("dc_reader_read_file", reader, bytes(instance.path))
        interval = self._create("dc_interval_create", self._dc.dc_oracle_size(oracle))
        if reducer_name is not None:
            reducer = self._create("dc_reducer_create", oracle, reducer_name.encode())
            self._call("dc_reducer_apply", reducer, interval, c_double(0), None)
            self._dc.dc_reducer_free(reducer)
        left = self._dc.dc_interval_count(interval, DC_FREE), self._count_terms(oracle, interval)
        self._dc.dc_interval_free(interval)
        self._dc.dc_oracle_free(oracle)
        self._dc.dc_reader_free(reader)
        return left


def count_unmerged(instance: Instance) -> int:
    """The nonlinear terms of all the clients, before like terms are added up."""
    ranked = np.sort(read_location(instance.path, instance.format).costs)
    return int(np.count_nonzero(np.diff(ranked)[:, 1:]))


def print_reductions(library: Library, instances: list[Instance]) -> None:
    table = Table("Instance", "Terms before", "Merged", *REDUCERS)
    for instance in instances:
        before, *after = PRINTED[instance.name]
        cells = [f"{count_unmerged(instance)} ({before})", str(library.core(instance, None)[1])]
        for name, printed in zip(REDUCERS, after, strict=True):
            sites, terms = library.core(instance, name)
            cells.append(f"{sites}, {terms} ({printed})")
        table.add(instance.name, *cells)


def main() -> None:
    options = argument_parser(__doc__, DEFAULTS).parse_args()
    print_reductions(Library(options.dcsolve), find_instances(options.data, list(PRINTED)))
    print(f"\n{processor()}; seconds, the median of {options.repeats} runs\n")
    table = Table("Instance", *METHODS)
    for instance in find_instances(options.data, options.names):
        runs = [run_dcsolve(options, instance, "--method", method) for method in METHODS]
        table.add(instance.name, *map(seconds_text, runs))
        for method, run in zip(METHODS, runs, strict=True):
            if not run.agrees_with(instance.optimum):
                sys.exit(f"the optimum is {instance.optimum}, but {method} gave {run}")


if __name__ == "__main__":
    main()
